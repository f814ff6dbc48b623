package e2e_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func TestABrokenTrackContinuesWhereItBroke(t *testing.T) {
	t.Parallel()
	for name, kind := range map[string]nodesim.FaultKind{"fails midway": nodesim.FailsMidway, "gets stuck": nodesim.GetsStuck} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			track := r.Catalogue.Add(nodesim.Track{Title: "A", Length: time.Hour, Fault: nodesim.Fault{Kind: kind, At: 61 * time.Second, Plays: 1}})
			r.Do("/play " + track.URI + "&t=60")
			r.Until("it is played again", func() bool { return len(r.Heard(r.Guild.ID)) == 2 })
			within(t, r.Heard(r.Guild.ID)[1].From, 61*time.Second)
			equal(t, loads(r, track.URI), 2) // looked up afresh, past the cache
			r.Posts("Now playing")
			equal(t, len(notices(r)), 0)
		})
	}
}

func TestTheSameRecordingIsSoughtElsewhere(t *testing.T) {
	t.Parallel()
	const length = 200 * time.Second
	original := nodesim.Track{
		Title: "The Otters - Paper Moon (Official Video)", Author: "TheOttersVEVO", ISRC: "XX0000000001", Length: length,
		Fault: nodesim.Fault{Kind: nodesim.FailsToLoad, Message: "This video is not available in your country"},
	}
	for name, test := range map[string]struct {
		other nodesim.Track
		taken bool
	}{
		"same ISRC":      {nodesim.Track{Title: "Lune de papier", Author: "Les Loutres", ISRC: original.ISRC, Length: length}, true},
		"close match":    {nodesim.Track{Title: "Paper Moon", Author: "The Otters", Length: length + 2*time.Second}, true},
		"live version":   {nodesim.Track{Title: "Paper Moon (Live)", Author: "The Otters", Length: length}, false},
		"another artist": {nodesim.Track{Title: "Paper Moon", Author: "A Cover Band", Length: length}, false},
		"another length": {nodesim.Track{Title: "Paper Moon", Author: "The Otters", Length: 30 * time.Second}, false},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			test.other.Source = "soundcloud"
			other := r.Catalogue.Add(test.other)
			for _, search := range []string{`scsearch:"` + original.ISRC + `"`, "scsearch:The Otters - Paper Moon"} {
				r.Catalogue.Answer(search, nodesim.Result{Tracks: []nodesim.Track{other}})
			}
			r.Queue("First")
			r.Do("/play " + r.Catalogue.Add(original).URI)
			r.Queue("Last")
			if test.taken {
				equal(t, r.Next(other.Title).Source, "soundcloud")
				return
			}
			r.Next("Last")
			r.Posts("Skipped", "blocked in the country")
			r.HasHeard("First", "Last")
		})
	}
}

func TestARescueDoesNotWaitForHungLookUps(t *testing.T) {
	r := start(t)
	tracks := r.Queue("First", "A", "B")
	r.Catalogue.Break(tracks[1], nodesim.Fault{Kind: nodesim.FailsToLoad})
	defer r.Catalogue.Hold("")()
	r.Next("B")
}

func TestATrackThatTheNodeCannotDecodeIsSkipped(t *testing.T) {
	r := start(t)
	tracks := r.Queue("First", "A", "B")
	r.Until("the first play is stored as started", func() bool { return r.Stored().Player.Current.Loaded })
	r.Catalogue.Remove(tracks[1])
	r.Nodes[0].FailRequests("PATCH", 500, 1)
	r.Do("/skip")
	r.Hears("B")
	r.Posts("Skipped **A**")
}

