package actions

import (
	"context"
	"errors"
	"strings"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/media"
	"segue/queue"
)

// ErrNoLyrics means that no provider has lyrics for a track.
var ErrNoLyrics = errors.New("no lyrics were found")

// Lyrics are a track's words.
type Lyrics struct {
	Track queue.Track
	// Provider is a node's name for where they are from, unless they are FromLibrary.
	Provider    string
	FromLibrary bool
	Lines       []lavalink.LyricsLine
	Timed       bool
	// Current is the index of the line being sung, or -1.
	Current int
}

// Lyrics returns the words of the best match for a query, or of what is
// playing. They are the library's if it has them, and otherwise a node's.
func (s *Service) Lyrics(ctx context.Context, guild queue.GuildID, query string) (*Lyrics, error) {
	_, noNode := s.nodeWith(lavalink.LyricsPlugin)
	if noNode != nil && s.Library.Empty() {
		return nil, noNode
	}
	view, err := s.Players.View(ctx, guild)
	if err != nil {
		return nil, err
	}
	lyrics, playing := &Lyrics{Current: -1}, view.Player.Current.Entry
	switch {
	case query != "":
		found, err := namingMissed(s.Resolver.Resolve(ctx, query, ""))
		if err != nil {
			return nil, err
		}
		lyrics.Track = found.Tracks[0]
	case playing == nil:
		return nil, queue.ErrNothingPlaying
	case view.Song != "":
		lyrics.Track, err = s.recordingOf(ctx, view.Song)
		if err != nil {
			return nil, err
		}
	default:
		lyrics.Track = playing.Track
	}
	if err := s.findWords(ctx, lyrics); err != nil {
		return nil, err
	}
	if query == "" && view.Song != "" {
		lyrics.dropTiming()
	}
	if lyrics.Timed && playing != nil && playing.Track.Key() == lyrics.Track.Key() {
		lyrics.markCurrent(view.Position(time.Now()))
	}
	return lyrics, nil
}

// findWords asks the library, and then a node. A failure names a library that gave no answer.
func (s *Service) findWords(ctx context.Context, lyrics *Lyrics) error {
	libraryErr := lyrics.read(ctx, s.Library)
	if libraryErr == nil {
		return nil
	}
	node, err := s.nodeWith(lavalink.LyricsPlugin)
	switch {
	case err == nil:
		err = lyrics.fetch(ctx, node)
	case lyrics.Track.Source == catalog.Source: // a host with a library may want no plugin
		err = ErrNoLyrics
	}
	if down, missed := errors.AsType[*catalog.DownError](libraryErr); missed && err != nil {
		return &MissedError{err, []*catalog.DownError{down}}
	}
	return err
}

func (l *Lyrics) markCurrent(position queue.Millis) {
	for i, line := range l.Lines {
		if queue.Millis(line.Timestamp) <= position {
			l.Current = i
		}
	}
}

// read takes the words from the library: a track's own, or those of its copy of another source's.
func (l *Lyrics) read(ctx context.Context, from *catalog.Catalog) error {
	track := l.Track
	if track.Source != catalog.Source {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, catalog.Patience)
		defer cancel()
		song, err := from.Find(ctx, library.Song{Title: track.Title, Artist: track.Author, Length: track.Length.Duration()})
		if err != nil {
			return err
		}
		track = catalog.TrackOf(song)
	}
	found, err := from.Lyrics(ctx, &track)
	if errors.Is(err, library.ErrNotFound) || err == nil && len(found.Lines) == 0 {
		return ErrNoLyrics
	}
	if err != nil {
		return err
	}
	l.FromLibrary, l.Timed = true, found.Timed
	for _, line := range found.Lines {
		l.Lines = append(l.Lines, lavalink.LyricsLine{Timestamp: line.Start.Milliseconds(), Line: line.Text})
	}
	return nil
}

func (l *Lyrics) fetch(ctx context.Context, node *lavalink.Node) error {
	found, err := node.Lyrics(ctx, media.Described(&l.Track))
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
