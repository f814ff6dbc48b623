// Package lavalink is a client for Lavalink v4: its REST routes ([Client]), its
// event socket ([Node]), and the choice among several nodes ([Pool]).
package lavalink

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/sync/semaphore"

	"segue/internal/fastjson"
)

const (
	quickTimeout = 5 * time.Second
	// The node has no limit of its own for a voice handshake.
	voiceTimeout = 10 * time.Second
	// A long playlist takes one request to its source for each hundred tracks.
	loadTimeout = 60 * time.Second
)

// ErrUnreachable wraps every failure to get an answer from a node.
var ErrUnreachable = errors.New("the node does not answer")

// Error is a node's refusal.
type Error struct {
	Status  int    `json:"status"`
	Reason  string `json:"error"`
	Message string `json:"message"`
}

func (e *Error) Error() string {
	if e.Status == http.StatusUnauthorized || e.Status == http.StatusForbidden {
		return "the node refused the password: check LAVALINK_PASSWORD"
	}
	return fmt.Sprintf("the node answered %d: %s", e.Status, cmp.Or(e.Message, e.Reason, http.StatusText(e.Status)))
}

// StatusOf returns the HTTP status of a node's refusal, or 0 for any other error.
func StatusOf(err error) int {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal.Status
	}
	return 0
}

// Address says how to reach a node.
type Address struct {
	// URL has no password, and no slash at the end.
	URL      string
	Password string
}

// Name identifies the node in logs, commands and stored data.
func (a Address) Name() string {
	_, name, _ := strings.Cut(a.URL, "://")
	return name
}

// Client calls one node's REST routes.
type Client struct {
	Address
	// Loads and voice handshakes can take seconds. They have connections of
	// their own, so that they never hold up the next track.
	quick, slow lane
}

// lane limits the requests under way. A request's time runs from its turn, so a
// burst of our own is never mistaken for a node that hangs.
type lane struct {
	*http.Client
	turns *semaphore.Weighted
}

// NewClient returns a client. It opens no socket, so the node starts no session.
func NewClient(address Address) *Client {
	return &Client{Address: address, quick: newLane(64), slow: newLane(256)}
}

func newLane(width int64) lane {
	return lane{turns: semaphore.NewWeighted(width), Client: &http.Client{Transport: &http.Transport{
		DialContext:         (&net.Dialer{Timeout: quickTimeout}).DialContext,
		MaxIdleConnsPerHost: int(width),
		IdleConnTimeout:     30 * time.Second,
		DisableCompression:  true,
	}}}
}

// Close drops the client's idle connections.
func (c *Client) Close() {
	c.quick.CloseIdleConnections()
	c.slow.CloseIdleConnections()
}

type call struct {
	method, path string
	body         any
	// into receives the answer: JSON, or plain text if it is a *string.
	into any
	// timeout is quickTimeout unless set.
	timeout time.Duration
}

func (c *Client) do(ctx context.Context, call call) error {
	client := c.quick
	if call.timeout != 0 {
		client = c.slow
	}
	if err := client.turns.Acquire(ctx, 1); err != nil {
		return c.unreachable(err)
	}
	defer client.turns.Release(1)
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(call.timeout, quickTimeout))
	defer cancel()
	request, err := c.newRequest(ctx, call)
	if err != nil {
		return err
	}
	response, err := client.Do(request)
	if err != nil {
		return c.unreachable(err)
	}
	defer response.Body.Close()
	if call.into == nil && response.StatusCode < http.StatusMultipleChoices {
		_, _ = io.Copy(io.Discard, response.Body) // so that the connection is reused
		return nil
	}
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return c.unreachable(err)
	}
	return c.decode(response.StatusCode, answer, call.into)
}

func (c *Client) newRequest(ctx context.Context, call call) (*http.Request, error) {
	var body []byte
	if call.body != nil {
		var err error
		body, err = json.Marshal(call.body)
		if err != nil {
			return nil, err
		}
	}
	request, err := http.NewRequestWithContext(ctx, call.method, c.URL+call.path, bytes.NewReader(body))
	if err != nil {
		return nil, c.unreachable(err)
	}
	request.Header.Set("Authorization", c.Password)
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	return request, nil
}

func (c *Client) decode(status int, answer []byte, into any) error {
	text, wantsText := into.(*string)
	switch {
	case status >= http.StatusBadGateway: // a proxy speaking for a node that is not there
		return c.unreachable(errors.New(http.StatusText(status)))
	case status >= http.StatusMultipleChoices:
		refusal := &Error{}
		_ = fastjson.Unmarshal(answer, refusal) // a refused password has no body
		refusal.Status = status
		return refusal
	case status == http.StatusNoContent:
		return nil
	case wantsText:
		*text = string(answer)
		return nil
	}
	if err := fastjson.Unmarshal(answer, into); err != nil {
		return fmt.Errorf("%s does not answer like Lavalink v4: %w", c.Name(), err)
	}
	return nil
}

// unreachable leaves out the request's URL, which holds the session id.
func (c *Client) unreachable(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("%w: %s: %w", ErrUnreachable, c.Name(), err)
}

func get[T any](ctx context.Context, c *Client, path string) (answer T, err error) {
	err = c.do(ctx, call{method: http.MethodGet, path: path, into: &answer})
	return answer, err
}
