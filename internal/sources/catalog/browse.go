package catalog

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"segue/internal/sources/library"
)

// Songs searches every library. Like the other lists, it fails only if no library
// answers, and then with a [*DownError] or [ErrNoLibrary].
func (c *Catalog) Songs(ctx context.Context, query string, page library.Page) (Listing[library.Song], error) {
	return search(ctx, c, query, page, library.Library.Songs, (*member).song, func(song library.Song) string { return song.Title })
}

// Albums searches every library, or with no query lists all by name.
func (c *Catalog) Albums(ctx context.Context, query string, page library.Page) (Listing[library.Album], error) {
	return search(ctx, c, query, page, library.Library.Albums, (*member).album, func(album library.Album) string { return album.Name })
}

// Artists searches every library, or with no query lists all by name.
func (c *Catalog) Artists(ctx context.Context, query string, page library.Page) (Listing[library.Artist], error) {
	return search(ctx, c, query, page, library.Library.Artists, (*member).artist, func(artist library.Artist) string { return artist.Name })
}

// Playlists searches every library, or with no query lists all by name.
func (c *Catalog) Playlists(ctx context.Context, query string, page library.Page) (Listing[library.Playlist], error) {
	return search(ctx, c, query, page, library.Library.Playlists, (*member).playlist, func(list library.Playlist) string { return list.Name })
}

func search[T any](
	ctx context.Context, c *Catalog, query string, page library.Page,
	find func(library.Library, context.Context, string, library.Page) ([]T, error), qualify func(*member, T) T, nameOf func(T) string,
) (Listing[T], error) {
	if c.Empty() {
		return Listing[T]{}, ErrNoLibrary
	}
	page.Offset = max(0, page.Offset)
	asked := page
	if len(c.members) > 1 { // any of them may have all of the page
		asked = library.Page{Limit: page.Offset + page.Limit}
	}
	lists, missed := gather(ctx, c.members, func(ctx context.Context, m *member) ([]T, error) {
		items, err := find(m.Library, ctx, query, asked)
		return mapped(items, func(item T) T { return qualify(m, item) }), err
	})
	if len(missed) == len(c.members) {
		return Listing[T]{Missed: missed}, missed[0]
	}
	all := interleave(lists)
	if query == "" {
		all = mergeByName(lists, nameOf)
	}
	all = all[min(len(all), page.Offset-asked.Offset):]
	if page.Limit > 0 {
		all = all[:min(len(all), page.Limit)]
	}
	return Listing[T]{Items: all, Missed: missed}, nil
}

// mergeByName keeps each list's own order, since servers sort in their own ways,
// and sorting afresh would put an item on two pages or on none.
func mergeByName[T any](lists [][]T, nameOf func(T) string) []T {
	var all []T
	for {
		first := -1
		for i, items := range lists {
			if len(items) > 0 && (first < 0 || fold(nameOf(items[0])) < fold(nameOf(lists[first][0]))) {
				first = i
			}
		}
		if first < 0 {
			return all
		}
		all, lists[first] = append(all, lists[first][0]), lists[first][1:]
	}
}

// Random returns up to count songs, of one genre unless that is empty.
func (c *Catalog) Random(ctx context.Context, count int, genre string) (Listing[library.Song], error) {
	found, err := list(ctx, c, func(ctx context.Context, m *member) ([]library.Song, error) {
		songs, err := m.Random(ctx, count, genre)
		return mapped(songs, m.song), err
	})
	found.Items = library.Cut(library.Shuffled(found.Items), library.Page{Limit: count})
	return found, err
}

// Genres returns each genre once, by name.
func (c *Catalog) Genres(ctx context.Context) (Listing[string], error) {
	found, err := list(ctx, c, func(ctx context.Context, m *member) ([]string, error) { return m.Genres(ctx) })
	slices.SortStableFunc(found.Items, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	found.Items = slices.CompactFunc(found.Items, strings.EqualFold)
	return found, err
}

// open asks the library that an id names for a thing and its parts.
func open[Whole, Part any](
	ctx context.Context, c *Catalog, id string, get func(library.Library, context.Context, string) (Whole, []Part, error),
	qualifyWhole func(*member, Whole) Whole, qualifyPart func(*member, Part) Part,
) (whole Whole, parts []Part, err error) {
	m, own, err := c.owner(id)
	if err != nil {
		return whole, nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, answerLimit)
	defer cancel()
	whole, parts, err = get(m.Library, ctx, own)
	return qualifyWhole(m, whole), mapped(parts, func(part Part) Part { return qualifyPart(m, part) }), m.fault(err)
}

// Album returns an album's songs in the order of discs and tracks. Like all that
// take an id, it fails with [library.ErrNotFound], a [*DownError] or [ErrNoLibrary].
func (c *Catalog) Album(ctx context.Context, id string) (library.Album, []library.Song, error) {
	return open(ctx, c, id, library.Library.Album, (*member).album, (*member).song)
}

// Artist returns an artist's albums, oldest first.
func (c *Catalog) Artist(ctx context.Context, id string) (library.Artist, []library.Album, error) {
	return open(ctx, c, id, library.Library.Artist, (*member).artist, (*member).album)
}

// Playlist returns the songs of a playlist that a library keeps.
func (c *Catalog) Playlist(ctx context.Context, id string) (library.Playlist, []library.Song, error) {
	return open(ctx, c, id, library.Library.Playlist, (*member).playlist, (*member).song)
}

// ArtistSongs returns the songs of all of an artist's albums, in order.
func (c *Catalog) ArtistSongs(ctx context.Context, id string) (library.Artist, []library.Song, error) {
	const albumsAtOnce = 4
	artist, albums, err := c.Artist(ctx, id)
	if err != nil {
		return artist, nil, err
	}
	songs := make([][]library.Song, len(albums))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(albumsAtOnce)
	for i, album := range albums {
		group.Go(func() (err error) {
			_, songs[i], err = c.Album(ctx, album.ID)
			return err
		})
	}
	err = group.Wait()
	return artist, slices.Concat(songs...), err
}

// Song returns the song that has an id now. For a stored track, use [Catalog.Find].
func (c *Catalog) Song(ctx context.Context, id string) (library.Song, error) {
	m, own, err := c.owner(id)
	if err != nil {
		return library.Song{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, answerLimit)
	defer cancel()
	song, err := m.Song(ctx, own)
	return m.song(song), m.fault(err)
}

// Cover opens an image, about size pixels wide if its library can scale it.
func (c *Catalog) Cover(ctx context.Context, coverID string, size int) (library.Image, error) {
	m, own, err := c.owner(coverID)
	if err != nil {
		return library.Image{}, err
	}
	image, err := m.Cover(ctx, own, size)
	return image, m.fault(err)
}

// Audio opens a song's bytes from an offset.
func (c *Catalog) Audio(ctx context.Context, songID string, offset int64) (library.Audio, error) {
	m, own, err := c.owner(songID)
	if err != nil {
		return library.Audio{}, err
	}
	audio, err := m.Audio(ctx, own, offset)
	return audio, m.fault(err)
}
