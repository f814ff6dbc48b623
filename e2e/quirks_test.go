package e2e_test

import (
	"testing"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

// These tests are of what a real node does that its documentation does not say.

// playOgg plays a file named A on one of two nodes that are slow to open it.
func playOgg(t *testing.T, container nodesim.Container) *rig.Rig {
	node := nodesim.Options{DecodeDelay: 300 * time.Millisecond, UpdateInterval: 500 * time.Millisecond}
	options := withNodes(node, node)
	options.Env = allowingLoopback().Env
	r := startWith(t, options)
	r.Until("both nodes are up", func() bool { return r.Bot.Metric("segue_node_up") == 2 })
	file := r.Discord.Upload("a.ogg", "audio/ogg", []byte("audio"))
	r.Catalogue.Add(nodesim.Track{Title: "A", Source: "http", URI: file.URL, Length: 10 * time.Minute, Container: container})
	r.Do("/play " + file.URL)
	r.Hears("A")
	r.Queue("B")
	return r
}

// interruptions each return once the track may go on.
var interruptions = map[string]func(*rig.Rig){
	"when: now": func(r *rig.Rig) {
		r.Do("/play " + r.Song("Urgent").URI + " when: now")
		r.Hears("Urgent")
		r.Finish(r.Guild.ID)
	},
	"a failover": func(r *rig.Rig) { r.Hears("A").Node.Kill() },
	"a restart": func(r *rig.Rig) {
		r.Bot.Stop()
		r.Start()
	},
	"a crash": func(r *rig.Rig) {
		r.Bot.Kill()
		r.Start()
	},
}

func TestAnOggTrackKeepsItsPlace(t *testing.T) {
	t.Parallel()
	for name, interrupt := range interruptions {
		for _, speed := range []string{"1", "2"} {
			t.Run(name+" at speed "+speed, func(t *testing.T) {
				r := playOgg(t, nodesim.OggVorbis)
				r.Do("/filter speed " + speed)
				r.Do("/seek 2:00")
				r.HearsAt("A", 2*time.Minute+4*time.Second)
				within(t, shownPosition(r), r.Hears("A").Position)

				before := r.Hears("A")
				interrupt(r)
				after := r.Sounds("A at its volume", func(sound nodesim.Sound) bool { return sound.Title == "A" && sound.Volume == 100 })
				within(t, after.Position, r.Heard(r.Guild.ID)[0].To)
				if after.Position < before.Position-3*time.Second {
					t.Fatalf("the song went back from %v to %v", before.Position, after.Position)
				}
				r.HearsAt("A", after.Position+3*time.Second)
				within(t, shownPosition(r), r.Hears("A").Position)
				equal(t, r.Hears("A").Filters.Tempo(), before.Filters.Tempo())
				equal(t, len(notices(r)), 0)
				r.Next("B")
			})
		}
	}
}

func TestFLACInOggStartsAgainWhereItCannotSeek(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"when: now", "a failover"} {
		t.Run(name, func(t *testing.T) {
			r := playOgg(t, nodesim.OggFLAC)
			r.HearsAt("A", 4*time.Second)
			interruptions[name](r)
			r.Until("it is known not to seek", func() bool {
				current := r.Stored().Player.Current.Entry
				return current != nil && current.Track.Title == "A" && !current.Track.Seekable
			})
			r.Sounds("A from its start", func(sound nodesim.Sound) bool {
				return sound.Title == "A" && sound.Volume == 100 && sound.Position > time.Second && sound.Position < 4*time.Second
			})
			r.Holds("A", "B")
			r.Next("B")
		})
	}
}

func TestALoadThatEndsBeforeItsExceptionIsNotSkippedInSilence(t *testing.T) {
	t.Parallel()
	fault := nodesim.Fault{Kind: nodesim.FailsOutOfOrder, Message: "This video is not available in your country"}
	t.Run("once", func(t *testing.T) {
		r, once := start(t), fault
		once.Plays = 1
		r.Catalogue.Break(r.Queue("First", "A", "B")[1], once)
		r.Next("A")
		r.Holds("A", "B")
	})
	t.Run("always", func(t *testing.T) {
		r := start(t)
		r.Catalogue.Break(r.Queue("First", "A", "B")[1], fault)
		r.Next("B")
		r.Posts("Skipped **A**", "blocked in the country")
	})
}

func TestAFilterIsHeardAtOnce(t *testing.T) {
	// Unless the bot empties it, this buffer outlasts the test.
	r := startWith(t, withNodes(nodesim.Options{FrameBuffer: 5 * time.Minute}))
	playingMidway(r)
	for line, names := range map[string][]string{"/filter preset 8d": {"rotation"}, "/filter speed 2": {"timescale"}, "/equalizer band 3 0.5": {"equalizer"}} {
		r.Do(line)
		hearsFilters(r, names...)
		r.Do("/filter reset")
		r.Do("/equalizer reset")
		hearsFilters(r)
	}
	r.HearsAt("A", 2*time.Minute)
	r.HasHeard("A")
}

func TestVoiceThatDiesWithNoCloseEventComesBack(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.Nodes[0].LoseVoiceRetries(1)
	r.Guild.CloseVoice(4015)
	r.Silent()
	brokeAt := r.Heard(r.Guild.ID)[0].To
	within(t, r.Hears("A").Position, brokeAt)
	r.Next("B")
}
