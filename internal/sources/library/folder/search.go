package folder

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"segue/internal/sources/library"
	"segue/internal/sources/spelling"
)

const (
	// maxMatches is how many rows one step of a search takes. They are ranked here and
	// not by FTS5, which would score each of the thousands that a common word finds.
	maxMatches = 300
	// maxWords bounds the work for one query. So many say enough.
	maxWords = 16
	// afterAll sorts after every text that begins with what it is added to.
	afterAll = "\U0010ffff"
)

// Songs is [library.Library.Songs].
func (f *Folder) Songs(ctx context.Context, query string, page library.Page) ([]library.Song, error) {
	if strings.TrimSpace(query) == "" {
		return nil, f.answered(ctx, 0, nil)
	}
	return songs.find(ctx, f, query, page)
}

// Albums is [library.Library.Albums].
func (f *Folder) Albums(ctx context.Context, query string, page library.Page) ([]library.Album, error) {
	return albums.find(ctx, f, query, page)
}

// Artists is [library.Library.Artists].
func (f *Folder) Artists(ctx context.Context, query string, page library.Page) ([]library.Artist, error) {
	return artists.find(ctx, f, query, page)
}

// Playlists is [library.Library.Playlists].
func (f *Folder) Playlists(ctx context.Context, query string, page library.Page) ([]library.Playlist, error) {
	return playlists.find(ctx, f, query, page)
}

func (t table[T]) find(ctx context.Context, f *Folder, query string, page library.Page) ([]T, error) {
	if strings.TrimSpace(query) == "" {
		found, err := t.where(ctx, f.index.db, "ORDER BY it.sort_key, it.id LIMIT ? OFFSET ?", max(page.Limit, 0), max(page.Offset, 0))
		return found, f.answered(ctx, len(found), err)
	}
	typed := spelling.Split(query)
	s := &search{from: f.index.db, table: t.name, typed: typed[:min(len(typed), maxWords)]}
	rows, err := s.run(ctx)
	if err != nil || len(rows) == 0 {
		return nil, f.answered(ctx, 0, err)
	}
	found, err := t.listed(ctx, f.index.db, "row", asJSON(library.Cut(rows, page)))
	return found, f.answered(ctx, len(rows), err)
}

func asJSON[T int64 | string](values []T) string {
	array, _ := json.Marshal(append([]T{}, values...)) // numbers and strings always marshal
	return string(array)
}

// search is one query of one table.
type search struct {
	from  querier
	table string
	typed spelling.Words
	// corrections are words that typed ones may have been meant for.
	corrections spelling.Words
	// matches are in the order in which they were found, which decides between equals.
	matches []match
}

type match struct {
	row            int64
	sortKey, terms string
	closeness      int
}

// run returns the rows that match, best first. Each step is looser than the one before.
func (s *search) run(ctx context.Context) ([]int64, error) {
	if len(s.typed) == 0 {
		return nil, nil
	}
	err := s.matchAll(ctx, quoted)
	if err == nil && len(s.matches) < maxMatches {
		err = s.matchAll(ctx, func(word string) string { return quoted(word) + "*" })
	}
	if err == nil && len(s.matches) >= maxMatches {
		err = s.matchNames(ctx)
	}
	if err == nil && len(s.matches) == 0 {
		err = s.matchSlips(ctx)
	}
	return s.ranked(), err
}

// quoted is safe in an FTS5 expression, since a phrase has no signs.
func quoted(word string) string { return `"` + phraseOf(word) + `"` }

func (s *search) matchAll(ctx context.Context, expressionOf func(word string) string) error {
	var expressions []string
	for _, word := range s.typed {
		expressions = append(expressions, expressionOf(word))
	}
	return s.match(ctx, expressions)
}

func (s *search) match(ctx context.Context, expressions []string) error {
	fullText := s.table + "_search"
	found, err := s.read(ctx, "row IN (SELECT rowid FROM "+fullText+" WHERE "+fullText+" MATCH ? LIMIT ?)", strings.Join(expressions, " AND "), maxMatches)
	s.matches = append(s.matches, found...)
	return err
}

// matchNames adds the likeliest rows, which may have been left out of too many:
// those whose name is at one end of the query, or begins with it.
func (s *search) matchNames(ctx context.Context) error {
	const limit = maxMatches / 3
	var ends []string
	for i := 1; i < len(s.typed); i++ {
		ends = append(ends, strings.Join(s.typed[:i], " "), strings.Join(s.typed[i:], " "))
	}
	atEnd, err := s.read(ctx, "sort_key IN (SELECT value FROM json_each(?)) LIMIT ?", asJSON(ends), maxMatches)
	if err != nil {
		return err
	}
	tokens := spelling.Words(strings.Fields(termsOf(s.typed...)))
	atEnd = slices.DeleteFunc(atEnd, func(m match) bool { return !spelling.Words(strings.Fields(m.terms)).FindsAll(tokens) })
	whole := strings.Join(s.typed, " ")
	beginning, err := s.read(ctx, "sort_key >= ? AND sort_key < ? ORDER BY sort_key LIMIT ?", whole, whole+afterAll, limit)
	s.matches = slices.Concat(beginning, atEnd, s.matches)
	return err
}

func (s *search) read(ctx context.Context, conditions string, arguments ...any) ([]match, error) {
	fieldsOf := func(m *match) []any { return []any{&m.row, &m.sortKey, &m.terms} }
	return collect(ctx, s.from, fieldsOf, "SELECT row, sort_key, terms FROM "+s.table+" WHERE "+conditions, arguments...)
}

func (s *search) ranked() (rows []int64) {
	meant, seen := slices.Concat(s.typed, s.corrections), map[int64]bool{}
	for i := range s.matches {
		s.matches[i].closeness = spelling.Closeness(meant, strings.Fields(s.matches[i].sortKey))
	}
	slices.SortStableFunc(s.matches, func(a, b match) int { return cmp.Compare(b.closeness, a.closeness) })
	for _, m := range s.matches {
		if !seen[m.row] {
			rows, seen[m.row] = append(rows, m.row), true
		}
	}
	return rows[:min(len(rows), maxMatches)]
}
