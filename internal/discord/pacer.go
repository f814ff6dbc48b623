package discord

import (
	"context"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"
)

// pacer is a transport that keeps within Discord's rate limits.
type pacer struct {
	*http.Transport
	global *rate.Limiter
	// blockedUntil follows a global 429, in Unix nanoseconds.
	blockedUntil atomic.Int64

	mu    sync.Mutex
	lanes map[string]*lane
}

// lane lets one request at a time go to a channel or a guild. Several of
// Discord's buckets may share a lane, which errs on the safe side.
type lane struct {
	turn  chan struct{}
	users int
}

func newPacer() *pacer {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = 64
	// The limit is 50 a second. The margin covers requests that bunch up on the way.
	return &pacer{Transport: transport, global: rate.NewLimiter(35, 5), lanes: map[string]*lane{}}
}

func (p *pacer) RoundTrip(request *http.Request) (*http.Response, error) {
	_, route, _ := strings.Cut(request.URL.Path, "/v"+apiVersion+"/")
	kind, rest, _ := strings.Cut(route, "/")
	if kind == "interactions" || kind == "webhooks" {
		// Replies are exempt from the global limit, and each has a bucket to itself.
		return p.send(request, func(context.Context) error { return nil })
	}
	id, _, _ := strings.Cut(rest, "/")
	leave, err := p.enter(request.Context(), kind+"/"+id)
	if err != nil {
		return nil, err
	}
	response, err := p.send(request, p.awaitGlobal)
	if err == nil && response.Header.Get("X-RateLimit-Remaining") == "0" {
		time.AfterFunc(seconds(response.Header.Get("X-RateLimit-Reset-After")), leave)
	} else {
		leave()
	}
	return response, err
}

func (p *pacer) awaitGlobal(ctx context.Context) error {
	if err := sleep(ctx, time.Until(time.Unix(0, p.blockedUntil.Load()))); err != nil {
		return err
	}
	return p.global.Wait(ctx)
}

// send makes a request, and makes it again after each of a few 429s.
func (p *pacer) send(request *http.Request, await func(context.Context) error) (*http.Response, error) {
	const retries = 3
	ctx := request.Context()
	for attempt := 0; ; attempt++ {
		if err := await(ctx); err != nil {
			return nil, err
		}
		response, err := p.Transport.RoundTrip(request)
		if err != nil || response.StatusCode != http.StatusTooManyRequests || attempt == retries {
			return response, err
		}
		_, _ = io.Copy(io.Discard, response.Body)
		_ = response.Body.Close()
		wait := max(time.Second, seconds(response.Header.Get("Retry-After")))
		if response.Header.Get("X-RateLimit-Global") != "" {
			p.blockedUntil.Store(time.Now().Add(wait).UnixNano())
		}
		if err := sleep(ctx, wait); err != nil {
			return nil, err
		}
		if request = request.Clone(ctx); request.GetBody != nil {
			if request.Body, err = request.GetBody(); err != nil {
				return nil, err
			}
		}
	}
}

// enter waits for a lane's turn. The lane exists only while it has users.
func (p *pacer) enter(ctx context.Context, name string) (leave func(), err error) {
	p.mu.Lock()
	entered := p.lanes[name]
	if entered == nil {
		entered = &lane{turn: make(chan struct{}, 1)}
		p.lanes[name] = entered
	}
	entered.users++
	p.mu.Unlock()

	release := func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if entered.users--; entered.users == 0 {
			delete(p.lanes, name)
		}
	}
	select {
	case entered.turn <- struct{}{}:
		return func() { <-entered.turn; release() }, nil
	case <-ctx.Done():
		release()
		return nil, ctx.Err()
	}
}

func seconds(header string) time.Duration {
	value, _ := strconv.ParseFloat(header, 64)
	return time.Duration(value * float64(time.Second))
}

func sleep(ctx context.Context, duration time.Duration) error {
	if duration <= 0 {
		return ctx.Err()
	}
	select {
	case <-time.After(duration):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
