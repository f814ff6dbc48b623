package realnode_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"testing"
	"time"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

// framesPerSecond lets tests count time in packets, which a busy machine cannot stretch.
const framesPerSecond = int(time.Second / tone.FrameTime)

// heardExactly expects these passages and no others, each such as "3:0-14".
func heardExactly(t testing.TB, heard []tone.Passage, want ...string) {
	t.Helper()
	if !slices.EqualFunc(heard, want, func(p tone.Passage, text string) bool { return fmt.Sprint(p) == text }) {
		t.Fatalf("the guild heard %v, not %v", heard, want)
	}
}

// continues waits for a track to be heard for two more seconds, and expects it
// to have gone on within three seconds of where it was before a mark.
func continues(a *rig.Audience, mark int, file *tone.File) {
	a.T.Helper()
	var brokeOff int
	for _, passage := range tone.Passages(a.Since(0)[:mark]) {
		if passage.Track == file.Number {
			brokeOff = passage.To
		}
	}
	a.ReachesAfter(mark, file, brokeOff+2)
	for _, passage := range tone.Passages(a.Since(mark)) {
		if passage.Track != file.Number {
			continue
		}
		if jump := passage.From - brokeOff; max(jump, -jump) > 3 {
			a.T.Fatalf("%s broke off in second %d, and went on in second %d", file.Title(), brokeOff, passage.From)
		}
		brokeOff = passage.To
	}
}

// showsWhatIsHeard expects /nowplaying to be within three seconds of the sound.
func showsWhatIsHeard(a *rig.Audience, file *tone.File) {
	a.T.Helper()
	before := a.ReachesAfter(a.Mark(), file, 0).Second
	clock := regexp.MustCompile("`(\\d+):(\\d+)`").FindStringSubmatch(a.Do("/nowplaying").Text())
	after := a.ReachesAfter(a.Mark(), file, 0).Second
	shown := int(testkit.Must(time.ParseDuration(clock[1] + "m" + clock[2] + "s")).Seconds())
	if shown < before-3 || shown > after+3 {
		a.T.Fatalf("second %d is shown while seconds %d to %d are heard", shown, before, after)
	}
}

// change types a command, and expects a frame that meets a condition within a second of the reply.
func change(a *rig.Audience, line string, condition func(tone.Frame) bool) {
	a.T.Helper()
	asked := a.Mark()
	a.Do(line)
	answered := a.Mark()
	first := a.Await(asked, "the effect of "+line, func(frame tone.Frame) bool { return frame.Track != 0 && condition(frame) })
	delay := first.Index - answered
	a.T.Logf("%s was heard after %d frames", line, delay)
	if delay > framesPerSecond {
		a.T.Fatalf("%s was heard only after %v", line, time.Duration(delay)*tone.FrameTime)
	}
}

func near(got, want float64) bool { return math.Abs(got-want) <= want/10 }

// unbroken expects every frame between two marks to be there, and none to be silent.
func unbroken(a *rig.Audience, from, to int) {
	a.T.Helper()
	frames := a.Since(from)[:to-from]
	for i, frame := range frames[1:] {
		previous := frames[i]
		if frame.Silent || frame.SSRC != previous.SSRC || frame.Sequence != previous.Sequence+1 {
			a.T.Fatalf("after packet %d of connection %d came packet %d of connection %d (silent: %t)",
				previous.Sequence, previous.SSRC, frame.Sequence, frame.SSRC, frame.Silent)
		}
	}
}
