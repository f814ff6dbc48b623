package catalog

import (
	"context"
	"slices"
	"sync"

	"segue/internal/sources/library"
)

// Lookup is the searches of one request, such as an import. A library that fails
// one is not asked again, so it delays the request once. It is safe for concurrent use.
type Lookup struct {
	mu     sync.Mutex
	asked  []*member
	missed []*DownError
}

// Lookup starts a request's searches.
func (c *Catalog) Lookup() *Lookup {
	if c.Empty() {
		return &Lookup{}
	}
	return &Lookup{asked: c.members}
}

// Songs returns the best matches of the libraries that answer before ctx ends.
func (l *Lookup) Songs(ctx context.Context, query string) []library.Song {
	return l.ask(ctx, func(ctx context.Context, m *member) ([]library.Song, error) {
		songs, err := m.Songs(ctx, query, library.Page{Limit: candidates})
		return mapped(songs, m.song), err
	})
}

// AtPath returns the song of each library that another program's playlist means by a path.
func (l *Lookup) AtPath(ctx context.Context, path string) []library.Song {
	return l.ask(ctx, func(ctx context.Context, m *member) ([]library.Song, error) {
		song, err := m.AtPath(ctx, path)
		if err != nil {
			return nil, err
		}
		return []library.Song{m.song(song)}, nil
	})
}

// Missed returns the libraries that have failed to answer so far.
func (l *Lookup) Missed() []*DownError {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.missed)
}

func (l *Lookup) ask(ctx context.Context, question question[library.Song]) []library.Song {
	l.mu.Lock()
	asked := l.asked
	l.mu.Unlock()
	if len(asked) == 0 || ctx.Err() != nil { // a library is not blamed for time that another has used up
		return nil
	}
	lists, missed := gather(ctx, asked, question)

	l.mu.Lock()
	defer l.mu.Unlock()
	for _, down := range missed {
		if i := slices.IndexFunc(l.asked, func(m *member) bool { return m.name == down.Library }); i >= 0 {
			l.asked, l.missed = slices.Concat(l.asked[:i], l.asked[i+1:]), append(l.missed, down)
		}
	}
	return interleave(lists)
}
