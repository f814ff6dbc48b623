package web

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/time/rate"

	"segue/internal/text"
	"segue/internal/web/access"
)

// The limits that docs/api.md states.
const (
	mostHeader      = 32 << 10
	mostBody        = 256 << 10
	mostConnections = 4096
	mostSockets     = 4096
	// mostOwnSockets is for each person in a guild, and for each overlay link.
	mostOwnSockets = 10
	// entriesPerRequest is how many tracks of an answer cost as much as a request.
	entriesPerRequest = 500

	// transferLimit is for reading one request, and for writing one answer.
	transferLimit = time.Minute
	// workLimit leaves time to import a long list.
	workLimit = 15 * time.Minute
)

// allowance is a steady rate for each second, and how many may come at once.
type allowance struct {
	steady rate.Limit
	burst  int
}

var (
	keyAllowance     = allowance{200, 2500}
	personAllowance  = allowance{20, 100}
	failureAllowance = allowance{2, 100}
)

// rates holds a limiter for each recent client.
type rates struct {
	limiters *lru.Cache[string, *rate.Limiter]
}

func newRates() *rates {
	limiters, _ := lru.New[string, *rate.Limiter](16_384) // fails only for a size below 1
	return &rates{limiters}
}

func (r *rates) of(client string, allowed allowance) *rate.Limiter {
	if limiter, found := r.limiters.Get(client); found {
		return limiter
	}
	limiter := rate.NewLimiter(allowed.steady, allowed.burst)
	if earlier, raced, _ := r.limiters.PeekOrAdd(client, limiter); raced {
		return earlier
	}
	return limiter
}

func (r *rates) ofCaller(caller access.Caller) *rate.Limiter {
	if caller.Kind == access.Key {
		return r.of(clientOf(caller), keyAllowance)
	}
	return r.of(clientOf(caller), personAllowance)
}

func (r *rates) ofFailures(request *http.Request) *rate.Limiter {
	return r.of("address:"+addressOf(request).String(), failureAllowance)
}

// clientOf counts all of a person's sessions as one, since they can make any number.
func clientOf(caller access.Caller) string {
	if caller.Kind == access.Person {
		return "person:" + string(caller.Guild) + ":" + string(caller.User)
	}
	return caller.Credential
}

// addressOf believes the last hop of X-Forwarded-For from a private address, which is where a proxy is.
func addressOf(r *http.Request) netip.Addr {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	hops := strings.Join(r.Header.Values("X-Forwarded-For"), ",")
	forwarded, err := netip.ParseAddr(strings.TrimSpace(hops[strings.LastIndex(hops, ",")+1:]))
	if err == nil && (peer.Addr().IsLoopback() || peer.Addr().IsPrivate()) {
		return forwarded
	}
	return peer.Addr()
}

// gate turns connections past a limit away at once, where a backlog would leave
// them hanging. One that has become a socket is counted by [sockets] instead.
type gate struct {
	net.Listener
	most int64
	open atomic.Int64
}

func (g *gate) Accept() (net.Conn, error) {
	for {
		conn, err := g.Listener.Accept()
		if err != nil || g.open.Load() < g.most {
			return conn, err
		}
		body, _ := json.Marshal(problem{text.TooManySockets})
		full := &http.Response{
			ProtoMajor: 1, ProtoMinor: 1, StatusCode: http.StatusServiceUnavailable, Close: true,
			Header: http.Header{"Content-Type": {"application/json"}, "Retry-After": {"1"}},
			Body:   io.NopCloser(bytes.NewReader(body)), ContentLength: int64(len(body)),
		}
		_ = full.Write(conn) // it fits a new connection's buffer, so this cannot block
		_ = conn.Close()
	}
}

func (g *gate) track(_ net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		g.open.Add(1)
	case http.StateClosed, http.StateHijacked:
		g.open.Add(-1)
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
		if s.owned[client]--; s.owned[client] == 0 {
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
