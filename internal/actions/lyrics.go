package actions

import (
	"context"
	"errors"
	"strings"
	"time"

	"segue/internal/lavalink"
	"segue/queue"
)

// ErrNoLyrics means that no provider has lyrics for a track.
var ErrNoLyrics = errors.New("no lyrics were found")

// Lyrics are a track's words.
type Lyrics struct {
	Track    queue.Track
	Provider string
	Lines    []lavalink.LyricsLine
	Timed    bool
	// Current is the index of the line being sung, or -1.
	Current int
}

// Lyrics returns the words of the best match for a query, or of the current track.
func (s *Service) Lyrics(ctx context.Context, guild queue.GuildID, query string) (*Lyrics, error) {
	node, err := s.nodeWith(lavalink.LyricsPlugin)
	if err != nil {
		return nil, err
	}
	view, err := s.Players.View(ctx, guild)
	if err != nil {
		return nil, err
	}
	lyrics, playing := &Lyrics{Current: -1}, view.Player.Current.Entry
	switch {
	case query != "":
		found, err := s.Resolver.Resolve(ctx, query, "")
		if err != nil {
			return nil, err
		}
		lyrics.Track = found.Tracks[0]
	case playing == nil:
		return nil, queue.ErrNothingPlaying
	default:
		lyrics.Track = playing.Track
	}
	if err := lyrics.fetch(ctx, node); err != nil {
		return nil, err
	}
	if lyrics.Timed && playing != nil && playing.Track.Key() == lyrics.Track.Key() {
		position := view.Position(time.Now())
		for i, line := range lyrics.Lines {
			if queue.Millis(line.Timestamp) <= position {
				lyrics.Current = i
			}
		}
	}
	return lyrics, nil
}

func (l *Lyrics) fetch(ctx context.Context, node *lavalink.Node) error {
	found, err := node.Lyrics(ctx, l.Track.Encoded)
	if err != nil {
		return err
	}
	if found == nil || len(found.Lines) == 0 && strings.TrimSpace(found.Text) == "" {
		return ErrNoLyrics
	}
	l.Provider, l.Lines, l.Timed = found.Provider, found.Lines, len(found.Lines) > 0
	if !l.Timed {
		for line := range strings.Lines(strings.TrimSpace(found.Text)) {
			l.Lines = append(l.Lines, lavalink.LyricsLine{Line: strings.TrimSpace(line)})
		}
	}
	return nil
}

func (s *Service) nodeWith(plugin string) (*lavalink.Node, error) {
	err := lavalink.ErrNoNode
	for _, node := range s.Nodes.Nodes() {
		if connection := node.Connection(); connection != nil {
			if connection.Info.HasPlugin(plugin) {
				return node, nil
			}
			err = &PluginError{plugin}
		}
	}
	return nil, err
}
