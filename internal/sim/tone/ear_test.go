package tone

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"
)

// listenTo analyses seconds of a track at a gain, out of step with its frames as decoded audio is.
func listenTo(track Track, from, to int, gain float32) (frames []Frame) {
	const header, offset = 44, 312
	ear, wav := NewEar(nil, ""), track.WAV()[header:]
	for start := from*SampleRate + offset; start+frameSamples <= to*SampleRate; start += frameSamples {
		samples := make([]float32, frameSamples)
		for i := range samples {
			samples[i] = gain * float32(int16(binary.LittleEndian.Uint16(wav[4*(start+i):]))) / math.MaxInt16
		}
		frames = append(frames, ear.analyse(samples))
	}
	return frames
}

func TestPassagesTellTracksAndJumps(t *testing.T) {
	first, last := Track{1, 6}, Track{MaxNumber, MaxSeconds}
	heard := Passages(slices.Concat(listenTo(first, 0, 3, 1), listenTo(first, 4, 6, 1), listenTo(last, MaxSeconds-2, MaxSeconds, 1)))
	if got, want := fmt.Sprint(heard), "[1:0-2 1:4-5 28:118-119]"; got != want {
		t.Errorf("heard %s, not %s", got, want)
	}
}

func TestLevelsFollowTheGain(t *testing.T) {
	for _, gain := range []float32{0.25, 1, 2} {
		frame := listenTo(Track{2, 1}, 0, 1, gain)[10]
		if math.Abs(frame.Level-float64(gain)) > 0.01 || math.Abs(frame.Bass-float64(gain)) > 0.01 {
			t.Errorf("at a gain of %g, the level is %g and the bass %g", gain, frame.Level, frame.Bass)
		}
	}
	if frame := listenTo(Track{2, 1}, 0, 1, 0)[10]; !frame.Silent || frame.Track != 0 {
		t.Errorf("silence sounds like %+v", frame)
	}
}
