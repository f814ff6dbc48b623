package listen

import (
	"encoding/base64"
	"encoding/binary"
	"io"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
	"segue/internal/sim/voicesim"
)

// leftTone is one Opus frame of a 1 kHz sine in the left channel alone.
var leftTone = testkit.Must(base64.StdEncoding.DecodeString("/Meen+j8LrKQF4BVy+8IIbWeMCynvEBhgU4MuiE+4u8UuxNc0g9a0K553tGxMAzSAejJ9X4/6BxRv/8R"))

const frameBytes = 2 * frameValues

func packets(count int, opus []byte) []voicesim.Packet {
	return slices.Repeat([]voicesim.Packet{{Opus: opus}}, count)
}

// sketch has a # for each frame with sound, and a dot for each of silence.
func sketch(audio []byte) string {
	var text strings.Builder
	for frame := range slices.Chunk(audio, frameBytes) {
		if slices.Max(frame) > 0 {
			text.WriteByte('#')
		} else {
			text.WriteByte('.')
		}
	}
	return text.String()
}

func TestTheStreamKeepsPaceWithTheClock(t *testing.T) {
	type step struct {
		ms      int
		packets []voicesim.Packet
		want    string
	}
	for name, steps := range map[string][]step{
		"silence before any packet":   {{20, nil, "."}, {100, nil, "...."}},
		"late packets leave no hole":  {{20, packets(1, leftTone), "#"}, {200, nil, ""}, {220, packets(10, leftTone), "##########"}},
		"a pause becomes silence":     {{20, packets(1, leftTone), "#"}, {240, nil, "..........."}, {260, nil, "."}, {280, packets(1, leftTone), "#"}},
		"a node's silence is silent":  {{20, packets(1, leftTone), "#"}, {60, packets(2, voicesim.Silence), ".."}},
		"a bad packet is a gap":       {{20, packets(1, []byte{0xFF}), "."}, {40, packets(1, leftTone), "#"}},
		"a stalled listener skips on": {{60_000, packets(3000, leftTone), strings.Repeat("#", 50)}, {60_020, nil, ""}},
		"so does one in silence":      {{60_000, nil, strings.Repeat(".", 50)}},
	} {
		began := time.Now()
		s := newStream(began)
		for _, step := range steps {
			if got := sketch(s.advance(began.Add(time.Duration(step.ms)*time.Millisecond), step.packets)); got != step.want {
				t.Errorf("%s: at %d ms it sent %q, not %q", name, step.ms, got, step.want)
			}
		}
	}
}

func TestTheStreamIsStereo(t *testing.T) {
	audio := newStream(time.Now()).advance(time.Now(), packets(10, leftTone))
	var energy [channels]float64
	for i := 0; i < len(audio); i += 2 {
		energy[i/2%channels] += math.Pow(float64(int16(binary.LittleEndian.Uint16(audio[i:]))), 2)
	}
	if energy[0] <= 100*energy[1] {
		t.Errorf("left and right have the energies %.0f", energy)
	}
}

type record struct {
	mu      sync.Mutex
	packets []voicesim.Packet
}

func (r *record) add(opus []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.packets = append(r.packets, voicesim.Packet{Index: len(r.packets), Opus: opus})
}

func (r *record) Count(guild string) int { return len(r.Packets(guild, 0)) }

func (r *record) Packets(_ string, from int) []voicesim.Packet {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.packets[from:])
}

func start(t *testing.T) (*Server, *record) {
	voice := &record{}
	server := testkit.Must(Start(Channel{Voice: voice, Playing: func() string { return "<b>A title</b>" }}))
	t.Cleanup(server.Close)
	return server, voice
}

func TestAListenerJoinsLiveAndStaysThroughSilence(t *testing.T) {
	server, voice := start(t)
	voice.add(leftTone)
	response, err := http.Get(server.URL + "stream.wav")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	stream := response.Body
	read := func(size int) []byte {
		audio := make([]byte, size)
		testkit.Must(io.ReadFull(stream, audio))
		return audio
	}
	if header := read(len(tone.EncodeWAV(nil))); !strings.HasSuffix(string(header), "data\xFF\xFF\xFF\xFF") {
		t.Fatalf("the header is %q", header)
	}
	if heard := sketch(read(3 * frameBytes)); heard != "..." {
		t.Fatalf("a new listener heard %q of the past", heard)
	}
	for range 2 {
		voice.add(leftTone)
		testkit.Until(t, "the tone comes", func() bool { return sketch(read(frameBytes)) == "#" })
		testkit.Until(t, "silence follows", func() bool { return sketch(read(frameBytes)) == "." })
	}
	server.Close()
	if _, err := io.Copy(io.Discard, stream); err == nil {
		t.Error("the stream ended as a whole file does")
	}
}

func TestOnlyTheLinkLeadsToThePage(t *testing.T) {
	server, _ := start(t)
	origin := "http://" + testkit.Must(url.Parse(server.URL)).Host
	for address, want := range map[string]string{
		server.URL:               "200 OK text/html",
		server.URL + "listen.js": "200 OK text/javascript",
		server.URL + "playing":   "200 OK text/plain",
		origin + "/":             "404",
		origin + "/stream.wav":   "404",
	} {
		response, err := http.Get(address)
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		if got := response.Status + " " + response.Header.Get("Content-Type"); !strings.HasPrefix(got, want) {
			t.Errorf("%s gave %s, not %s", address, got, want)
		}
	}
}
