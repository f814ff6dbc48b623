package realnode_test

import (
	"net/http"
	"testing"
	"time"

	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

func TestASkipReplacesTheTrack(t *testing.T) {
	_, a := start(t)
	first, second, third := a.Tone(1, 30, tone.WAV), a.Tone(2, 3, tone.WAV), a.Tone(3, 2, tone.WAV)
	a.Play(first, second, third)
	a.Reaches(first, 1)
	a.Do("/skip")
	a.Reaches(third, 1)
	heardExactly(t, a.Passages()[1:], "2:0-2", "3:0-1")
}

func TestASkipOfTheLastTrackStopsIt(t *testing.T) {
	_, a := start(t)
	first, later := a.Tone(1, 60, tone.WAV), a.Tone(2, 2, tone.WAV)
	a.Play(first)
	mark := a.Reaches(first, 1).Index
	a.Do("/skip")
	a.Await(mark, "silence", func(frame tone.Frame) bool { return frame.Silent })
	a.Play(later)
	a.Reaches(later, 1)
	heardExactly(t, a.Passages()[1:], "2:0-1")
}

// skipToFaulty plays a track, and skips to one that has got a fault since it was queued.
// Until then another stands between them, or a node with the plugin would have opened it.
func skipToFaulty(a *rig.Audience, first, faulty *tone.File, fault tone.Fault, later ...*tone.File) {
	a.T.Helper()
	a.Play(first, a.Tone(tone.MaxNumber, 2, tone.WAV), faulty)
	a.Play(later...)
	a.Reaches(first, 0)
	faulty.SetFault(fault)
	a.Do("/remove 1")
	a.Do("/skip")
}

func TestATrackThatFailsToLoadIsSkippedWithAWord(t *testing.T) {
	_, a := start(t)
	first, gone, last := a.Tone(1, 60, tone.WAV), a.Tone(2, 5, tone.MP3), a.Tone(3, 2, tone.WAV)
	skipToFaulty(a, first, gone, tone.Fault{Status: http.StatusNotFound}, last)
	a.Reaches(last, 1)
	a.Posts("Skipped **Tone 2**")
	heardExactly(t, a.Passages()[1:], "3:0-1")
}

// With no UDP the node asks for no audio, and after a minute it cleans the track up.
func TestATrackThatIsCleanedUpUnheardPlaysFromItsStart(t *testing.T) {
	r, a := start(t)
	r.Voice.BlockUDP(true)
	file := a.Tone(1, 3, tone.WAV)
	a.Play(file)
	deadline := time.Now().Add(3 * time.Minute)
	for r.Bot.Metric("segue_voice_rejoins_total") == 0 {
		if time.Now().After(deadline) {
			t.Fatal("the bot never noticed the silence")
		}
		<-time.After(200 * time.Millisecond)
	}
	r.Voice.BlockUDP(false)
	a.Reaches(file, 2)
	heardExactly(t, a.Passages(), "1:0-2")
}

func TestASourceThatFailsMidwayIsContinued(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]tone.Fault{"stuck": {StallAt: 0.4}, "broken": {BreakAt: 0.4}} {
		t.Run(name, func(t *testing.T) {
			r, a := start(t)
			first, file := a.Tone(1, 60, tone.WAV), a.Tone(2, 20, tone.MP3)
			skipToFaulty(a, first, file, fault)
			a.Reaches(file, 0)
			asked := file.Requests()
			mark := a.Reaches(file, 6).Index
			r.Until("the node has spent its own retry on a break", func() bool { return fault.BreakAt == 0 || file.Requests() > asked })
			file.SetFault(tone.Fault{})
			a.Reaches(file, 12)
			continues(a, mark, file)
			if rescues := r.Bot.Metric("segue_rescues_total"); rescues != 1 {
				t.Errorf("%g rescues were made", rescues)
			}
		})
	}
}
