package remote

import (
	"context"
	"slices"
	"strings"

	"segue/internal/sources/library"
	"segue/internal/sources/spelling"
)

// These bound what one search costs a server.
const (
	perRequest = 100
	// maxPhrase is how many words a phrase may grow to, and maxInner how many words
	// from the middle of a query are sought by themselves.
	maxPhrase, maxInner   = 6, 2
	maxArtists, maxAlbums = 3, 24
)

// Lookup returns up to limit things whose name holds a text.
type Lookup[T any] func(ctx context.Context, text string, limit int) ([]T, error)

// Index is what a server can look up. Most servers compare a query with one name
// alone, so "artist title" finds nothing there. An Index asks them for parts of
// the query, and keeps what answers the whole of it.
type Index struct {
	SongsNamed   Lookup[Song]
	AlbumsNamed  Lookup[library.Album]
	ArtistsNamed Lookup[library.Artist]
	SongsOn      func(ctx context.Context, albumID string) ([]Song, error)
	AlbumsBy     func(ctx context.Context, artistID string) ([]library.Album, error)
	// FullText says that the server itself seeks each word in every field.
	FullText bool
}

// Songs is [library.Library.Songs].
func (x Index) Songs(ctx context.Context, query string, page library.Page) ([]library.Song, error) {
	typed := spelling.Split(query)
	if len(typed) == 0 {
		return nil, nil
	}
	answers := func(song Song) bool { return spelling.Split(song.Title, song.Artist, song.Album).FindsAll(typed) }
	songs, err := seek(ctx, x, x.SongsNamed, query)
	if err != nil {
		return nil, err
	}
	if !x.FullText {
		songs = keep(Distinct(songs), answers)
	}
	rank(songs, typed, songTitle)

	// Songs found by their album or artist follow the others, so that pages agree whether or not they were sought.
	if !x.FullText && len(songs)-page.Offset < page.Limit {
		more, err := x.songsOfNamed(ctx, query, len(songs) == 0)
		if err != nil {
			return nil, err
		}
		more = keep(more, answers)
		rank(more, typed, songTitle)
		songs = Distinct(append(songs, more...))
	}
	return Songs(library.Cut(songs, page)), nil
}

// songsOfNamed returns the songs of the albums and artists that a query finds.
// As a last resort it adds those that are only a part of the query: their song's
// title may be too common to be found, or typed without its accents.
func (x Index) songsOfNamed(ctx context.Context, query string, lastResort bool) ([]Song, error) {
	albums, err := x.albumsOfNamed(ctx, query, lastResort)
	if err != nil {
		return nil, err
	}
	return x.songsOn(ctx, first(albums, maxAlbums))
}

func (x Index) songsOn(ctx context.Context, albums []library.Album) ([]Song, error) {
	return gather(ctx, albums, func(ctx context.Context, album library.Album) ([]Song, error) { return x.SongsOn(ctx, album.ID) })
}

// albumsOfNamed returns the albums that a query finds, and then all albums of the artists
// that it finds. With orPart, a name counts too if it is only a part of the query.
func (x Index) albumsOfNamed(ctx context.Context, query string, orPart bool) ([]library.Album, error) {
	typed := spelling.Split(query)
	wanted := func(name string, others ...string) bool {
		return spelling.Split(append(others, name)...).FindsAll(typed) || orPart && typed.Spell(name)
	}
	byName := func(ctx context.Context) ([]library.Album, error) {
		albums, err := seek(ctx, x, x.AlbumsNamed, query)
		albums = keep(albums, func(album library.Album) bool { return wanted(album.Name, album.Artist) })
		rank(albums, typed, albumName)
		return albums, err
	}
	byArtist := func(ctx context.Context) ([]library.Album, error) {
		artists, err := seek(ctx, x, x.ArtistsNamed, query)
		if err != nil {
			return nil, err
		}
		artists = keep(library.Distinct(artists, artistID), func(artist library.Artist) bool { return wanted(artist.Name) })
		rank(artists, typed, artistName)
		return gather(ctx, first(artists, maxArtists), func(ctx context.Context, artist library.Artist) ([]library.Album, error) {
			return x.AlbumsBy(ctx, artist.ID)
		})
	}
	type way = func(context.Context) ([]library.Album, error)
	albums, err := gather(ctx, []way{byName, byArtist}, func(ctx context.Context, find way) ([]library.Album, error) { return find(ctx) })
	return library.Distinct(albums, albumID), err
}

// Albums is [library.Library.Albums] for a query that is not blank.
func (x Index) Albums(ctx context.Context, query string, page library.Page) ([]library.Album, error) {
	typed := spelling.Split(query)
	albums, err := x.albumsOfNamed(ctx, query, true)
	albums = keep(albums, func(album library.Album) bool { return spelling.Split(album.Name, album.Artist).FindsAll(typed) })
	rank(albums, typed, albumName)
	return library.Cut(albums, page), err
}

// Artists is [library.Library.Artists] for a query that is not blank.
func (x Index) Artists(ctx context.Context, query string, page library.Page) ([]library.Artist, error) {
	artists, err := seek(ctx, x, x.ArtistsNamed, query)
	return library.Cut(Named(library.Distinct(artists, artistID), query, artistName), page), err
}

// seek returns what any part of a query may name, perhaps with repeats.
func seek[T any](ctx context.Context, x Index, lookup Lookup[T], query string) ([]T, error) {
	chains := phrases(query)
	if x.FullText {
		chains = first(chains, 1)
	}
	return gather(ctx, chains, func(ctx context.Context, chain []string) (found []T, err error) {
		for _, phrase := range chain {
			some, err := lookup(ctx, phrase, perRequest)
			if err != nil {
				return nil, err
			}
			found = append(found, some...)
			if len(some) < perRequest {
				break // a longer phrase could find only some of these
			}
		}
		return found, nil
	})
}

// phrases returns the parts of a query to ask for, the whole first. Each chain
// grows by a word, for use when its shorter phrases find too much. A name is
// usually at one end of a query, so the chains grow from there.
func phrases(query string) (chains [][]string) {
	fields := strings.Fields(query)
	if len(fields) == 0 {
		return nil
	}
	whole := strings.Join(fields, " ")
	chains = [][]string{{whole}}
	var fromEnd, fromStart []string
	for length := 1; length < len(fields) && length <= maxPhrase; length++ {
		fromEnd = append(fromEnd, strings.Join(fields[len(fields)-length:], " "))
		fromStart = append(fromStart, strings.Join(fields[:length], " "))
	}
	chains = append(chains, trimSigns(fromEnd), trimSigns(fromStart))

	// The name may also be in the middle, or typed with other signs than it has.
	inner := keep(strings.FieldsFunc(whole, spelling.IsSeparator), func(word string) bool {
		return len(word) > 2 && !slices.ContainsFunc(chains, func(chain []string) bool { return slices.Index(chain, word) == 0 })
	})
	sortBy(inner, func(word string) int { return -len(word) })
	for _, word := range first(inner, maxInner) {
		chains = append(chains, []string{word})
	}
	return chains
}

func trimSigns(chain []string) []string {
	for i, phrase := range chain {
		chain[i] = strings.TrimFunc(phrase, spelling.IsSeparator)
	}
	return keep(slices.Compact(chain), func(phrase string) bool { return phrase != "" })
}
