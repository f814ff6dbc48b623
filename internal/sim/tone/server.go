package tone

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"
)

// Server serves audio files on loopback, with ranges, and with faults on request.
type Server struct {
	http *httptest.Server

	mu    sync.Mutex
	files map[string]*File // by path
}

// File is one file of a [Server].
type File struct {
	Track
	URL string

	server   *Server
	content  []byte
	fault    Fault
	requests int
}

// Fault says how a file is served. The zero value is no fault.
type Fault struct {
	// Status, if set, answers every request.
	Status int
	// Delay passes before the first byte of every answer.
	Delay time.Duration
	// BreakAt is the share of the file, above 0 and below 1, at which an answer is cut off.
	BreakAt float64
	// StallAt is the share at which an answer slows to a byte a second, which
	// gives no audio and yet trips no time-out.
	StallAt float64
}

// NewServer starts a server with no files. The caller must close it.
func NewServer() *Server {
	s := &Server{files: map[string]*File{}}
	s.http = httptest.NewServer(http.HandlerFunc(s.serve))
	return s
}

// Close stops the server.
func (s *Server) Close() {
	_ = s.http.Config.Close() // unlike CloseClientConnections, this lets no node dial again and hold up the next line
	s.http.Close()
}

// Add serves a track under an address of its own.
func (s *Server) Add(track Track, format Format) (*File, error) {
	content, err := track.Encode(format)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	path := fmt.Sprintf("/%d/tone-%d.%s", len(s.files), track.Number, format)
	s.files[path] = &File{Track: track, URL: s.http.URL + path, server: s, content: content}
	return s.files[path], nil
}

// SetFault applies to the requests that arrive from now on.
func (f *File) SetFault(fault Fault) {
	f.server.mu.Lock()
	defer f.server.mu.Unlock()
	f.fault = fault
}

// Requests returns how many requests for the file have arrived.
func (f *File) Requests() int {
	f.server.mu.Lock()
	defer f.server.mu.Unlock()
	return f.requests
}

func (s *Server) lookUp(path string) (content []byte, fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if file := s.files[path]; file != nil {
		file.requests++
		return file.content, file.fault
	}
	return nil, Fault{Status: http.StatusNotFound}
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	content, fault := s.lookUp(r.URL.Path)
	if !pause(r, fault.Delay) {
		return
	}
	if fault.Status != 0 {
		w.WriteHeader(fault.Status)
		return
	}
	http.ServeContent(w, r, r.URL.Path, time.Time{}, &faultyReader{bytes.NewReader(content), fault, w, r})
}

// pause reports whether the client is still there after a time.
func pause(r *http.Request, duration time.Duration) bool {
	select {
	case <-time.After(duration):
		return true
	case <-r.Context().Done():
		return false
	}
}

// faultyReader reads a file as its fault has it.
type faultyReader struct {
	*bytes.Reader
	fault    Fault
	response http.ResponseWriter
	request  *http.Request
}

func (f *faultyReader) Read(buffer []byte) (int, error) {
	share := max(f.fault.BreakAt, f.fault.StallAt)
	if share == 0 {
		return f.Reader.Read(buffer)
	}
	offset := int(f.Size()) - f.Len()
	if sound := int(share*float64(f.Size())) - offset; sound > 0 {
		return f.Reader.Read(buffer[:min(sound, len(buffer))])
	}
	_ = http.NewResponseController(f.response).Flush()
	if f.fault.BreakAt > 0 || !pause(f.request, time.Second) {
		panic(http.ErrAbortHandler)
	}
	return f.Reader.Read(buffer[:1])
}
