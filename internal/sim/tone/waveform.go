package tone

import (
	"bytes"
	"math"
	"time"

	"gonum.org/v1/gonum/dsp/window"

	"segue/internal/sim/voicesim"
)

const (
	// silentBelow is 26 dB below one of a track's tones.
	silentBelow = amplitude / 20
	// leastSilence, in samples, tells a silence from a wave that crosses zero.
	leastSilence = SampleRate / 1000

	// clickHz lies above every tone of a track's first minute.
	clickHz   = 10_000
	clickTaps = 95
)

// Silence returns how much of some frames is silent, to the sample. It includes
// the time in which a node that had run dry sent nothing.
func Silence(frames []Frame) time.Duration {
	silence := Quiet(frames)
	for i := 1; i < len(frames); i++ {
		if bytes.Equal(frames[i-1].Opus, voicesim.Silence) && !bytes.Equal(frames[i].Opus, voicesim.Silence) {
			silence += max(0, frames[i].At.Sub(frames[i-1].At)-FrameTime)
		}
	}
	return silence
}

// Quiet returns how much of the frames' own audio is silent, whenever they arrived.
func Quiet(frames []Frame) time.Duration {
	var total, run int
	endRun := func() {
		if run >= leastSilence {
			total += run
		}
		run = 0
	}
	for _, frame := range frames {
		for _, sample := range frame.Samples {
			if max(sample, -sample) < silentBelow {
				run++
			} else {
				endRun()
			}
		}
	}
	endRun()
	return time.Duration(total) * time.Second / SampleRate
}

// Gaps returns the [Silence] between each of the frames' [Passages] and the next.
func Gaps(frames []Frame) (gaps []time.Duration) {
	seconds := Seconds(frames)
	for i := 1; i < len(seconds); i++ {
		last, first := seconds[i-1][len(seconds[i-1])-1], seconds[i][0]
		if !(Passage{Track: last.Track, To: last.Second}).continuesWith(first) {
			gaps = append(gaps, Silence(frames[last.Index-frames[0].Index:first.Index-frames[0].Index+1]))
		}
	}
	return gaps
}

// Click returns the peak of what some frames hold above the tones' pitches,
// where 1 is one tone's level. A step in the wave has about a third of its height there.
func Click(frames []Frame) (peak float64) {
	var samples []float32
	for _, frame := range frames {
		samples = append(samples, frame.Samples...)
	}
	filter := highPass()
	for start := 0; start+clickTaps <= len(samples); start++ {
		var sum float64
		for i, weight := range filter {
			sum += weight * float64(samples[start+i])
		}
		peak = max(peak, math.Abs(sum))
	}
	return peak / amplitude
}

// highPass returns a windowed sinc, taken from the signal itself.
func highPass() []float64 {
	const cutoff, middle = 2.0 * clickHz / SampleRate, clickTaps / 2
	filter := make([]float64, clickTaps)
	for i := range filter {
		x := math.Pi * float64(i-middle)
		filter[i] = -math.Sin(cutoff*x) / x
	}
	filter[middle] = 1 - cutoff
	return window.Blackman(filter)
}

// LevelOf returns the level of a track's own tone, which is 1 as made. Unlike
// [Frame.Level] it also serves where two tracks sound together, if their numbers are 2 or more apart.
func (f Frame) LevelOf(track Track) float64 {
	return NewEar(nil, "").spectrum(f.Samples)[trackHz(track.Number)/binHz]
}
