package radiosim

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"
	"time"

	"segue/internal/sim/nodesim"
)

// Stream is a station that answers "ICY 200 OK", as SHOUTcast 1 does. Its audio is zeros.
type Stream struct {
	URL string

	server    *httptest.Server
	mu        sync.Mutex
	title     string
	listeners map[net.Conn]struct{}
	opened    int
	offAir    bool
}

// NewStream starts a stream, which ends with the test.
func NewStream(t testing.TB) *Stream {
	s := startStream()
	t.Cleanup(s.close)
	return s
}

func startStream() *Stream {
	s := &Stream{listeners: map[net.Conn]struct{}{}}
	s.server = httptest.NewServer(s)
	s.URL = s.server.URL + "/live"
	return s
}

func (s *Stream) close() {
	s.SetOffAir(true)
	s.server.Close()
}

// Track is what a simulated node needs in its catalogue to play the stream at a link.
func Track(title, link string) nodesim.Track {
	return nodesim.Track{Title: title, Author: "Unknown artist", Source: "http", URI: link, Stream: true}
}

// SetTitle sets the bytes that are sent as the title.
func (s *Stream) SetTitle(title string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.title = title
}

// SetOffAir drops every listener and refuses new ones, or ends that.
func (s *Stream) SetOffAir(off bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.offAir = off
	for conn := range s.listeners {
		if off {
			_ = conn.Close()
		}
	}
}

// Listeners returns how many connections are open, and how many there have been.
func (s *Stream) Listeners() (now, ever int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.listeners), s.opened
}

func (s *Stream) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	const interval = 64
	conn, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return
	}
	defer s.drop(conn)
	if !s.admit(conn) {
		fmt.Fprint(conn, "ICY 401 Service Unavailable\r\n\r\n")
		return
	}
	titled := r.Header.Get("Icy-MetaData") == "1"
	fmt.Fprint(conn, "ICY 200 OK\r\nicy-name:Simulated\r\ncontent-type:audio/mpeg\r\n")
	if titled {
		fmt.Fprintf(conn, "icy-metaint:%d\r\n", interval)
	}
	fmt.Fprint(conn, "\r\n")
	for sent := ""; err == nil; time.Sleep(10 * time.Millisecond) {
		chunk := make([]byte, interval)
		if titled {
			chunk = append(chunk, s.block(&sent)...)
		}
		_, err = conn.Write(chunk)
	}
}

// block returns a block of metadata, which is empty unless it differs from the last one sent.
func (s *Stream) block(sent *string) []byte {
	s.mu.Lock()
	defer s.mu.Unlock()
	text := "StreamTitle='" + s.title + "';StreamUrl='';"
	if text == *sent {
		return []byte{0}
	}
	*sent = text
	units := (len(text) + 15) / 16
	block := make([]byte, 1+16*units)
	block[0] = byte(units)
	copy(block[1:], text)
	return block
}

func (s *Stream) admit(conn net.Conn) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.opened++
	s.listeners[conn] = struct{}{}
	return !s.offAir
}

func (s *Stream) drop(conn net.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.listeners, conn)
	_ = conn.Close()
}
