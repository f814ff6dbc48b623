// Package discord is what a music bot needs of Discord: a gateway client that
// can hand its sessions to the next process, a small cache of voice channels,
// and REST calls on top of discordgo.
package discord

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"
)

const apiVersion = "10"

// Error is Discord's refusal of a request.
type Error struct {
	Status  int    `json:"-"`
	Code    int    `json:"code"`
	Message string `json:"message"`
	// Details says which part of a body is invalid.
	Details json.RawMessage `json:"errors"`
}

func (e *Error) Error() string {
	return strings.TrimSpace(fmt.Sprintf("Discord answered %d (code %d): %s %s", e.Status, e.Code, e.Message, e.Details))
}

// RefusalOf returns Discord's refusal in err, or the zero value if there is none.
func RefusalOf(err error) Error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return *refusal
	}
	return Error{}
}

// Client calls Discord's REST API within its rate limits.
type Client struct {
	session *discordgo.Session
	base    string
}

// NewClient returns a client for the API at apiURL, which has no version.
func NewClient(token, apiURL string) *Client {
	return &Client{
		base: apiURL + "/v" + apiVersion,
		// Retries are the pacer's job: discordgo's are unbounded and ignore the context.
		session: &discordgo.Session{
			Token:     "Bot " + token,
			UserAgent: "DiscordBot (https://github.com/bwmarrin/discordgo, " + discordgo.VERSION + ") Segue",
			Client:    &http.Client{Transport: newPacer(), Timeout: 30 * time.Second},
		},
	}
}

// Close drops the client's idle connections.
func (c *Client) Close() { c.session.Client.CloseIdleConnections() }

// do sends body, unless it is nil, as JSON, and decodes the answer into into.
func (c *Client) do(ctx context.Context, method, path string, body, into any, files ...*discordgo.File) (err error) {
	var encoded []byte
	contentType := "application/json"
	if len(files) > 0 {
		contentType, encoded, err = discordgo.MultipartBodyWithJSON(body, files)
	} else if body != nil {
		encoded, err = json.Marshal(body)
	}
	if err != nil {
		return err
	}
	// A bucket of its own for each call: discordgo's shared ones are never freed,
	// and one of them serialises the edits of all interactions.
	bucket := discordgo.NewRatelimiter().LockBucket("")
	answer, err := c.session.RequestWithLockedBucket(method, c.base+path, contentType, encoded, bucket, 0, discordgo.WithContext(ctx))
	if err != nil {
		return withoutURL(err)
	}
	if into == nil {
		return nil
	}
	return json.Unmarshal(answer, into)
}

// withoutURL replaces discordgo's errors, which quote URLs with tokens in them.
func withoutURL(err error) error {
	if failure, ok := errors.AsType[*discordgo.RESTError](err); ok {
		refusal := &Error{Status: failure.Response.StatusCode}
		_ = json.Unmarshal(failure.ResponseBody, refusal) // a proxy's body is not JSON
		return refusal
	}
	if _, ok := errors.AsType[*discordgo.RateLimitError](err); ok {
		return &Error{Status: http.StatusTooManyRequests, Message: "rate limited"}
	}
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return fmt.Errorf("reach Discord: %w", failure.Err)
	}
	return err
}
