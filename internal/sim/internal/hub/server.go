package hub

import (
	"crypto/tls"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"sync"
	"time"
)

// Server is an HTTP server on loopback that lives as long as its hub.
type Server struct {
	// Addr is the host and port.
	Addr string

	mu    sync.Mutex
	down  bool
	conns map[net.Conn]struct{}
}

// Serve starts a server on a free loopback port.
func (h *Hub) Serve(handler http.Handler) (*Server, error) { return h.ServeTLS(handler, nil) }

// ServeTLS is Serve behind TLS, unless config is nil.
func (h *Hub) ServeTLS(handler http.Handler, config *tls.Config) (*Server, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("listen on loopback: %w", err)
	}
	if config != nil {
		listener = tls.NewListener(listener, config)
	}
	s := &Server{Addr: listener.Addr().String(), conns: map[net.Conn]struct{}{}}
	server := &http.Server{Handler: handler, ConnState: s.track, ReadHeaderTimeout: time.Minute}
	h.Go(func() { _ = server.Serve(listener) }, func() { _ = server.Close() })
	return s, nil
}

func (s *Server) track(conn net.Conn, state http.ConnState) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case state == http.StateClosed || state == http.StateHijacked:
		delete(s.conns, conn)
	case s.down:
		reset(conn)
	case state == http.StateNew:
		s.conns[conn] = struct{}{}
	}
}

// Down resets every HTTP connection, present and future. The port stays bound,
// so that no other program can take it before Up.
func (s *Server) Down() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.down = true
	for conn := range s.conns {
		reset(conn)
	}
}

// Up accepts connections again.
func (s *Server) Up() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.down = false
}

func reset(conn net.Conn) {
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.SetLinger(0)
	}
	_ = conn.Close()
}

// Object is a JSON object that the simulators send.
type Object = map[string]any

// JSON encodes a value that the simulators built, which cannot fail.
func JSON(value any) []byte {
	data, err := json.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("encode %T: %v", value, err))
	}
	return data
}

// Nullable turns the empty string into a JSON null.
func Nullable(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

// Respond writes the status and, unless it is nil, the body as JSON.
func Respond(w http.ResponseWriter, status int, body any) {
	if body == nil {
		w.WriteHeader(status)
		return
	}
	data := JSON(body)
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	w.WriteHeader(status)
	_, _ = w.Write(data)
}

// AppendBounded appends to a log that keeps its last limit items.
func AppendBounded[T any](log []T, item T, limit int) []T {
	log = append(log, item)
	return log[max(0, len(log)-limit):]
}