func TestALoopOfFailuresStopsWithOneExplanation(t *testing.T) {
	t.Parallel()
	for size, want := range map[int]string{2: "Skipped **Bad 2**", 8: "Five tracks in a row failed"} {
		t.Run(fmt.Sprint(size, " tracks"), func(t *testing.T) {
			r := start(t)
			r.Do("/loop queue")
			r.Do("/play " + playlist(r, size, func(number int) nodesim.Track {
				return nodesim.Track{Title: fmt.Sprint("Bad ", number), Fault: nodesim.Fault{Kind: nodesim.FailsToLoad}}
			}))
			r.Posts(want)
			equal(t, len(notices(r)), 1)
			equal(t, len(r.Plays(r.Guild.ID)), 2*min(size, 5))
			equal(t, len(r.Stored().Entries()), max(0, size-5))
		})
	}
}

func TestAttachments(t *testing.T) {
	r := startWith(t, allowingLoopback())
	file := r.Discord.Upload("my song.mp3", "audio/mpeg", []byte("audio"))
	r.Catalogue.Add(nodesim.Track{Title: "Unknown title", Source: "http", URI: file.URL, Length: time.Hour})
	r.Expect(r.Ada.Run("playfile", discordsim.Args{"file": file}), "Now playing", "song.mp3")
	r.Hears("Unknown title")

	message := r.Ada.Say("try ("+r.Song("A").URI+") and <"+r.Song("B").URI+">!", file, r.Discord.Upload("cat.png", "image/png", nil))
	r.Expect(r.Ada.RunOnMessage("Add to queue", message), "3 tracks")
	r.Holds("Unknown title", "A", "B", "Unknown title")
	r.Refused(r.Ada.RunOnMessage("Add to queue", r.Ada.Say("just words")), "no link")
}

func TestAnExpiredAttachmentSaysSo(t *testing.T) {
	r := start(t)
	signed := func(expiry time.Time) string {
		return fmt.Sprintf("https://cdn.discordapp.com/attachments/1/2/a.mp3?ex=%x&is=1&hm=abc&", expiry.Unix())
	}
	r.Refused(play(r, signed(time.Now().Add(-time.Hour))), "link has expired")

	r.Queue("First")
	rotten := r.Catalogue.Add(nodesim.Track{Title: "Old", Source: "http", URI: signed(time.Now()), Fault: nodesim.Fault{Kind: nodesim.FailsToLoad}})
	r.Catalogue.Answer("ytsearch:old", nodesim.Result{Tracks: []nodesim.Track{rotten}})
	r.Do("/play old")
	r.Finish(r.Guild.ID)
	r.Posts("Skipped **Old**", "link has expired")
}

func TestAutoplay(t *testing.T) {
	r := start(t)
	seed := r.Catalogue.Add(nodesim.Track{Title: "Seed", Author: "Otters", Source: "soundcloud", Length: 10 * time.Minute})
	twin := r.Catalogue.Add(nodesim.Track{Title: "Seed", Author: "Otters", Length: 10 * time.Minute})
	b, c, request := r.Song("B"), r.Song("C"), r.Song("Request")
	r.Catalogue.Mix(twin, b)
	r.Catalogue.Mix(b, twin, c)
	r.Catalogue.Mix(request, b, c)
	r.Do("/autoplay true")
	r.Do("/play " + seed.URI)
	r.Hears("Seed")

	r.Until("the next track is ready before the end", func() bool { return r.Stored().Player.Suggestion != nil })
	release := r.Catalogue.Hold("")
	r.Next("B")
	release()
	r.Posts("Now playing\nB", "autoplay", "**C**")
	r.Do("/play " + request.URI)
	r.Next("Request")
	r.Next("C")
	r.HasHeard("Seed", "B", "Request", "C")
}

func TestAutoplayDoesNotBounce(t *testing.T) {
	r := start(t)
	a, b := r.Song("A"), r.Song("B")
	r.Catalogue.Mix(a, b)
	r.Catalogue.Mix(b, a)
	r.Do("/play " + a.URI)
	r.Hears("A")
	r.Do("/autoplay true")
	r.Next("B")
	r.Finish(r.Guild.ID)
	r.Posts("Autoplay found nothing")
	r.HasHeard("A", "B")
	equal(t, strings.Count(strings.Join(notices(r), "\n"), "Autoplay"), 1)
}

