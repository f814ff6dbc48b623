package tone

import (
	"bytes"
	"fmt"
	"time"

	"github.com/pion/opus"

	"segue/internal/sim/voicesim"
)

const (
	// quietSample is a thirtieth of a track's peak. A lossy format rings below it after the sound has ended.
	quietSample = 0.01
	// leastQuiet is the shortest run of quiet samples that is silence: 1 ms, where a track's tones cross zero in far less.
	leastQuiet = SampleRate / 1000
)

// Recording is a guild's decoded audio, for what is shorter than a frame.
type Recording struct {
	packets []voicesim.Packet
	samples []float32
}

// Record decodes packets. They must begin with the guild's first, since each depends on the one before.
func Record(packets []voicesim.Packet) (Recording, error) {
	decoder, _ := opus.NewDecoderWithOutput(SampleRate, 1) // Opus has this rate, and mono
	r := Recording{packets, make([]float32, len(packets)*frameSamples)}
	for i, packet := range packets {
		if bytes.Equal(packet.Opus, voicesim.Silence) {
			continue
		}
		if _, err := decoder.DecodeToFloat32(packet.Opus, r.samples[i*frameSamples:][:frameSamples]); err != nil {
			return Recording{}, fmt.Errorf("decode packet %d: %w", packet.Index, err)
		}
	}
	return r, nil
}

// Quiet returns how much of the audio in the packets from first to last is silent.
func (r Recording) Quiet(first, last int) time.Duration {
	total, run := 0, 0
	for _, sample := range r.samples[first*frameSamples : (last+1)*frameSamples] {
		if max(sample, -sample) >= quietSample {
			run = 0
			continue
		}
		run++
		if run == leastQuiet {
			total += run
		} else if run > leastQuiet {
			total++
		}
	}
	return time.Duration(total) * time.Second / SampleRate
}

// Unsent returns the time from the packet first to the packet last that no
// packet filled. A node sends nothing while it has no audio, and RTP's
// timestamps do not show that, so this goes by the times of arrival.
func (r Recording) Unsent(first, last int) time.Duration {
	return max(0, r.packets[last].At.Sub(r.packets[first].At)-time.Duration(last-first)*FrameTime)
}
