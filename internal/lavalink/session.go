package lavalink

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"
)

// Player is a guild's player as its node reports it.
type Player struct {
	GuildID string      `json:"guildId"`
	Track   *Track      `json:"track"`
	Volume  int         `json:"volume"`
	Paused  bool        `json:"paused"`
	State   PlayerState `json:"state"`
	Voice   Voice       `json:"voice"`
	Filters Filters     `json:"filters"`
}

// PlayerState is the changing part of a player. Times are in milliseconds.
type PlayerState struct {
	Time      int64 `json:"time"`
	Position  int64 `json:"position"`
	Connected bool  `json:"connected"`
	Ping      int64 `json:"ping"`
}

// Voice holds Discord's voice credentials. The node needs all four.
type Voice struct {
	Token     string `json:"token"`
	Endpoint  string `json:"endpoint"`
	SessionID string `json:"sessionId"`
	ChannelID string `json:"channelId"`
}

// Update changes a player. A nil field changes nothing, with one exception: an
// update that has a Track and no Paused also unpauses.
type Update struct {
	Track    *TrackUpdate `json:"track,omitempty"`
	Position *int64       `json:"position,omitempty"`
	EndTime  *int64       `json:"endTime,omitempty"`
	Volume   *int         `json:"volume,omitempty"`
	Paused   *bool        `json:"paused,omitempty"`
	// Filters replaces the whole set.
	Filters *Filters `json:"filters,omitempty"`
	Voice   *Voice   `json:"voice,omitempty"`
	// NoReplace drops Track if the player already has one.
	NoReplace bool `json:"-"`
}

// TrackUpdate starts a track or, if Encoded is nil, stops the current one.
type TrackUpdate struct {
	Encoded  *string  `json:"encoded"`
	UserData UserData `json:"userData,omitzero"`
	// Keep leaves the current track as it is, and replaces its UserData alone.
	Keep bool `json:"-"`
}

// MarshalJSON leaves out Encoded, which would be null, for an update that keeps the track.
func (t TrackUpdate) MarshalJSON() ([]byte, error) {
	if t.Keep {
		return json.Marshal(map[string]UserData{"userData": t.UserData})
	}
	type fields TrackUpdate
	return json.Marshal(fields(t))
}

// Session calls the routes of one session. The node answers 404 to all of them
// while the session's socket is closed.
type Session struct {
	client *Client
	id     string
}

// Session returns the routes of the session with an id.
func (c *Client) Session(id string) Session { return Session{c, id} }

// ID returns the session's id, which is a secret.
func (s Session) ID() string { return s.id }

func (s Session) path() string               { return "/v4/sessions/" + s.id }
func (s Session) player(guild string) string { return s.path() + "/players/" + guild }

// AllowResuming keeps the session's players going for a time after its socket closes.
func (s Session) AllowResuming(ctx context.Context, timeout time.Duration) error {
	body := map[string]any{"resuming": true, "timeout": int(timeout.Seconds())}
	return s.client.do(ctx, call{method: http.MethodPatch, path: s.path(), body: body})
}

// Players lists the session's players.
func (s Session) Players(ctx context.Context) ([]Player, error) {
	return get[[]Player](ctx, s.client, s.path()+"/players")
}

// Player returns a guild's player, or nil if the session has none.
func (s Session) Player(ctx context.Context, guild string) (*Player, error) {
	player, err := get[*Player](ctx, s.client, s.player(guild))
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.Message == "Player not found" {
		return nil, nil
	}
	return player, err
}

// Update changes a guild's player, creating it if need be. The events that it
// causes can arrive before it returns.
func (s Session) Update(ctx context.Context, guild string, update Update) error {
	request := call{method: http.MethodPatch, path: s.player(guild), body: &update}
	if update.NoReplace {
		request.path += "?noReplace=true"
	}
	if update.Voice != nil {
		request.timeout = voiceTimeout
	}
	return s.client.do(ctx, request)
}

// Destroy removes a guild's player, if there is one.
func (s Session) Destroy(ctx context.Context, guild string) error {
	return s.client.do(ctx, call{method: http.MethodDelete, path: s.player(guild)})
}
