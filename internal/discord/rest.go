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
	"sync/atomic"
	"time"

	"github.com/bwmarrin/discordgo"
	lru "github.com/hashicorp/golang-lru/v2"
)

const (
	apiVersion = "10"
	userAgent  = "DiscordBot (https://github.com/bwmarrin/discordgo, " + discordgo.VERSION + ") Segue"
	// A request gets requestTimeout, and more for its size at slowestUpload bytes a second.
	requestTimeout = 30 * time.Second
	slowestUpload  = 32 << 10
)

// Client calls Discord's REST API within its rate limits.
type Client struct {
	session      *discordgo.Session
	base         string
	refusedLinks *lru.Cache[string, struct{}]
	commandIDs   atomic.Pointer[CommandIDs]
}

// NewClient returns a client for the API at apiURL, which has no version.
func NewClient(token, apiURL string) *Client {
	refusedLinks, _ := lru.New[string, struct{}](256) // fails only for a size below 1
	return &Client{
		base: apiURL + "/v" + apiVersion, refusedLinks: refusedLinks,
		// Retries are the pacer's job: discordgo's are unbounded and ignore the context.
		session: &discordgo.Session{Token: "Bot " + token, UserAgent: userAgent, Client: &http.Client{Transport: newPacer()}},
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
	ctx, cancel := context.WithTimeout(ctx, requestTimeout+time.Duration(len(encoded)/slowestUpload)*time.Second)
	defer cancel()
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

// withoutURL unwraps the HTTP client's errors, which quote URLs with tokens in them.
func withoutURL(err error) error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal
	}
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return fmt.Errorf("reach Discord: %w", failure.Err)
	}
	return err
}
