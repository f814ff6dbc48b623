package remote

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"segue/internal/sources/library"
	"segue/internal/sources/spelling"
)

// parallel is how many requests one step of a search has under way.
const parallel = 4

// Song is a song with its path on the server, which must not leave the library.
type Song struct {
	library.Song
	Path string
}

// Songs drops the paths.
func Songs(songs []Song) []library.Song {
	plain := make([]library.Song, len(songs))
	for i, song := range songs {
		plain[i] = song.Song
	}
	return plain
}

// Named returns the items that a query finds, best first, or with no query all by name.
func Named[T any](items []T, query string, name func(T) string) []T {
	typed := spelling.Split(query)
	items = slices.DeleteFunc(items, func(item T) bool { return !spelling.Split(name(item)).FindsAll(typed) })
	sortBy(items, func(item T) string { return spelling.Fold(name(item)) })
	if len(typed) > 0 {
		rank(items, typed, name)
	}
	return items
}

// GenreNames sorts genres, and drops repeats and blanks.
func GenreNames(genres []string) []string {
	genres = slices.DeleteFunc(genres, func(genre string) bool { return strings.TrimSpace(genre) == "" })
	sortBy(genres, spelling.Fold)
	return slices.Compact(genres)
}

// SortSongs puts an album's songs in the order of discs and tracks. One without a disc is on the first.
func SortSongs(songs []Song) {
	slices.SortStableFunc(songs, func(a, b Song) int {
		return cmp.Or(cmp.Compare(max(a.Disc, 1), max(b.Disc, 1)), cmp.Compare(a.Number, b.Number))
	})
}

// SortAlbums puts the oldest album first.
func SortAlbums(albums []library.Album) {
	slices.SortStableFunc(albums, func(a, b library.Album) int {
		return cmp.Or(cmp.Compare(a.Year, b.Year), cmp.Compare(spelling.Fold(a.Name), spelling.Fold(b.Name)))
	})
}

// Distinct keeps the first of the songs that have one id.
func Distinct(songs []Song) []Song { return library.Distinct(songs, songID) }

func songID(s Song) string               { return s.ID }
func songTitle(s Song) string            { return s.Title }
func albumID(a library.Album) string     { return a.ID }
func albumName(a library.Album) string   { return a.Name }
func artistID(a library.Artist) string   { return a.ID }
func artistName(a library.Artist) string { return a.Name }

func keep[T any](items []T, wanted func(T) bool) (kept []T) {
	for _, item := range items {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func first[T any](items []T, count int) []T { return library.Cut(items, library.Page{Limit: count}) }

func rank[T any](items []T, query spelling.Words, name func(T) string) {
	sortBy(items, func(item T) int { return -spelling.Closeness(query, spelling.Split(name(item))) })
}

// sortBy is a stable sort that works out each key once.
func sortBy[T any, K cmp.Ordered](items []T, key func(T) K) {
	type keyed struct {
		item T
		key  K
	}
	all := make([]keyed, len(items))
	for i, item := range items {
		all[i] = keyed{item, key(item)}
	}
	slices.SortStableFunc(all, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	for i := range all {
		items[i] = all[i].item
	}
}

// gather asks about several things at once, and joins the answers in their order.
// A thing that has gone since it was listed adds nothing.
func gather[In, Out any](ctx context.Context, things []In, ask func(context.Context, In) ([]Out, error)) ([]Out, error) {
	answers := make([][]Out, len(things))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallel)
	for i, thing := range things {
		group.Go(func() (err error) {
			answers[i], err = ask(ctx, thing)
			if errors.Is(err, library.ErrNotFound) {
				return nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(answers...), nil
}
