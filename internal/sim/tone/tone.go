// Package tone makes test tracks whose sound says which track and which second
// it is, serves them over HTTP, and reads both back from a voice server's packets.
//
// A track is the sum of three sines of equal level: a bass note that never
// changes, one whose pitch names the track, and one whose pitch names the second.
package tone

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
)

const (
	// SampleRate is Discord's.
	SampleRate = 48_000
	// MaxNumber keeps the tracks' pitches below the seconds'.
	MaxNumber = 28
	// MaxSeconds keeps the seconds' pitches within what lossy formats keep.
	MaxSeconds = 120

	// amplitude leaves room for twice the volume, or a boosted bass, without clipping.
	amplitude = 0.1

	// Every pitch is a multiple of 50 Hz, the resolution of one 20 ms frame.
	bassHz        = 100
	firstTrackHz  = 500
	trackStepHz   = 50
	firstSecondHz = 2000
	secondStepHz  = 100
)

// Track is a test track.
type Track struct {
	// Number runs from 1 to MaxNumber.
	Number int
	// Seconds is the length, up to MaxSeconds.
	Seconds int
}

// Title is the one in the track's tags.
func (t Track) Title() string { return fmt.Sprint("Tone ", t.Number) }

func trackHz(number int) int  { return firstTrackHz + trackStepHz*(number-1) }
func secondHz(second int) int { return firstSecondHz + secondStepHz*second }

// WAV returns the track as a file. It needs no other program.
func (t Track) WAV() []byte {
	var sine [SampleRate]float64
	for i := range sine {
		sine[i] = amplitude * math.MaxInt16 * math.Sin(2*math.Pi*float64(i)/SampleRate)
	}
	samples := make([]int16, 0, 2*SampleRate*t.Seconds)
	for second := range t.Seconds {
		for i := range SampleRate {
			sample := int16(sine[i*bassHz%SampleRate] + sine[i*trackHz(t.Number)%SampleRate] + sine[i*secondHz(second)%SampleRate])
			samples = append(samples, sample, sample)
		}
	}
	return EncodeWAV(samples)
}

// EncodeWAV returns a file of interleaved stereo samples at [SampleRate].
func EncodeWAV(samples []int16) []byte {
	const pcm, channels, frameBytes, bits = 1, 2, 4, 16
	size := uint32(2 * len(samples))
	var file bytes.Buffer
	for _, field := range []any{
		[]byte("RIFF"), 36 + size, []byte("WAVEfmt "), uint32(16),
		uint16(pcm), uint16(channels), uint32(SampleRate), uint32(SampleRate * frameBytes), uint16(frameBytes), uint16(bits),
		[]byte("data"), size, samples,
	} {
		_ = binary.Write(&file, binary.LittleEndian, field) // a buffer takes any field of fixed size
	}
	return file.Bytes()
}
