package music

import (
	"math"
	"slices"
	"testing"
	"time"
)

func TestEveryPieceIsInKeyAndEndsOnItsKeyNote(t *testing.T) {
	for _, p := range Pieces() {
		var last note
		for _, n := range p.score() {
			if n.instrument != shaker && !slices.Contains(p.scale[:], (n.pitch-p.tonic+48)%12) {
				t.Errorf("%s: pitch %d is out of key", p.Title, n.pitch)
			}
			if n.instrument == p.lead && n.start >= last.start {
				last = n
			}
		}
		if (last.pitch-p.tonic)%12 != 0 {
			t.Errorf("%s ends on pitch %d", p.Title, last.pitch)
		}
	}
}

func TestEveryRhythmFillsItsBar(t *testing.T) {
	for metre, choices := range rhythms {
		for _, rhythm := range choices {
			sum := 0
			for _, length := range rhythm {
				sum += length
			}
			if sum != 2*metre {
				t.Errorf("%v does not fill %d beats", rhythm, metre)
			}
		}
	}
}

func TestTheSeedDecidesTheTune(t *testing.T) {
	p := Pieces()[0]
	if !slices.Equal(p.score(), Pieces()[0].score()) {
		t.Error("one seed gave two scores")
	}
	other := p
	other.seed++
	if slices.EqualFunc(p.score(), other.score(), func(a, b note) bool { return a.pitch == b.pitch }) {
		t.Error("two seeds gave one tune")
	}
}

func TestPiecesDiffer(t *testing.T) {
	seen := map[any]bool{}
	for _, p := range Pieces() {
		for _, feature := range []any{p.Title, p.seed, p.tempo} {
			if seen[feature] {
				t.Errorf("%s shares %v with another piece", p.Title, feature)
			}
			seen[feature] = true
		}
	}
}

func TestTheAudioIsEvenWithNoClickAndFadesOut(t *testing.T) {
	for _, p := range Pieces() {
		t.Run(p.Title, func(t *testing.T) {
			t.Parallel()
			samples := p.samples()
			if length := time.Duration(len(samples)/2) * time.Second / sampleRate; length != p.Length() || length < 30*time.Second {
				t.Errorf("it lasts %v, and claims %v", length, p.Length())
			}
			for second := range slices.Chunk(samples[:len(samples)-4*ringOut], 2*sampleRate) {
				if level := rms(second); len(second) == 2*sampleRate && (level < 0.03 || level > 0.25) {
					t.Fatalf("a second has the level %.3f", level)
				}
			}
			for i := 2; i < len(samples); i++ {
				if step := math.Abs(float64(samples[i]) - float64(samples[i-2])); step > 0.15*math.MaxInt16 {
					t.Fatalf("sample %d jumps by %.0f", i, step)
				}
			}
			if level := rms(samples[len(samples)-sampleRate/10:]); level > 0.001 {
				t.Errorf("it ends at the level %.4f", level)
			}
		})
	}
}

func rms(samples []int16) float64 {
	sum := 0.0
	for _, sample := range samples {
		sum += float64(sample) * float64(sample)
	}
	return math.Sqrt(sum/float64(len(samples))) / math.MaxInt16
}
