package realnode_test

import (
	"testing"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

func TestARestartOfTheBotMissesNoPacket(t *testing.T) {
	t.Parallel()
	for _, format := range []tone.Format{tone.MP3, tone.OggOpus} {
		t.Run(string(format), func(t *testing.T) {
			r, a := start(t)
			file := midway(a, format)
			from := a.Mark()
			r.Bot.Stop()
			r.Start()
			showsWhatIsHeard(a, file)
			a.ReachesAfter(a.Mark()+2*framesPerSecond, file, 0)
			unbroken(a, from, a.Mark())
			if heard := tone.Passages(a.Since(from)); len(heard) != 1 {
				t.Fatalf("the track jumped: %v", heard)
			}
		})
	}
}

func TestTheSongSurvivesKillNine(t *testing.T) {
	t.Parallel()
	for _, format := range []tone.Format{tone.MP3, tone.OggOpus, tone.OggVorbis} {
		t.Run(string(format), func(t *testing.T) {
			r, a := start(t)
			file := midway(a, format)
			next := a.Tone(2, 2, tone.WAV)
			a.Play(next)
			before := a.ReachesAfter(a.Mark(), file, 0)
			r.Bot.Kill()
			r.Start()
			a.Await(before.Index, "a new connection", func(frame tone.Frame) bool { return frame.SSRC != before.SSRC && frame.Track != 0 })
			continues(a, before.Index, file)
			showsWhatIsHeard(a, file)
			a.Do("/skip")
			a.Reaches(next, 1)
		})
	}
}

func TestAnInterruptedTrackContinuesInEveryFormat(t *testing.T) {
	t.Parallel()
	for _, format := range formats {
		t.Run(string(format), func(t *testing.T) {
			_, a := start(t)
			file, urgent := midway(a, format), a.Tone(2, 2, tone.WAV)
			a.Do("/play " + urgent.URL + " when: now")
			continues(a, a.Reaches(urgent, 0).Index, file)
			showsWhatIsHeard(a, file)
		})
	}
}

// startOnTheFirstOf runs a bot whose guilds move to the spare node only if the first fails.
func startOnTheFirstOf(t *testing.T, first, spare *realnode.Node) *rig.Rig {
	t.Helper()
	r := rig.Start(t, rig.OnRealNodes(first, spare))
	r.Until("both nodes are up", func() bool { return r.Bot.Metric("segue_node_up") == 2 })
	name := spare.URL[len("http://"):]
	if output, err := r.Command("nodes", "drain", "--node", name).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	r.Bot.Logs("draining")
	return r
}

func TestTheSongsMoveWhenANodeDies(t *testing.T) {
	t.Parallel()
	doomed, spare := rig.StartRealNode(t, realnode.Options{}), anyNode(t)
	r := startOnTheFirstOf(t, doomed, spare)

	playing := map[*rig.Audience]*tone.File{}
	for _, format := range []tone.Format{tone.MP3, tone.OggOpus, tone.OggVorbis} {
		a := r.AddRoom(string(format)).Listen()
		playing[a] = midway(a, format)
	}
	doomed.Kill()
	marks := map[*rig.Audience]int{}
	for a := range playing {
		marks[a] = a.Mark()
	}
	for a, file := range playing {
		continues(a, marks[a], file)
		showsWhatIsHeard(a, file)
	}
	if moved := r.Bot.Metric("segue_failovers_total"); int(moved) != len(playing) {
		t.Errorf("%g guilds moved", moved)
	}
}
