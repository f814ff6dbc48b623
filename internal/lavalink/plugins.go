package lavalink

import (
	"context"
	"net/http"
	"net/url"
)

// The names under which plugins appear in [Info].
const (
	YouTubePlugin      = "youtube-plugin"
	LavaSrcPlugin      = "lavasrc-plugin"
	LyricsPlugin       = "lavalyrics-plugin"
	SponsorBlockPlugin = "sponsorblock-plugin"
)

// Lyrics are a track's words, as plain text, as timed lines, or both.
type Lyrics struct {
	SourceName string       `json:"sourceName"`
	Provider   string       `json:"provider"`
	Text       string       `json:"text"`
	Lines      []LyricsLine `json:"lines"`
}

// LyricsLine is a line and its start, in milliseconds.
type LyricsLine struct {
	Timestamp int64  `json:"timestamp"`
	Line      string `json:"line"`
}

// Lyrics returns a track's lyrics, or nil if none are found. It needs [LyricsPlugin].
func (c *Client) Lyrics(ctx context.Context, encoded string) (lyrics *Lyrics, err error) {
	path := "/v4/lyrics?skipTrackSource=false&track=" + url.QueryEscape(encoded)
	err = c.do(ctx, call{method: http.MethodGet, path: path, into: &lyrics, timeout: loadTimeout})
	return lyrics, err
}

// SkipSegments sets the SponsorBlock categories that a player skips, from its
// next track on; none turns skipping off. It needs [SponsorBlockPlugin], which
// forgets them when the session resumes.
func (s Session) SkipSegments(ctx context.Context, guild string, categories []string) error {
	request := call{method: http.MethodDelete, path: s.player(guild) + "/sponsorblock/categories"}
	if len(categories) > 0 {
		request.method, request.body = http.MethodPut, categories
	}
	return s.client.do(ctx, request)
}
