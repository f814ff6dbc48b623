package tone

import (
	"encoding/binary"
	"math"
	"testing"
	"time"

	"segue/internal/sim/voicesim"
)

// recordingOf returns a second of a track, whose packets came on time.
func recordingOf(track Track) (r Recording) {
	const header = 44
	wav, began := track.WAV()[header:], time.Now()
	for i := range SampleRate {
		r.samples = append(r.samples, float32(int16(binary.LittleEndian.Uint16(wav[4*i:])))/math.MaxInt16)
		if i%frameSamples == 0 {
			r.packets = append(r.packets, voicesim.Packet{At: began.Add(time.Duration(i) * time.Second / SampleRate)})
		}
	}
	return r
}

func TestSilenceIsMeasuredWithinAFrameAndAcrossFrames(t *testing.T) {
	for number := 1; number <= MaxNumber; number++ {
		r := recordingOf(Track{number, 1})
		if quiet, unsent := r.Quiet(0, 49), r.Unsent(0, 49); quiet != 0 || unsent != 0 {
			t.Fatalf("track %d has %v of silence, and %v with no packet", number, quiet, unsent)
		}
		const millisecond = SampleRate / 1000
		clear(r.samples[105*millisecond : 108*millisecond])
		clear(r.samples[510*millisecond : 555*millisecond])
		if quiet := r.Quiet(0, 49).Round(time.Millisecond); quiet != 48*time.Millisecond {
			t.Errorf("in track %d, silences of 3 and 45 ms measure %v", number, quiet)
		}
	}
}

func TestTimeWithNoPacketIsMeasuredAndALatePacketIsNot(t *testing.T) {
	r := recordingOf(Track{1, 1})
	r.packets[10].At = r.packets[10].At.Add(15 * time.Millisecond)
	for i := 30; i < len(r.packets); i++ {
		r.packets[i].At = r.packets[i].At.Add(130 * time.Millisecond)
	}
	if unsent := r.Unsent(0, 49); unsent != 130*time.Millisecond {
		t.Errorf("a break of 130 ms measures %v", unsent)
	}
}
