package music

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"segue/internal/sim/tone"
)

const (
	sampleRate = tone.SampleRate
	// ringOut is how many samples the last chord has in which to die away.
	ringOut = 3 * sampleRate / 2
	// peak leaves room for a boost by the volume or the equalizer.
	peak = 0.6 * math.MaxInt16
)

// instrument is a sum of sines and noise. Its times are in seconds.
type instrument struct {
	partials []partial
	// noise is the level of a hiss, which dies within the release.
	noise           float64
	attack, release float64
}

// partial is a sine at a multiple of a note's frequency. It fades by a factor of e in the decay time.
type partial struct{ multiple, level, decay float64 }

var (
	piano    = &instrument{partials: []partial{{1, 1, 1.1}, {2, 0.35, 0.6}, {3, 0.12, 0.35}, {4, 0.08, 0.2}, {7, 0.03, 0.06}}, attack: 0.004, release: 0.25}
	harp     = &instrument{partials: []partial{{1, 1, 0.7}, {2, 0.45, 0.35}, {3, 0.22, 0.2}, {4, 0.1, 0.12}, {5, 0.05, 0.08}}, attack: 0.004, release: 0.4}
	marimba  = &instrument{partials: []partial{{1, 1.2, 0.32}, {4, 0.3, 0.07}, {10, 0.05, 0.02}}, attack: 0.003, release: 0.3}
	musicBox = &instrument{partials: []partial{{2, 0.8, 0.8}, {4, 0.12, 0.3}, {8, 0.04, 0.08}}, attack: 0.003, release: 0.7}
	flute    = &instrument{partials: []partial{{1, 0.7, 4}, {2, 0.18, 3}, {3, 0.07, 2}}, attack: 0.06, release: 0.12}
	bass     = &instrument{partials: []partial{{1, 0.8, 1.6}, {2, 0.4, 0.9}, {3, 0.12, 0.4}}, attack: 0.01, release: 0.1}
	// The pad's partials lie slightly apart, so that they beat as a string section does.
	pad    = &instrument{partials: []partial{{0.998, 0.6, 8}, {1.002, 0.4, 8}, {2.002, 0.3, 6}, {2.997, 0.12, 4}}, attack: 0.4, release: 0.5}
	kick   = &instrument{partials: []partial{{1, 1, 0.09}, {2, 0.5, 0.035}, {3.3, 0.2, 0.015}}, attack: 0.003, release: 0.05}
	shaker = &instrument{noise: 1, attack: 0.006, release: 0.03}
)

// play returns one note, which is held for a number of samples and then released.
func (in *instrument) play(pitch, held int) []float64 {
	attack, release := in.attack*sampleRate, in.release*sampleRate
	samples := make([]float64, held+int(release))
	hz := 440 * math.Exp2(float64(pitch-69)/12)
	for _, p := range in.partials {
		// A point that spirals inwards traces a fading sine, at one multiplication a sample.
		point, turn := complex(p.level, 0), cmplx.Exp(complex(-1/p.decay, 2*math.Pi*hz*p.multiple)/sampleRate)
		for i := range samples {
			samples[i] += imag(point)
			point *= turn
		}
	}
	if in.noise > 0 {
		random, previous := rand.New(rand.NewPCG(0, 0)), 0.0
		for i := range samples {
			next := random.Float64()
			samples[i] += in.noise * (next - previous) * math.Exp(-float64(i)/release) // the difference keeps only the treble
			previous = next
		}
	}
	for i := range samples {
		samples[i] *= min(1, float64(i)/attack, float64(len(samples)-i)/release)
	}
	return samples
}

// WAV renders the piece as a file.
func (p Piece) WAV() []byte { return tone.EncodeWAV(p.samples()) }

// samples returns interleaved stereo.
func (p Piece) samples() []int16 {
	left, right := p.mix()
	reverberate(left, 1687, 1601, 2053, 2251)
	reverberate(right, 1733, 1559, 2111, 2203)
	loudest := 0.0
	for i := range left {
		loudest = max(loudest, math.Abs(left[i]), math.Abs(right[i]))
	}
	samples := make([]int16, 2*len(left))
	for i := range left {
		gain := peak / loudest * min(1, float64(len(left)-i)/ringOut)
		samples[2*i], samples[2*i+1] = int16(gain*left[i]), int16(gain*right[i])
	}
	return samples
}

func (p Piece) mix() (left, right []float64) {
	length := p.sampleAt(len(p.chords())*p.barLength()) + ringOut
	left, right = make([]float64, length), make([]float64, length)
	played := map[note][]float64{}
	for _, n := range p.score() {
		sound := note{instrument: n.instrument, pitch: n.pitch, length: n.length}
		if played[sound] == nil {
			played[sound] = n.instrument.play(n.pitch, p.sampleAt(n.length))
		}
		toRight, toLeft := math.Sincos((n.pan + 1) * math.Pi / 4)
		start := p.sampleAt(n.start)
		for i, sample := range played[sound] {
			left[start+i] += sample * n.level * toLeft
			right[start+i] += sample * n.level * toRight
		}
	}
	return left, right
}

// reverberate adds the echoes of a room, with a feedback loop for each delay in
// samples. Delays with no common factor keep the room from ringing at one pitch.
func reverberate(samples []float64, delays ...int) {
	const feedback, damping, wetness = 0.78, 0.35, 0.07
	loops, dulled := make([][]float64, len(delays)), make([]float64, len(delays))
	for i, delay := range delays {
		loops[i] = make([]float64, delay)
	}
	for at, dry := range samples {
		for i, loop := range loops {
			echo := &loop[at%len(loop)]
			samples[at] += wetness * *echo
			dulled[i] = (1-damping)**echo + damping*dulled[i]
			*echo = dry + feedback*dulled[i]
		}
	}
}
