package tone

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"time"

	"github.com/pion/opus"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"

	"segue/internal/sim/voicesim"
)

const (
	// FrameTime is the length of the audio in one packet.
	FrameTime = 20 * time.Millisecond

	frameSamples = SampleRate / 50
	binHz        = SampleRate / frameSamples
	// leastLevel is the level below which a tone counts as absent.
	leastLevel = 0.05
	// leastPurity is the share of a frame's energy that the three tones must have.
	// The frame in which one tone gives way to another has less.
	leastPurity = 0.9
)

// Frame is what one packet sounds like.
type Frame struct {
	voicesim.Packet
	// Silent says that nothing can be heard.
	Silent bool
	// Track is the number of the track heard, and Second the place in it. Track
	// is 0 in silence, and wherever the sound is not clearly one track's.
	Track, Second int
	// Level and Bass are those of the track's tone and of the bass note. They are 1 as made.
	Level, Bass float64
	// Samples is the decoded sound, in mono, from -1 to 1.
	Samples []float32
}

// Ear listens to one guild. It is not safe for concurrent use.
type Ear struct {
	voice   *voicesim.Server
	guild   string
	decoder opus.Decoder
	fft     *fourier.FFT
	hann    window.Values
	frames  []Frame
	next    int
}

// NewEar listens from the guild's first packet on.
func NewEar(voice *voicesim.Server, guild string) *Ear {
	decoder, _ := opus.NewDecoderWithOutput(SampleRate, 1) // Opus has this rate, and mono
	return &Ear{voice: voice, guild: guild, decoder: decoder, fft: fourier.NewFFT(frameSamples), hann: window.NewValues(window.Hann, frameSamples)}
}

// Frames returns all that has been heard so far, oldest first.
func (e *Ear) Frames() ([]Frame, error) {
	for _, packet := range e.voice.Packets(e.guild, e.next) {
		samples := make([]float32, frameSamples)
		e.next = packet.Index + 1
		frame := Frame{Silent: true}
		if !bytes.Equal(packet.Opus, voicesim.Silence) {
			if _, err := e.decoder.DecodeToFloat32(packet.Opus, samples); err != nil {
				return e.frames, fmt.Errorf("decode packet %d: %w", packet.Index, err)
			}
			frame = e.analyse(samples)
		}
		frame.Packet, frame.Samples = packet, samples
		e.frames = append(e.frames, frame)
	}
	return e.frames, nil
}

// spectrum holds the level of each multiple of binHz.
type spectrum []float64

func (e *Ear) spectrum(samples []float32) (levels spectrum) {
	windowed := make([]float64, len(samples))
	for i, sample := range samples {
		windowed[i] = float64(sample) * e.hann[i]
	}
	for _, coefficient := range e.fft.Coefficients(nil, windowed) {
		// A sine's bin holds half of its amplitude for each sample, and the window halves that.
		levels = append(levels, cmplx.Abs(coefficient)*4/frameSamples/amplitude)
	}
	return levels
}

func (e *Ear) analyse(samples []float32) Frame {
	levels := e.spectrum(samples)
	total := levels.energy(0, len(levels))
	if math.Sqrt(total) < leastLevel {
		return Frame{Silent: true}
	}
	track := 1 + levels.loudest(firstTrackHz, trackStepHz, MaxNumber)
	second := levels.loudest(firstSecondHz, secondStepHz, MaxSeconds)
	frame := Frame{Level: levels[trackHz(track)/binHz], Bass: levels[bassHz/binHz]}
	tones := levels.around(bassHz) + levels.around(trackHz(track)) + levels.around(secondHz(second))
	if min(frame.Level, levels[secondHz(second)/binHz]) >= leastLevel && tones >= leastPurity*total {
		frame.Track, frame.Second = track, second
	}
	return frame
}

// loudest returns which of count pitches, stepHz apart, has the highest level.
func (s spectrum) loudest(firstHz, stepHz, count int) (loudest int) {
	for i := range count {
		if s[(firstHz+i*stepHz)/binHz] > s[(firstHz+loudest*stepHz)/binHz] {
			loudest = i
		}
	}
	return loudest
}

// around returns a sine's energy, which the window spreads over three bins.
func (s spectrum) around(hz int) float64 { return s.energy(hz/binHz-1, hz/binHz+2) }

func (s spectrum) energy(from, to int) (sum float64) {
	for _, level := range s[from:to] {
		sum += level * level
	}
	return sum
}
