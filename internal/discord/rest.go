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

	"segue/queue"
)

const apiVersion = "10"

// ErrBadToken means that Discord does not accept the bot token.
var ErrBadToken = errors.New("the bot token was refused: set DISCORD_TOKEN to a new one, " +
	"from Bot > Reset Token in Discord's developer portal")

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

// Identity says which bot a token belongs to.
type Identity struct {
	User        queue.UserID
	Name        string
	Application string
}

// InviteURL returns the link that adds the bot to a server.
func (i Identity) InviteURL() string {
	return fmt.Sprintf("https://discord.com/oauth2/authorize?client_id=%s&scope=bot+applications.commands&permissions=%d",
		i.Application, invitePermissions)
}

// Identity returns the token's bot, or [ErrBadToken].
func (c *Client) Identity(ctx context.Context) (Identity, error) {
	var user User
	var application struct{ ID string }
	err := c.do(ctx, http.MethodGet, "/users/@me", nil, &user)
	if err == nil {
		err = c.do(ctx, http.MethodGet, "/applications/@me", nil, &application)
	}
	return Identity{User: user.ID, Name: user.Username, Application: application.ID}, tokenError(err)
}

// Advice is Discord's answer to how a bot should connect.
type Advice struct {
	URL    string `json:"url"`
	Shards int    `json:"shards"`
	// Budget limits new sessions. Using it up resets the bot's token.
	Budget struct {
		Total          int          `json:"total"`
		Remaining      int          `json:"remaining"`
		ResetAfter     queue.Millis `json:"reset_after"`
		MaxConcurrency int          `json:"max_concurrency"`
	} `json:"session_start_limit"`
}

// Advice returns the gateway's address and limits, or [ErrBadToken].
func (c *Client) Advice(ctx context.Context) (advice Advice, err error) {
	err = c.do(ctx, http.MethodGet, "/gateway/bot", nil, &advice)
	return advice, tokenError(err)
}

func tokenError(err error) error {
	if RefusalOf(err).Status == http.StatusUnauthorized {
		return ErrBadToken
	}
	return err
}

// RegisterCommands replaces the application's commands, for use in servers only.
func (c *Client) RegisterCommands(ctx context.Context, application string, commands []*discordgo.ApplicationCommand) error {
	type guildOnly struct {
		*discordgo.ApplicationCommand
		Contexts         [1]int `json:"contexts"`
		IntegrationTypes [1]int `json:"integration_types"`
	}
	body := make([]guildOnly, len(commands))
	for i, command := range commands {
		body[i].ApplicationCommand = command // 0 means "guild" in both lists
	}
	return c.do(ctx, http.MethodPut, "/applications/"+application+"/commands", body, nil)
}

// Member returns a guild's member as Discord has them now.
func (c *Client) Member(ctx context.Context, guild queue.GuildID, user queue.UserID) (member Member, err error) {
	err = c.do(ctx, http.MethodGet, "/guilds/"+string(guild)+"/members/"+string(user), nil, &member)
	return member, err
}

// TakeStage makes the bot a speaker. It needs [MuteMembers].
func (c *Client) TakeStage(ctx context.Context, guild queue.GuildID, stage queue.ChannelID) error {
	return c.patchVoiceState(ctx, guild, map[string]any{"channel_id": stage, "suppress": false})
}

// AskToSpeak raises the bot's hand. It needs [RequestToSpeak].
func (c *Client) AskToSpeak(ctx context.Context, guild queue.GuildID, stage queue.ChannelID) error {
	// Discord refuses a time that has passed by its own clock.
	at := time.Now().Add(5 * time.Second).UTC().Format(time.RFC3339)
	return c.patchVoiceState(ctx, guild, map[string]any{"channel_id": stage, "request_to_speak_timestamp": at})
}

func (c *Client) patchVoiceState(ctx context.Context, guild queue.GuildID, body any) error {
	return c.do(ctx, http.MethodPatch, "/guilds/"+string(guild)+"/voice-states/@me", body, nil)
}

// SetVoiceStatus sets the line under a voice channel's name; empty clears it.
func (c *Client) SetVoiceStatus(ctx context.Context, channel queue.ChannelID, status string) error {
	return c.do(ctx, http.MethodPut, "/channels/"+string(channel)+"/voice-status", map[string]any{"status": nullIfEmpty(status)}, nil)
}

func nullIfEmpty[S ~string](text S) *S {
	if text == "" {
		return nil
	}
	return &text
}
