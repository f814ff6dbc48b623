package tone

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
	"time"

	"segue/internal/sim/voicesim"
)

func samplesOf(track Track) (samples []float32) {
	const header = 44
	for pair := range slices.Chunk(track.WAV()[header:], 4) {
		samples = append(samples, float32(int16(binary.LittleEndian.Uint16(pair)))/math.MaxInt16)
	}
	return samples
}

// framesOf cuts sound into frames that arrive on time.
func framesOf(parts ...[]float32) (frames []Frame) {
	for samples := range slices.Chunk(slices.Concat(parts...), frameSamples) {
		if len(samples) == frameSamples {
			frame := Identify(samples)
			frame.Samples, frame.Index = samples, len(frames)
			frame.At = time.Time{}.Add(time.Duration(frame.Index) * FrameTime)
			frames = append(frames, frame)
		}
	}
	return frames
}

func TestGapsAreMeasuredWithinAFrame(t *testing.T) {
	sound := func(number int) []float32 { return samplesOf(Track{number, 2}) }
	gaps := Gaps(framesOf(sound(1), sound(2), make([]float32, 7*SampleRate/1000), sound(3), make([]float32, SampleRate/2), sound(3)))
	want := []time.Duration{0, 7 * time.Millisecond, 500 * time.Millisecond}
	if !slices.EqualFunc(gaps, want, func(a, b time.Duration) bool { return (a - b).Abs() < time.Millisecond/10 }) {
		t.Errorf("the gaps are %v, not %v", gaps, want)
	}
}

func TestSilenceIncludesTheTimeWithoutPackets(t *testing.T) {
	frames := framesOf(make([]float32, frameSamples), samplesOf(Track{1, 1}))[:2]
	frames[0].Opus = voicesim.Silence
	frames[1].At = frames[0].At.Add(time.Second)
	if silence := Silence(frames); silence.Round(time.Millisecond) != time.Second {
		t.Errorf("the silence is %v", silence)
	}
}

func TestAStepIsAClickAndAFadeIsNone(t *testing.T) {
	const cut, fade = SampleRate + 648, frameSamples
	sound, silence := samplesOf(Track{1, 2})[:cut], make([]float32, 2*frameSamples)
	if click := Click(framesOf(sound, silence)); click < 0.1 {
		t.Errorf("a step measures %g", click)
	}
	for i := range fade {
		sound[cut-1-i] *= float32(i) / fade
	}
	if click := Click(framesOf(sound, silence)); click > 0.005 {
		t.Errorf("a fade measures %g", click)
	}
}

func TestTwoTracksAtOnceEachHaveTheirLevel(t *testing.T) {
	one, other := Track{1, 1}, Track{3, 1}
	mix := samplesOf(one)
	for i, sample := range samplesOf(other) {
		mix[i] = 0.8*mix[i] + 0.6*sample
	}
	frame := framesOf(mix)[10]
	if a, b := frame.LevelOf(one), frame.LevelOf(other); math.Abs(a-0.8) > 0.01 || math.Abs(b-0.6) > 0.01 {
		t.Errorf("the levels are %g and %g", a, b)
	}
}
