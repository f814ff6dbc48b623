package resolve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"segue/internal/sources/catalog"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// findItem is [Resolver.resolveItem] with the library before the other sources,
// except that an item's own link comes first.
func (r *Resolver) findItem(ctx context.Context, item tracklist.Item, load linkLoader, search librarySearch) (Result, error) {
	switch {
	case item.Problem != nil && !errors.Is(item.Problem, tracklist.ErrLocalFile):
		return Result{}, item.Problem
	case item.Source != "":
		return r.resolveItem(ctx, item, load)
	case item.Link != "" && item.Problem == nil:
		return r.resolveItem(ctx, item, orFromLibrary(load, item, search))
	}
	if tracks := search.promptly(ctx, songOf(item)); len(tracks) > 0 {
		return Result{Tracks: tracks[:1]}, nil
	}
	result, err := Result{}, item.Problem
	if err == nil {
		result, err = r.resolveItem(ctx, item, load)
	}
	if err == nil {
		return result, nil
	}
	if tracks := search.asLastResort(ctx, songOf(item)); len(tracks) > 0 {
		return Result{Tracks: tracks[:1]}, nil
	}
	if missed := search.missed(); len(missed) > 0 && item.Problem != nil {
		err = missed[0] // only a library could have had the file
	}
	return result, err
}

// orFromLibrary returns a loader that takes the library's copy for a link that gives no track.
func orFromLibrary(load linkLoader, item tracklist.Item, search librarySearch) linkLoader {
	if item.Artist == "" && !strings.Contains(item.Title, " - ") { // a name alone may be a station's or a video's
		return load
	}
	return func(ctx context.Context, link string) (Result, error) {
		result, err := load(ctx, link)
		if err == nil {
			return result, nil
		}
		if tracks := search.promptly(ctx, songOf(item)); len(tracks) > 0 {
			return Result{Tracks: tracks[:1], ByName: 1}, nil
		}
		return result, err
	}
}

// songOf seeks an item by its path, and then by its names. The likeliest track is first.
func songOf(item tracklist.Item) seeker {
	return func(ctx context.Context, lookup *catalog.Lookup) []queue.Track {
		if item.Path != "" {
			if songs := lookup.AtPath(ctx, item.Path); len(songs) > 0 {
				return catalog.TracksOf(songs)
			}
		}
		for _, query := range queriesFor(item) {
			found := matching(query)(ctx, lookup)
			slices.SortStableFunc(found, func(a, b queue.Track) int { return compareLikeness(item, a, b) })
			// A file's names are no slips of a person's: they are those of another song.
			near, _ := byDistance(query, found)
			if len(near) > 0 && (distanceTo(query, near[0]) < withSlip || item.Artist == "" && item.Duration == 0) {
				return near
			}
		}
		return nil
	}
}

// queriesFor returns the searches for an item, the fullest first.
func queriesFor(item tracklist.Item) []string {
	if item.Title == "" || len(item.Artist)+len(item.Title) > MaxQuery {
		return nil
	}
	if item.Artist == "" { // the title may be "Artist - Title"
		return []string{item.Title}
	}
	var queries []string
	for _, title := range slices.Compact([]string{item.Title, mainTitle(item.Title)}) {
		for _, artist := range searchedArtists(item) {
			queries = append(queries, artist+" "+title)
		}
	}
	return queries
}

// compareLikeness tells copies of a song apart by the item's album and length.
func compareLikeness(item tracklist.Item, a, b queue.Track) int {
	otherAlbum := func(track queue.Track) int {
		if item.Album == "" || strings.EqualFold(item.Album, track.Album) {
			return 0
		}
		return 1
	}
	if order := cmp.Compare(otherAlbum(a), otherAlbum(b)); order != 0 || item.Duration == 0 {
		return order
	}
	return cmp.Compare((a.Length.Duration() - item.Duration).Abs(), (b.Length.Duration() - item.Duration).Abs())
}
