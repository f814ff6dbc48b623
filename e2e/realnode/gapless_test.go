package realnode_test

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

const sourceDelay = 500 * time.Millisecond

// playSlowly queues tracks whose source is slow to its first byte. The first is
// paused meanwhile, so that it cannot run out before the others are known.
func playSlowly(a *rig.Audience, files ...*tone.File) {
	a.T.Helper()
	for _, file := range files {
		file.SetFault(tone.Fault{Delay: sourceDelay})
	}
	a.Play(files[0])
	a.Do("/pause")
	a.Play(files[1:]...)
	a.Do("/resume")
}

// noGaps expects each passage to follow the last after at most one frame's silence.
func noGaps(t *testing.T, frames []tone.Frame) {
	t.Helper()
	gaps := tone.Gaps(frames)
	t.Log("the gaps are", gaps)
	if len(gaps) == 0 || slices.Max(gaps) > tone.FrameTime {
		t.Fatalf("between %v lie gaps of %v", tone.Passages(frames), gaps)
	}
}

func TestTracksFromASlowSourceJoinWithNoGapInEveryFormat(t *testing.T) {
	t.Parallel()
	for _, format := range append(slices.Clone(formats), tone.WebMOpus) {
		t.Run(string(format), func(t *testing.T) {
			_, a := startOn(t, segueNode)
			last := a.Tone(3, 2, format)
			playSlowly(a, a.Tone(1, 4, format), a.Tone(2, 4, format), last)
			a.Reaches(last, 1)
			a.Holds()
			heardExactly(t, a.Passages(), "1:0-3", "2:0-3", "3:0-1")
			noGaps(t, a.Since(0))
		})
	}
}

func TestAStockNodeLeavesTheSourcesDelayBetweenTracks(t *testing.T) {
	_, a := startOn(t, stockNode)
	last := a.Tone(2, 2, tone.MP3)
	playSlowly(a, a.Tone(1, 2, tone.MP3), last)
	a.Reaches(last, 1)
	if gaps := tone.Gaps(a.Since(0)); len(gaps) != 1 || gaps[0] < 5*tone.FrameTime {
		t.Fatalf("the gaps are %v", gaps)
	}
}

func TestASkipDoesNotWaitForTheSource(t *testing.T) {
	_, a := startOn(t, segueNode)
	first, second := a.Tone(1, 60, tone.MP3), a.Tone(2, 30, tone.MP3)
	playSlowly(a, first, second)
	mark := a.Reaches(first, 3).Index
	// What is heard now can only be what the node has opened already.
	second.SetFault(tone.Fault{Delay: time.Hour})
	a.Do("/skip")
	a.Reaches(second, 1)
	noGaps(t, a.Since(mark))
}

func TestALateEditIsHeard(t *testing.T) {
	t.Parallel()
	for edit, want := range map[string][]string{
		"/remove 1": {"1:0-5", "3:0-1"},
		"/move 2 1": {"1:0-5", "3:0-1", "2:0-1"},
		"/clear":    {"1:0-5"},
	} {
		t.Run(edit[1:], func(t *testing.T) {
			_, a := startOn(t, segueNode)
			first := a.Tone(1, 6, tone.MP3)
			playSlowly(a, first, a.Tone(2, 2, tone.MP3), a.Tone(3, 2, tone.MP3))
			a.Reaches(first, 4)
			a.Do(edit)
			endsAfter(a, want...)
		})
	}
}

// endsAfter waits for the queue to run out and the sound to stop, and expects exactly these passages.
func endsAfter(a *rig.Audience, want ...string) {
	a.T.Helper()
	a.Holds()
	a.FallsSilent()
	heardExactly(a.T, a.Passages(), want...)
}

func TestALoopRepeatsWithNoGapUntilItIsEnded(t *testing.T) {
	_, a := startOn(t, segueNode)
	looped := a.Tone(1, 4, tone.MP3)
	playSlowly(a, looped, a.Tone(2, 2, tone.MP3))
	a.Do("/loop track")
	end := a.Reaches(looped, 3).Index
	a.Await(end, "the start again", func(frame tone.Frame) bool { return frame.Track == looped.Number && frame.Second == 0 })
	a.Do("/loop off")
	endsAfter(a, "1:0-3", "1:0-3", "2:0-1")
	noGaps(t, a.Since(0))
}

