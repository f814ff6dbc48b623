package web

import (
	"segue/internal/lavalink"
	"segue/internal/web/wire"
)

type lyricsRequest struct {
	Query string `json:"query,omitempty" doc:"A song other than the current one."`
}

type lyrics struct {
	Track       wire.Track   `json:"track"`
	Provider    string       `json:"provider"`
	FromLibrary bool         `json:"from_library,omitempty" doc:"They are from the host's library, and the provider says so in English."`
	Timed       bool         `json:"timed"`
	Lines       []lyricsLine `json:"lines"`
}

type lyricsLine struct {
	At   int64  `json:"position_ms" doc:"0 unless the lyrics are timed."`
	Text string `json:"text"`
}

func getLyrics(c *call, in lyricsRequest) (lyrics, error) {
	found, err := c.actions.Lyrics(c.ctx, c.guild, in.Query)
	if err != nil {
		return lyrics{}, err
	}
	lines := wire.Each(found.Lines, func(line lavalink.LyricsLine) lyricsLine { return lyricsLine{line.Timestamp, line.Line} })
	provider := found.Provider
	if found.FromLibrary {
		provider = "the host's library"
	}
	return lyrics{Track: wire.TrackOf(&found.Track), Provider: provider, FromLibrary: found.FromLibrary, Timed: found.Timed, Lines: lines}, nil
}