func TestATrackThatFailsAtItsEndIsNotPlayedAgain(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Emit(r.Guild.ID, nodesim.ExceptionEvent("a damaged tail"))
	r.Next("B")
	r.HasHeard("A", "B")
}

func TestASlowFailureToLoadCostsNoneOfTheTrack(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.HearsAt("A", time.Second) // as long as the bot's clock has run
	report(r, nodesim.LoadFailed)
	r.Until("it is played again", func() bool { return len(r.Heard(r.Guild.ID)) == 2 })
	equal(t, r.Heard(r.Guild.ID)[1].From.Round(time.Second), 0)
}

// stickUnderRescue leaves A stuck at 2:00, and its rescue waiting for a look-up.
func stickUnderRescue(r *rig.Rig) (release func()) {
	r.T.Helper()
	playingMidway(r)
	link, release := r.Hears("A").URI, r.Catalogue.Hold("")
	r.Stick(r.Guild.ID)
	r.Until("it is looked up afresh", func() bool { return loads(r, link) >= 2 })
	return release
}

func TestARescueOutlastsARestart(t *testing.T) {
	t.Parallel()
	for name, restart := range map[string]func(r *rig.Rig, release func()){
		"of the node": func(r *rig.Rig, release func()) {
			r.Nodes[0].Kill()
			r.Bot.Lacks("lavalink")
			release()
			r.Nodes[0].Restart()
		},
		"of the bot": func(r *rig.Rig, release func()) {
			r.Bot.Stop()
			release()
			r.Start()
		},
		"after a crash": func(r *rig.Rig, release func()) {
			r.Until("the break is stored", func() bool {
				current := r.Stored().Player.Current // a slow test finds it rescued already
				return !current.Loaded && r.Players(r.Guild.ID)[0].Track == nil || current.Rescues > 0
			})
			r.Bot.Kill()
			release()
			r.Start()
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			restart(r, stickUnderRescue(r))
			r.HearsAt("A", 2*time.Minute)
			r.Next("B")
		})
	}
}

func TestARescueOutlastsAnInterruptionThatIsTakenBack(t *testing.T) {
	r, redis := startOnRedis(t)
	playingMidway(r)
	link := r.Stored().Queue[0].Track.URI // which the bot need not look up again
	defer r.Catalogue.Hold("")()
	redis.Hang()
	defer redis.Unhang()
	r.Stick(r.Guild.ID)
	r.Bot.Logs("a track failed")
	r.Refused(r.Ada.Type("/play "+link+" when: now"), "storage is down")
	r.HearsAt("A", 2*time.Minute)
}

func TestAStuckTrackContinuesWhereItBrokeUnderASpeedChange(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{FaultDelay: 3 * time.Second}))
	track := r.Catalogue.Add(nodesim.Track{Title: "A", Length: time.Hour, Fault: nodesim.Fault{Kind: nodesim.GetsStuck, At: 66 * time.Second, Plays: 1}})
	r.Do("/filter speed 2")
	r.Do("/play " + track.URI + "&t=60")
	r.Until("it is played again", func() bool { return len(r.Heard(r.Guild.ID)) == 2 })
	within(t, r.Heard(r.Guild.ID)[1].From, 66*time.Second)
}

func TestAutoplayOutlastsARestartOfTheNode(t *testing.T) {
	r := start(t)
	a := r.Queue("A")[0]
	r.Catalogue.Mix(a, r.Song("B"))
	r.Finish(r.Guild.ID)
	r.Holds()
	release := r.Catalogue.Hold("")
	r.Do("/autoplay true")
	r.Until("a mix is asked for", func() bool { return loads(r, "list=RD") > 0 })
	r.Nodes[0].Kill()
	r.Bot.Lacks("lavalink")
	release()
	r.Nodes[0].Restart()
	r.Hears("B")
	equal(t, len(notices(r)), 0)
}
