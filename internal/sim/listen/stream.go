package listen

import (
	"bytes"
	"encoding/binary"
	"math"
	"net/http"
	"time"

	"github.com/pion/opus"

	"segue/internal/sim/tone"
	"segue/internal/sim/voicesim"
)

const (
	channels = 2
	// frameValues counts the samples of both channels in one packet.
	frameValues = channels * tone.SampleRate / int(time.Second/tone.FrameTime)
	// patience is how late a packet may be before silence takes its place. The page buffers more than this.
	patience = 200 * time.Millisecond
	// longestBacklog is as much as a listener who has fallen behind is sent of what they missed.
	longestBacklog = time.Second
)

// serveStream sends a WAV file without end, as fast as it is heard.
func (s *Server) serveStream(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "audio/wav")
	if r.Method == http.MethodHead {
		return
	}
	next, stream := s.channel.Voice.Count(s.channel.Guild), newStream(time.Now())
	ticker := time.NewTicker(tone.FrameTime)
	defer ticker.Stop()
	for audio := endlessHeader(); ; {
		if _, err := w.Write(audio); err != nil {
			return
		}
		_ = http.NewResponseController(w).Flush() // the next write reports a failure
		select {
		case <-ticker.C:
		case <-r.Context().Done():
			return
		}
		packets := s.channel.Voice.Packets(s.channel.Guild, next)
		if len(packets) > 0 {
			next = packets[len(packets)-1].Index + 1
		}
		audio = stream.advance(time.Now(), packets)
	}
}

// endlessHeader gives the largest sizes that there are, which players take to mean a stream.
func endlessHeader() []byte {
	header := tone.EncodeWAV(nil)
	binary.LittleEndian.PutUint32(header[4:], math.MaxUint32)
	binary.LittleEndian.PutUint32(header[len(header)-4:], math.MaxUint32)
	return header
}

// stream turns packets into samples, and the time between them into silence.
type stream struct {
	decoder opus.Decoder
	// sentUntil is the time that the samples sent so far reach.
	sentUntil time.Time
	// flowing says that another packet is expected.
	flowing bool
}

func newStream(now time.Time) *stream {
	decoder, _ := opus.NewDecoderWithOutput(tone.SampleRate, channels) // Opus has this rate, and stereo
	return &stream{decoder: decoder, sentUntil: now}
}

// advance returns the audio to send now, given the packets that have come since the last call.
func (s *stream) advance(now time.Time, packets []voicesim.Packet) (audio []byte) {
	if oldest := now.Add(-longestBacklog); s.sentUntil.Before(oldest) {
		s.sentUntil = oldest
	}
	packets = packets[max(0, len(packets)-int(longestBacklog/tone.FrameTime)):]
	for _, packet := range packets {
		audio = s.appendFrame(audio, s.decode(packet.Opus))
	}
	s.flowing = len(packets) > 0 || s.flowing && now.Sub(s.sentUntil) <= patience
	for !s.flowing && s.sentUntil.Before(now) {
		audio = s.appendFrame(audio, make([]int16, frameValues))
	}
	return audio
}

// decode gives silence for a packet that it cannot read, as a listener's app would.
func (s *stream) decode(packet []byte) []int16 {
	samples := make([]int16, frameValues)
	if bytes.Equal(packet, voicesim.Silence) {
		return samples
	}
	if _, err := s.decoder.DecodeToInt16(packet, samples); err != nil {
		clear(samples)
	}
	return samples
}

func (s *stream) appendFrame(audio []byte, samples []int16) []byte {
	s.sentUntil = s.sentUntil.Add(tone.FrameTime)
	audio, _ = binary.Append(audio, binary.LittleEndian, samples) // it takes any slice of numbers
	return audio
}
