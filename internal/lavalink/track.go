package lavalink

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"segue/internal/fastjson"
)

// Track is a track as a node describes it.
type Track struct {
	// Encoded changes as the track plays. Never compare two of them.
	Encoded  string    `json:"encoded"`
	Info     TrackInfo `json:"info"`
	UserData UserData  `json:"userData"`
}

// TrackInfo is a track's metadata. Times are in milliseconds.
type TrackInfo struct {
	Identifier string `json:"identifier"`
	IsSeekable bool   `json:"isSeekable"`
	Author     string `json:"author"`
	// Length is the largest int64 when it is unknown.
	Length     int64  `json:"length"`
	IsStream   bool   `json:"isStream"`
	Position   int64  `json:"position"`
	Title      string `json:"title"`
	URI        string `json:"uri"`
	ArtworkURL string `json:"artworkUrl"`
	ISRC       string `json:"isrc"`
	SourceName string `json:"sourceName"`
}

// UserData is what the node echoes in each event about a play.
type UserData struct {
	Play   string  `json:"play,omitempty"`
	Seeks  int     `json:"seeks,omitempty"`
	Adrift bool    `json:"adrift,omitempty"`
	Origin int64   `json:"origin,omitempty"`
	Speed  float64 `json:"speed,omitempty"`

	// Plan is for [SeguePlugin], which does not echo it.
	Plan *Plan `json:"segue,omitempty"`
	// Follows is the plugin's: the plays that finished, in order, since one that it did not start by itself.
	Follows []string `json:"follows,omitempty"`
	// Continued is the plugin's, at a track's end: it has started the next.
	Continued bool `json:"continued,omitempty"`
}

// Exception describes a failure to load or play.
type Exception struct {
	Message         string `json:"message"`
	Severity        string `json:"severity"`
	Cause           string `json:"cause"`
	CauseStackTrace string `json:"causeStackTrace"`
}

// Error returns every message of the chain of causes, outermost first. A failed
// load has one generic message, and its real reason only in the stack trace.
func (e *Exception) Error() string {
	messages := []string{cmp.Or(e.Message, e.Cause, "unknown failure")}
	for line := range strings.Lines(e.CauseStackTrace) {
		if cause, ok := strings.CutPrefix(strings.TrimSpace(line), "Caused by: "); ok {
			messages = append(messages, cause)
		}
	}
	if len(messages) == 1 && e.Cause != "" && !strings.Contains(e.Cause, messages[0]) {
		messages = append(messages, e.Cause)
	}
	return strings.Join(messages, "; ")
}

// LoadType says what an identifier turned out to be.
type LoadType string

// The kinds of successful load.
const (
	LoadedTrack    LoadType = "track"
	LoadedPlaylist LoadType = "playlist"
	LoadedSearch   LoadType = "search"
	LoadedNothing  LoadType = "empty"
)

// Loaded is the result of a load.
type Loaded struct {
	Type   LoadType
	Tracks []Track
	// Playlist is the name of a playlist.
	Playlist string
	List     ListInfo
}

// Load resolves an identifier. A failure at the source is an [*Exception].
func (c *Client) Load(ctx context.Context, identifier string) (Loaded, error) {
	var answer struct {
		Type LoadType        `json:"loadType"`
		Data json.RawMessage `json:"data"`
	}
	path := "/v4/loadtracks?identifier=" + url.QueryEscape(identifier)
	if err := c.do(ctx, call{method: http.MethodGet, path: path, into: &answer, timeout: loadTimeout}); err != nil {
		return Loaded{}, err
	}
	loaded := Loaded{Type: answer.Type}
	var err error
	switch answer.Type {
	case LoadedTrack:
		loaded.Tracks = make([]Track, 1)
		err = fastjson.Unmarshal(answer.Data, &loaded.Tracks[0])
	case LoadedSearch:
		err = fastjson.Unmarshal(answer.Data, &loaded.Tracks)
	case LoadedPlaylist:
		var playlist struct {
			Info       struct{ Name string }
			Tracks     []Track
			PluginInfo map[string]any
		}
		err = fastjson.Unmarshal(answer.Data, &playlist)
		loaded.Playlist, loaded.Tracks = playlist.Info.Name, playlist.Tracks
		loaded.List = listInfoOf(playlist.PluginInfo)
	case LoadedNothing:
	case "error":
		failure := &Exception{}
		err = cmp.Or(fastjson.Unmarshal(answer.Data, failure), error(failure))
	default:
		err = fmt.Errorf("%s answered with the unknown load type %q", c.Name(), answer.Type)
	}
	return loaded, err
}

// Decode returns the track in an encoded string.
func (c *Client) Decode(ctx context.Context, encoded string) (Track, error) {
	return get[Track](ctx, c, "/v4/decodetrack?encodedTrack="+url.QueryEscape(encoded))
}

// DecodeAll is [Client.Decode] for several strings in one request.
func (c *Client) DecodeAll(ctx context.Context, encoded []string) (tracks []Track, err error) {
	err = c.do(ctx, call{method: http.MethodPost, path: "/v4/decodetracks", body: encoded, into: &tracks})
	return tracks, err
}
