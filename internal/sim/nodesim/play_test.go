package nodesim_test

import (
	"net/url"
	"testing"
	"time"

	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

func TestTrackRunsOut(t *testing.T) {
	f := setUp(t)
	f.patch(probe.Play(f.Catalogue.Song("Short", 60*time.Millisecond), 1))
	f.expect("TrackStart 1", "TrackEnd finished 1")
	play := f.Heard(f.id)[0]
	probe.Equal(t, "span", [2]int64{play.From.Milliseconds(), play.To.Milliseconds()}, [2]int64{0, 60})
	probe.Equal(t, "end", play.End, nodesim.Finished)
}

func TestFaults(t *testing.T) {
	const soon = 20 * time.Millisecond
	for name, c := range map[string]struct {
		fault  nodesim.Fault
		events []string
		heard  int
	}{
		"at load":      {nodesim.Fault{Kind: nodesim.FailsToLoad}, []string{"TrackException 1", "TrackEnd loadFailed 1"}, 0},
		"midway":       {nodesim.Fault{Kind: nodesim.FailsMidway, At: soon}, []string{"TrackException 1", "TrackEnd finished 1"}, 1},
		"out of order": {nodesim.Fault{Kind: nodesim.FailsOutOfOrder}, []string{"TrackEnd finished 1", "TrackException 1"}, 0},
		"stuck":        {nodesim.Fault{Kind: nodesim.GetsStuck}, []string{"TrackStuck 1"}, 0},
		"stuck midway": {nodesim.Fault{Kind: nodesim.GetsStuck, At: soon}, []string{"TrackStuck 1"}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t)
			c.fault.Plays = 1
			f.Catalogue.Break(f.song, c.fault)
			f.play()
			f.expect(c.events...)
			f.hears("")
			probe.Equal(t, "plays heard", len(f.Heard(f.id)), c.heard)
			f.patch(probe.Play(f.song, 2))
			f.hears("Song")
		})
	}
}

func TestWithoutVoiceATrackStandsStillAndIsCleanedUp(t *testing.T) {
	f := setUp(t, nodesim.Options{CleanupAfter: 50 * time.Millisecond})
	f.session.Patch("42", probe.Play(f.song, 1))
	end := f.session.Await("type", "TrackEndEvent")
	probe.Equal(t, "end", end.Get("reason")+" at "+end.Get("track.info.position"), "cleanup at 0")
	probe.Equal(t, "players", len(f.Players("42")), 1)
}

func TestTimescaleEndsTheSongSooner(t *testing.T) {
	f := setUp(t)
	f.patch(`{"filters":{"timescale":{"speed":10,"rate":10}}}`)
	f.patch(probe.Play(f.Catalogue.Song("Fast", 5*time.Second), 1))
	probe.Equal(t, "reported position", f.session.Await("type", "TrackEndEvent").Get("track.info.position"), "50")
	probe.Equal(t, "place in the song", f.Heard(f.id)[0].To.Round(time.Millisecond), 5*time.Second)
}

func TestEndTimeOutlivesNull(t *testing.T) {
	f := setUp(t)
	f.play()
	f.patch(`{"endTime":600000}`)
	f.patch(`{"endTime":null}`)
	f.patch(`{"position":700000}`)
	f.expect("TrackEnd finished 1")
}

func TestStreamsCannotSeek(t *testing.T) {
	f := setUp(t)
	player := f.patch(probe.Play(f.Catalogue.Add(nodesim.Track{Title: "Radio", Stream: true, Unlinked: true}), 1))
	probe.Equal(t, "length", player.Get("track.info.length"), "9223372036854775807")
	probe.Equal(t, "uri", player.Get("track.info.uri"), "<nil>")
	f.patch(`{"position":600000}`)
	if position := f.hears("Radio").Position; position > time.Minute {
		t.Errorf("the stream moved to %v", position)
	}
}

func TestPluginsActAndForgetOnResume(t *testing.T) {
	f := setUp(t)
	track := f.Catalogue.Add(nodesim.Track{
		Title:    "Sponsored",
		Lyrics:   []nodesim.Line{{At: time.Minute, Text: "la"}},
		Segments: []nodesim.Segment{{Category: "intro", End: 30 * time.Second}},
	})
	player := "~/players/" + f.id
	f.session.Call("PATCH ~", `{"resuming":true}`)
	f.session.Call("PUT "+player+"/sponsorblock/categories", `["intro"]`)
	f.patch(probe.Play(track, 1))
	f.expect("TrackStart 1", "SegmentsLoaded", "SegmentSkipped")
	probe.Equal(t, "lyrics", f.session.Call("GET "+player+"/track/lyrics", nil).Get("lines.0.line"), "la")

	f.Nodes[0].DropSockets()
	resumed := f.Connect(f.Nodes[0], f.session.ID)
	probe.Equal(t, "categories", resumed.Call("GET "+player+"/sponsorblock/categories", nil).Status, 404)
}

func TestControls(t *testing.T) {
	f := setUp(t)
	probe.Equal(t, "finishing nothing", f.Finish(f.id), false)
	f.play()
	f.Stick(f.id)
	f.expect("TrackStuck 1")
	f.hears("")
	f.End(f.id, nodesim.Cleanup)
	f.SendEvent(f.id, "NovelEvent", object{"reason": "why"})
	f.expect("TrackEnd cleanup 1", "Novel why")
	probe.Equal(t, "players over REST", f.session.Call("GET ~/players", nil).Get("0.guildId"), f.id)
	probe.Equal(t, "players in the session", len(f.Nodes[0].Sessions()[0].Players), 1)
	probe.Equal(t, "play requests", f.Nodes[0].Counters().PlayRequests, 1)
}

func TestLyrics(t *testing.T) {
	f := setUp(t)
	track := f.Catalogue.Add(nodesim.Track{Title: "Sung", Lyrics: []nodesim.Line{{At: time.Millisecond, Text: "la"}}})
	lyrics := func(track nodesim.Track) probe.Response {
		return f.session.Call("GET /v4/lyrics?track="+url.QueryEscape(track.Encoded()), nil)
	}
	probe.Equal(t, "line", lyrics(track).Get("lines.0.line"), "la")
	probe.Equal(t, "none", lyrics(f.song).Status, 204)
	f.session.Call("POST ~/players/"+f.id+"/lyrics/subscribe", nil)
	f.patch(probe.Play(track, 1))
	f.expect("TrackStart 1", "LyricsFound", "LyricsLine")
}
