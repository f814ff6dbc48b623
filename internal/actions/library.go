package actions

import (
	"context"
	"strings"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// MaxLibraryPage is the most that one page of the library holds.
const MaxLibraryPage = 500

// CollectionKind says what a [Collection] is.
type CollectionKind string

// The kinds.
const (
	LibraryAlbum    CollectionKind = "album"
	LibraryArtist   CollectionKind = "artist"
	LibraryPlaylist CollectionKind = "playlist"
)

// CollectionKinds returns every kind.
func CollectionKinds() []CollectionKind {
	return []CollectionKind{LibraryAlbum, LibraryArtist, LibraryPlaylist}
}

func (k CollectionKind) unknown() error {
	return &queue.ChoiceError{Name: "kind", Given: string(k), Choices: []string{string(LibraryAlbum), string(LibraryArtist), string(LibraryPlaylist)}}
}

// Collection is an album, an artist or a playlist of the host's library. What is unknown, or not of its kind, is zero.
type Collection struct {
	Kind                 CollectionKind
	ID, Name, Artist     string
	Year, Tracks, Albums int
	// Cover is an id for [Service.Cover].
	Cover string
}

func fromAlbum(album library.Album) Collection {
	return Collection{
		Kind: LibraryAlbum, ID: album.ID, Name: album.Name, Artist: album.Artist, Year: album.Year, Tracks: album.SongCount, Cover: album.CoverID,
	}
}

func fromArtist(artist library.Artist) Collection {
	return Collection{Kind: LibraryArtist, ID: artist.ID, Name: artist.Name, Albums: artist.AlbumCount, Cover: artist.CoverID}
}

func fromPlaylist(playlist library.Playlist) Collection {
	return Collection{Kind: LibraryPlaylist, ID: playlist.ID, Name: playlist.Name, Tracks: playlist.SongCount, Cover: playlist.CoverID}
}

// LibraryPage is a part of one of the library's lists.
type LibraryPage[T any] struct {
	Items []T
	// More says that another page follows.
	More bool
	// Missed holds each library that gave no answer.
	Missed []*catalog.DownError
}

// Collections searches the library for one kind, or with no query lists all of it by name.
func (s *Service) Collections(ctx context.Context, kind CollectionKind, query string, page library.Page) (LibraryPage[Collection], error) {
	switch kind {
	case LibraryAlbum:
		return searchLibrary(ctx, s.Library.Albums, query, page, fromAlbum)
	case LibraryArtist:
		return searchLibrary(ctx, s.Library.Artists, query, page, fromArtist)
	case LibraryPlaylist:
		return searchLibrary(ctx, s.Library.Playlists, query, page, fromPlaylist)
	}
	return LibraryPage[Collection]{}, kind.unknown()
}

// LibrarySongs searches the library's songs.
func (s *Service) LibrarySongs(ctx context.Context, query string, page library.Page) (LibraryPage[queue.Track], error) {
	if strings.TrimSpace(query) == "" {
		return LibraryPage[queue.Track]{}, resolve.ErrEmptyQuery
	}
	return searchLibrary(ctx, s.Library.Songs, query, page, catalog.TrackOf)
}

func searchLibrary[From, To any](
	ctx context.Context, search func(context.Context, string, library.Page) (catalog.Listing[From], error),
	query string, page library.Page, convert func(From) To,
) (LibraryPage[To], error) {
	if len(query) > resolve.MaxQuery {
		return LibraryPage[To]{}, resolve.ErrLongQuery
	}
	if err := checkPage(page); err != nil {
		return LibraryPage[To]{}, err
	}
	// No library gives a total, so one item beyond the page shows whether there is more.
	found, err := search(ctx, strings.TrimSpace(query), library.Page{Offset: page.Offset, Limit: page.Limit + 1})
	result := pageOf(found.Items, library.Page{Limit: page.Limit}, convert)
	result.Missed = found.Missed
	return result, err
}

func checkPage(page library.Page) error {
	if page.Limit < 1 || page.Limit > MaxLibraryPage {
		return &queue.RangeError{Name: "limit", Min: 1, Max: MaxLibraryPage}
	}
	return nil
}

func pageOf[From, To any](all []From, page library.Page, convert func(From) To) LibraryPage[To] {
	result := LibraryPage[To]{More: len(all)-page.Offset > page.Limit}
	for _, item := range library.Cut(all, page) {
		result.Items = append(result.Items, convert(item))
	}
	return result
}

// CollectionTracks returns a collection, and a page of its tracks in their order.
func (s *Service) CollectionTracks(ctx context.Context, kind CollectionKind, id string, page library.Page) (Collection, LibraryPage[queue.Track], error) {
	if err := checkPage(page); err != nil {
		return Collection{}, LibraryPage[queue.Track]{}, err
	}
	collection, songs, err := s.openCollection(ctx, kind, id)
	return collection, pageOf(songs, page, catalog.TrackOf), err
}

func (s *Service) openCollection(ctx context.Context, kind CollectionKind, id string) (Collection, []library.Song, error) {
	switch kind {
	case LibraryAlbum:
		album, songs, err := s.Library.Album(ctx, id)
		return fromAlbum(album), songs, err
	case LibraryArtist:
		artist, songs, err := s.Library.ArtistSongs(ctx, id)
		return fromArtist(artist), songs, err
	case LibraryPlaylist:
		playlist, songs, err := s.Library.Playlist(ctx, id)
		return fromPlaylist(playlist), songs, err
	}
	return Collection{}, nil, kind.unknown()
}

// ArtistAlbums returns an artist, and a page of their albums from the oldest on.
func (s *Service) ArtistAlbums(ctx context.Context, id string, page library.Page) (Collection, LibraryPage[Collection], error) {
	if err := checkPage(page); err != nil {
		return Collection{}, LibraryPage[Collection]{}, err
	}
	artist, albums, err := s.Library.Artist(ctx, id)
	return fromArtist(artist), pageOf(albums, page, fromAlbum), err
}

// Genres lists the library's genres by name.
func (s *Service) Genres(ctx context.Context) (catalog.Listing[string], error) {
	return s.Library.Genres(ctx)
}

// Cover opens a picture of the library, about size pixels wide.
func (s *Service) Cover(ctx context.Context, id string, size int) (library.Image, error) {
	return s.Library.Cover(ctx, id, size)
}
