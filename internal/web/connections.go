package web

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"sync"
	"sync/atomic"

	"segue/internal/web/access"
)

// limitListener turns connections past a limit away at once, where a backlog would leave
// them hanging. One that has become a socket is counted by [sockets] instead.
type limitListener struct {
	net.Listener
	most int64
	open atomic.Int64
}

func (l *limitListener) Accept() (net.Conn, error) {
	for {
		conn, err := l.Listener.Accept()
		if err != nil || l.open.Load() < l.most {
			return conn, err
		}
		body, _ := json.Marshal(problem{tooManySockets})
		full := &http.Response{
			ProtoMajor: 1, ProtoMinor: 1, StatusCode: http.StatusServiceUnavailable, Close: true,
			Header: http.Header{"Content-Type": {"application/json"}, "Retry-After": {"1"}},
			Body:   io.NopCloser(bytes.NewReader(body)), ContentLength: int64(len(body)),
		}
		_ = full.Write(conn) // it fits a new connection's buffer, so this cannot block
		_ = conn.Close()
	}
}

func (l *limitListener) track(_ net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		l.open.Add(1)
	case http.StateClosed, http.StateHijacked:
		l.open.Add(-1)
	}
}

// sockets counts the open sockets, and can end those of a credential.
type sockets struct {
	most int

	mu   sync.Mutex
	open map[*access.Caller]context.CancelCauseFunc
	// owned counts them by client.
	owned map[string]int
}

func newSockets(most int) *sockets {
	return &sockets{most: most, open: map[*access.Caller]context.CancelCauseFunc{}, owned: map[string]int{}}
}

func (s *sockets) admit(caller access.Caller, end context.CancelCauseFunc) (release func(), err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	client := clientOf(caller)
	switch {
	case caller.Kind != access.Key && s.owned[client] >= mostOwnSockets:
		return nil, errOwnSockets
	case len(s.open) >= s.most:
		return nil, errAllSockets
	}
	s.open[&caller] = end
	s.owned[client]++
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.open, &caller)
		s.owned[client]--
		if s.owned[client] == 0 {
			delete(s.owned, client)
		}
	}, nil
}

func (s *sockets) evict(credential string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for caller, end := range s.open {
		if caller.Credential == credential {
			end(access.ErrUnknown)
		}
	}
}

func (s *sockets) count() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.open)
}
