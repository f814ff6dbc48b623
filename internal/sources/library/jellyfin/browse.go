package jellyfin

import (
	"context"
	"net/url"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// maxRandom keeps an answer to a few megabytes.
const maxRandom = 1000

func (l *Library) items(ctx context.Context, itemType, fields string, filter url.Values) (gjson.Result, error) {
	filter.Set("includeItemTypes", itemType)
	filter.Set("fields", fields)
	filter.Set("recursive", "true")
	filter.Set("enableTotalRecordCount", "false")
	return l.get(ctx, "/Items", filter)
}

func (l *Library) songs(ctx context.Context, filter url.Values) ([]remote.Song, error) {
	answer, err := l.items(ctx, typeSong, songFields, filter)
	return readList(answer, typeSong, readSong), err
}

func (l *Library) albums(ctx context.Context, filter url.Values) ([]library.Album, error) {
	answer, err := l.items(ctx, typeAlbum, listFields, filter)
	return readList(answer, typeAlbum, readAlbum), err
}

func (l *Library) artists(ctx context.Context, filter url.Values) ([]library.Artist, error) {
	filter.Set("includeItemTypes", typeAlbum) // without it, albums are not counted
	answer, err := l.get(ctx, "/Artists/AlbumArtists", filter)
	return readList(answer, typeArtist, readArtist), err
}

func (l *Library) songsOn(ctx context.Context, albumID string) ([]remote.Song, error) {
	songs, err := l.songs(ctx, url.Values{"parentId": {albumID}, "sortBy": {"SortName"}})
	remote.SortSongs(songs)
	return songs, err
}

func (l *Library) albumsBy(ctx context.Context, artistID string) ([]library.Album, error) {
	albums, err := l.albums(ctx, url.Values{"artistIds": {artistID}})
	remote.SortAlbums(albums)
	return albums, err
}

func (l *Library) index() remote.Index {
	return remote.Index{
		SongsNamed: lookup(l.songs), AlbumsNamed: lookup(l.albums), ArtistsNamed: lookup(l.artists),
		SongsOn: l.songsOn, AlbumsBy: l.albumsBy,
	}
}

func lookup[T any](list func(context.Context, url.Values) ([]T, error)) remote.Lookup[T] {
	return func(ctx context.Context, text string, limit int) ([]T, error) {
		return list(ctx, url.Values{"searchTerm": {text}, "limit": {strconv.Itoa(limit)}})
	}
}

func byName[T any](ctx context.Context, list func(context.Context, url.Values) ([]T, error), page library.Page) ([]T, error) {
	if page.Limit <= 0 {
		return nil, nil // to Jellyfin, that is no limit
	}
	return list(ctx, url.Values{"sortBy": {"SortName"}, "startIndex": {strconv.Itoa(max(page.Offset, 0))}, "limit": {strconv.Itoa(page.Limit)}})
}

// Songs implements [library.Library].
func (l *Library) Songs(ctx context.Context, query string, page library.Page) ([]library.Song, error) {
	return l.index().Songs(ctx, query, page)
}

// Albums implements [library.Library].
func (l *Library) Albums(ctx context.Context, query string, page library.Page) ([]library.Album, error) {
	if strings.TrimSpace(query) == "" {
		return byName(ctx, l.albums, page)
	}
	return l.index().Albums(ctx, query, page)
}

// Artists implements [library.Library].
func (l *Library) Artists(ctx context.Context, query string, page library.Page) ([]library.Artist, error) {
	if strings.TrimSpace(query) == "" {
		return byName(ctx, l.artists, page)
	}
	return l.index().Artists(ctx, query, page)
}

// Playlists implements [library.Library].
func (l *Library) Playlists(ctx context.Context, query string, page library.Page) ([]library.Playlist, error) {
	answer, err := l.items(ctx, typePlaylist, listFields, url.Values{})
	var playlists []library.Playlist
	for _, playlist := range answer.Get(`Items.#(MediaType!="Video")#`).Array() {
		playlists = append(playlists, readPlaylist(playlist))
	}
	return library.Cut(remote.Named(playlists, query, func(p library.Playlist) string { return p.Name }), page), err
}

// Song implements [library.Library].
func (l *Library) Song(ctx context.Context, id string) (library.Song, error) {
	song, err := l.item(ctx, id, typeSong)
	if err != nil {
		return library.Song{}, err
	}
	return readSong(song).Song, nil
}

// Album implements [library.Library].
func (l *Library) Album(ctx context.Context, id string) (library.Album, []library.Song, error) {
	item, err := l.item(ctx, id, typeAlbum)
	if err != nil {
		return library.Album{}, nil, err
	}
	songs, err := l.songsOn(ctx, id)
	album := readAlbum(item)
	album.SongCount = len(songs)
	return album, remote.Songs(songs), err
}

// Artist implements [library.Library].
func (l *Library) Artist(ctx context.Context, id string) (library.Artist, []library.Album, error) {
	item, err := l.item(ctx, id, typeArtist)
	if err != nil {
		return library.Artist{}, nil, err
	}
	albums, err := l.albumsBy(ctx, id)
	artist := readArtist(item)
	artist.AlbumCount = len(albums)
	return artist, albums, err
}

// Playlist implements [library.Library].
func (l *Library) Playlist(ctx context.Context, id string) (library.Playlist, []library.Song, error) {
	item, err := l.item(ctx, id, typePlaylist)
	if err != nil {
		return library.Playlist{}, nil, err
	}
	answer, err := l.get(ctx, "/Playlists/"+id+"/Items", url.Values{"fields": {songFields}})
	songs := readList(answer, typeSong, readSong)
	playlist := readPlaylist(item)
	playlist.SongCount = len(songs)
	return playlist, remote.Songs(songs), orNotFound(err)
}

// Random implements [library.Library].
func (l *Library) Random(ctx context.Context, count int, genre string) ([]library.Song, error) {
	if count <= 0 {
		return nil, nil
	}
	filter := url.Values{"sortBy": {"Random"}, "limit": {strconv.Itoa(min(count, maxRandom))}}
	if genre != "" {
		filter.Set("genres", genre)
	}
	songs, err := l.songs(ctx, filter)
	return remote.Songs(songs), err
}

// Genres implements [library.Library].
func (l *Library) Genres(ctx context.Context) ([]string, error) {
	answer, err := l.get(ctx, "/MusicGenres", nil)
	return remote.GenreNames(readList(answer, "MusicGenre", func(genre gjson.Result) string { return remote.Text(genre, "Name") })), err
}

// Similar implements [library.Library].
func (l *Library) Similar(ctx context.Context, songID string, count int) ([]library.Song, error) {
	return remote.Similar(ctx, l, songID, count, func(ctx context.Context) ([]remote.Song, error) {
		// A mix begins with the song itself.
		answer, err := l.get(ctx, "/Items/"+songID+"/InstantMix", url.Values{"limit": {strconv.Itoa(count + 1)}, "fields": {songFields}})
		return readList(answer, typeSong, readSong), err
	})
}

// AtPath implements [library.Library].
func (l *Library) AtPath(ctx context.Context, path string) (library.Song, error) {
	return l.index().AtPath(ctx, path)
}
