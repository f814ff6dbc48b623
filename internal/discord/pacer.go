package discord

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"segue/internal/process/wait"
)

const (
	// limitPatience is the longest rate limit that a request waits out. Under a
	// longer one it fails at once, unsent, and so holds up no other work.
	limitPatience = 10 * time.Second
	limitRetries  = 3
)

// pacer is a transport that keeps within Discord's rate limits. It returns a
// refusal as an [*Error], because discordgo loses the status of a 502, and of a
// 429 that is not JSON.
type pacer struct {
	*http.Transport
	global *rate.Limiter
	// invalid counts the refusals of which 10,000 in 10 minutes get the IP address banned.
	invalid *rate.Limiter

	mu           sync.Mutex
	blockedUntil time.Time
	lanes        map[string]*lane
}

// lane lets one request at a time go to one kind of thing in a channel or a
// guild. Several of Discord's buckets may share a lane, which errs on the safe side.
type lane struct {
	name  string
	turn  chan struct{}
	users int
	// blockedUntil is when the route's rate limit ends. Only the request that holds turn may use it.
	blockedUntil time.Time
}

func newPacer() *pacer {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = 64
	// All requests share one HTTP/2 connection. If it died in silence, they would hang on it for minutes.
	transport.HTTP2 = &http.HTTP2Config{SendPingTimeout: 20 * time.Second, PingTimeout: 10 * time.Second}
	return &pacer{
		Transport: transport, lanes: map[string]*lane{}, invalid: rate.NewLimiter(8, 2000),
		// The limit is 50 a second. The margin covers requests that bunch up on the way.
		global: rate.NewLimiter(35, 5),
	}
}

func (p *pacer) RoundTrip(request *http.Request) (*http.Response, error) {
	_, route, _ := strings.Cut(request.URL.Path, "/v"+apiVersion+"/")
	parts := strings.Split(route, "/")
	if parts[0] == "interactions" || parts[0] == "webhooks" {
		return p.sendReply(request, parts[0] == "interactions" || request.Method != http.MethodPost)
	}
	lane, err := p.enter(request.Context(), strings.Join(parts[:min(3, len(parts))], "/"))
	if err != nil {
		return nil, err
	}
	defer p.leave(lane)
	for attempt := 0; ; attempt++ {
		if err := p.await(request.Context(), lane); err != nil {
			return nil, err
		}
		response, err := p.send(request, lane)
		refusal := RefusalOf(err)
		if refusal.retryAfter == 0 || refusal.Code == TooManyOldEdits { // which leaves new messages free
			return response, err
		}
		p.block(lane, refusal)
		if refusal.retryAfter > limitPatience || attempt == limitRetries {
			return nil, err
		}
	}
}

// sendReply needs no lane: replies are exempt from the global limit, and each
// has a bucket to itself. A person is waiting, so one that cannot take effect
// twice gets a second try after a proxy's error.
func (p *pacer) sendReply(request *http.Request, repeatable bool) (*http.Response, error) {
	for attempt := 0; ; attempt++ {
		response, err := p.send(request, &lane{})
		refusal := RefusalOf(err)
		limited := refusal.retryAfter > 0 && refusal.retryAfter <= limitPatience && attempt < limitRetries
		proxyFailed := refusal.Status >= http.StatusBadGateway && repeatable && attempt == 0
		if !limited && !proxyFailed {
			return response, err
		}
		if err := wait.For(request.Context(), refusal.retryAfter); err != nil {
			return nil, err
		}
	}
}

func (p *pacer) send(request *http.Request, lane *lane) (response *http.Response, err error) {
	request = request.Clone(request.Context())
	if request.GetBody != nil {
		request.Body, err = request.GetBody()
		if err != nil {
			return nil, err
		}
	}
	response, err = p.Transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	if response.Header.Get("X-RateLimit-Remaining") == "0" {
		lane.blockedUntil = time.Now().Add(seconds(response.Header.Get("X-RateLimit-Reset-After")))
	}
	switch response.StatusCode {
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusTooManyRequests:
		p.invalid.Reserve() // counts the refusal, even past the limit
	}
	if response.StatusCode >= http.StatusBadRequest {
		return nil, readRefusal(response)
	}
	return response, nil
}

// await returns when a request may go.
func (p *pacer) await(ctx context.Context, lane *lane) error {
	p.mu.Lock()
	delay := max(time.Until(p.blockedUntil), time.Until(lane.blockedUntil))
	p.mu.Unlock()
	switch {
	case delay > limitPatience:
		return &Error{Status: http.StatusTooManyRequests, Message: fmt.Sprint("rate limited for another ", delay.Round(time.Second))}
	case p.invalid.Tokens() < 1:
		return &Error{Status: http.StatusTooManyRequests, Message: "held back, because more refusals could get this IP address banned"}
	}
	if err := wait.For(ctx, delay); err != nil {
		return err
	}
	return p.global.Wait(ctx)
}

// block holds back the requests that a rate limit covers: those of one lane, or all.
func (p *pacer) block(lane *lane, limit Error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if until := time.Now().Add(limit.retryAfter); limit.global {
		p.blockedUntil = until
	} else if until.After(lane.blockedUntil) {
		lane.blockedUntil = until
	}
}

// enter waits for a lane's turn. The lane exists only while it has users or is blocked.
func (p *pacer) enter(ctx context.Context, name string) (*lane, error) {
	p.mu.Lock()
	entered := p.lanes[name]
	if entered == nil {
		entered = &lane{name: name, turn: make(chan struct{}, 1)}
		p.lanes[name] = entered
	}
	entered.users++
	p.mu.Unlock()
	select {
	case entered.turn <- struct{}{}:
		return entered, nil
	case <-ctx.Done():
		p.release(entered)
		return nil, ctx.Err()
	}
}

func (p *pacer) leave(lane *lane) {
	if wait := time.Until(lane.blockedUntil); wait > 0 {
		time.AfterFunc(wait, func() { p.release(lane) })
	} else {
		p.release(lane)
	}
	<-lane.turn
}

func (p *pacer) release(lane *lane) {
	p.mu.Lock()
	defer p.mu.Unlock()
	lane.users--
	if lane.users == 0 {
		delete(p.lanes, lane.name)
	}
}

func seconds(header string) time.Duration {
	value, _ := strconv.ParseFloat(header, 64)
	return time.Duration(value * float64(time.Second))
}