func TestAPauseJustBeforeTheEndHoldsTheNextTrackBack(t *testing.T) {
	_, a := startOn(t, segueNode)
	first := a.Tone(1, 5, tone.MP3)
	playSlowly(a, first, a.Tone(2, 2, tone.MP3))
	a.Reaches(first, 3)
	a.Do("/pause")
	a.FallsSilent()
	a.Holds("Tone 1", "Tone 2")
	a.Do("/resume")
	endsAfter(a, "1:0-4", "2:0-1")
	noGaps(t, a.Since(0))
}

func TestATrackWhosePreloadFailsIsTriedAgainAtItsTurn(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][]string{"mended": {"1:0-4", "2:0-1", "4:0-1", "3:0-1"}, "gone": {"1:0-4", "2:0-1", "3:0-1"}} {
		t.Run(name, func(t *testing.T) {
			r, a := startOn(t, segueNode)
			flaky := a.Tone(4, 2, tone.MP3)
			a.Play(a.Tone(1, 5, tone.MP3), a.Tone(2, 2, tone.MP3), flaky, a.Tone(3, 2, tone.MP3))
			flaky.SetFault(tone.Fault{Status: http.StatusForbidden})
			asked := flaky.Requests()
			r.Until("the preload is refused", func() bool { return flaky.Requests() > asked })
			if name == "mended" {
				flaky.SetFault(tone.Fault{})
			} else {
				a.Posts("Skipped **Tone 4**")
			}
			endsAfter(a, want...)
			if rescues := r.Bot.Metric("segue_rescues_total"); name == "mended" && rescues != 0 {
				t.Errorf("the bot heard of the failure, and made %g rescues", rescues)
			}
		})
	}
}

func TestTheNodePlaysOnWhileTheBotIsDead(t *testing.T) {
	r, a := startOn(t, segueNode)
	first, fourth := a.Tone(1, 4, tone.MP3), a.Tone(4, 60, tone.MP3)
	playSlowly(a, first, a.Tone(2, 3, tone.OggOpus), a.Tone(3, 3, tone.FLAC), fourth, a.Tone(5, 2, tone.MP3))
	mark := a.Reaches(first, 1).Index
	r.Bot.Kill()
	a.Reaches(fourth, 2)
	heardExactly(t, a.Passages()[:3], "1:0-3", "2:0-2", "3:0-2")
	noGaps(t, a.Since(mark))

	mark = a.Mark()
	r.Start()
	a.Holds("Tone 4", "Tone 5")
	a.Do("/history", "Tone 1", "Tone 2", "Tone 3")
	continues(a, mark, fourth)
	showsWhatIsHeard(a, fourth)
	a.Do("/skip")
	a.Holds()
	a.FallsSilent()
	var heard []int
	for _, passage := range a.Passages() {
		heard = append(heard, passage.Track)
	}
	if heard = slices.Compact(heard); !slices.Equal(heard, []int{1, 2, 3, 4, 5}) {
		t.Fatalf("the tracks heard are %v", heard)
	}
}

func TestTheQueueMovesBetweenANodeWithThePluginAndAStockOne(t *testing.T) {
	t.Parallel()
	for name, spare := range map[string]func(*testing.T) *realnode.Node{"to stock": stockNode, "to the plugin": segueNode} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			doomed := rig.StartRealNode(t, realnode.Options{Plugin: name == "to stock"})
			a := startOnTheFirstOf(t, doomed, spare(t)).Listen()
			first, second, last := a.Tone(1, 3, tone.MP3), a.Tone(2, 12, tone.MP3), a.Tone(3, 2, tone.MP3)
			playSlowly(a, first, second, last)
			a.Reaches(second, 2)
			before := a.Since(0)
			doomed.Kill()
			continues(a, a.Mark(), second)
			mark := a.Reaches(second, 10).Index
			a.Reaches(last, 1)
			heardExactly(t, tone.Passages(a.Since(mark))[1:], "3:0-1")
			if name == "to stock" {
				noGaps(t, before)
			} else {
				noGaps(t, a.Since(mark))
			}
		})
	}
}
