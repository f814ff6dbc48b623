package discord

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"segue/queue"
)

// ErrBadToken means that Discord does not accept the bot token.
var ErrBadToken = errors.New("the bot token was refused: set DISCORD_TOKEN to a new one, " +
	"from Bot > Reset Token in Discord's developer portal")

// PublicBotAdvice is for the host of a bot that is [Identity.Public], and serves any guild.
const PublicBotAdvice = "this is a Public Bot, so anybody who knows its id can add it to a server of their own and use it: " +
	"list your servers in SEGUE_GUILDS, or turn off Bot > Public Bot in Discord's developer portal"

// Identity says which bot a token belongs to.
type Identity struct {
	User        queue.UserID
	Name        string
	Application string
	// Public says that anybody can add the bot to a server, and not only the application's owner.
	Public bool
	// MayReadMessages says that the application has the Message Content intent.
	MayReadMessages bool

	interactionsURL   string
	requiresCodeGrant bool
}

// Obstacles lists the application's settings that keep the bot from working, each with its remedy.
func (i Identity) Obstacles() (found []string) {
	if i.interactionsURL != "" {
		found = append(found, "commands go to the application's Interactions Endpoint URL, and not to the bot: "+
			"clear it under General Information in Discord's developer portal")
	}
	if i.requiresCodeGrant {
		found = append(found, "the invite link will not work: turn off Bot > Requires OAuth2 Code Grant in Discord's developer portal")
	}
	return found
}

// InviteURL returns the link that adds the bot to a server.
func (i Identity) InviteURL() string { return InviteURL(i.Application) }

// InviteURL returns the link that adds an application's bot to a server.
func InviteURL(application string) string {
	return fmt.Sprintf("https://discord.com/oauth2/authorize?client_id=%s&scope=bot+applications.commands&permissions=%d",
		application, invitePermissions)
}

// Identity returns the token's bot, or [ErrBadToken].
func (c *Client) Identity(ctx context.Context) (Identity, error) {
	var user User
	var application struct {
		ID                string `json:"id"`
		Public            bool   `json:"bot_public"`
		Flags             int64  `json:"flags"`
		InteractionsURL   string `json:"interactions_endpoint_url"`
		RequiresCodeGrant bool   `json:"bot_require_code_grant"`
	}
	err := c.do(ctx, http.MethodGet, "/users/@me", nil, &user)
	if err == nil {
		err = c.do(ctx, http.MethodGet, "/applications/@me", nil, &application)
	}
	return Identity{
		User: user.ID, Name: user.Username, Application: application.ID, Public: application.Public,
		MayReadMessages: application.Flags&messageContentFlags != 0,
		interactionsURL: application.InteractionsURL, requiresCodeGrant: application.RequiresCodeGrant,
	}, tokenError(err)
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
