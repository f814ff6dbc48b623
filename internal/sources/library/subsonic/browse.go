package subsonic

import (
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// maxSize is the most that the API gives of albums or random songs at once.
const maxSize = 500

func (l *Library) index(ctx context.Context) (remote.Index, error) {
	to, err := l.connect(ctx)
	if err != nil {
		return remote.Index{}, err
	}
	return remote.Index{
		SongsNamed:   lookup(l, "song", readSong),
		AlbumsNamed:  lookup(l, "album", readAlbum),
		ArtistsNamed: lookup(l, "artist", readArtist),
		SongsOn: func(ctx context.Context, id string) ([]remote.Song, error) {
			_, songs, err := l.album(ctx, id)
			return songs, err
		},
		AlbumsBy: func(ctx context.Context, id string) ([]library.Album, error) {
			_, albums, err := l.Artist(ctx, id)
			return albums, err
		},
		FullText: to.fullText,
	}, nil
}

func lookup[T any](l *Library, kind string, read func(gjson.Result) T) remote.Lookup[T] {
	return func(ctx context.Context, text string, limit int) ([]T, error) {
		parameters := url.Values{"query": {text}, "songCount": {"0"}, "albumCount": {"0"}, "artistCount": {"0"}}
		parameters.Set(kind+"Count", strconv.Itoa(limit))
		answer, err := l.call(ctx, "search3", parameters)
		return readList(answer.Get("searchResult3."+kind), read), err
	}
}

// Songs implements [library.Library].
func (l *Library) Songs(ctx context.Context, query string, page library.Page) ([]library.Song, error) {
	index, err := l.index(ctx)
	if err != nil {
		return nil, err
	}
	return index.Songs(ctx, query, page)
}

// Albums implements [library.Library].
func (l *Library) Albums(ctx context.Context, query string, page library.Page) ([]library.Album, error) {
	if strings.TrimSpace(query) == "" {
		return l.allAlbums(ctx, page)
	}
	index, err := l.index(ctx)
	if err != nil {
		return nil, err
	}
	return index.Albums(ctx, query, page)
}

func (l *Library) allAlbums(ctx context.Context, page library.Page) (albums []library.Album, err error) {
	for len(albums) < page.Limit {
		size := min(page.Limit-len(albums), maxSize)
		answer, err := l.call(ctx, "getAlbumList2", url.Values{
			"type": {"alphabeticalByName"}, "size": {strconv.Itoa(size)}, "offset": {strconv.Itoa(max(page.Offset, 0) + len(albums))},
		})
		if err != nil {
			return nil, err
		}
		some := readList(answer.Get("albumList2.album"), readAlbum)
		albums = append(albums, some...)
		if len(some) < size {
			break
		}
	}
	return albums, nil
}

// Artists implements [library.Library].
func (l *Library) Artists(ctx context.Context, query string, page library.Page) ([]library.Artist, error) {
	if strings.TrimSpace(query) == "" {
		return l.allArtists(ctx, page)
	}
	index, err := l.index(ctx)
	if err != nil {
		return nil, err
	}
	return index.Artists(ctx, query, page)
}

func (l *Library) allArtists(ctx context.Context, page library.Page) ([]library.Artist, error) {
	answer, err := l.call(ctx, "getArtists", nil)
	var artists []library.Artist
	for _, letter := range answer.Get("artists.index").Array() {
		artists = append(artists, readList(letter.Get("artist"), readArtist)...)
	}
	return library.Cut(remote.Named(artists, "", func(a library.Artist) string { return a.Name }), page), err
}

// Playlists implements [library.Library].
func (l *Library) Playlists(ctx context.Context, query string, page library.Page) ([]library.Playlist, error) {
	answer, err := l.call(ctx, "getPlaylists", nil)
	playlists := readList(answer.Get("playlists.playlist"), readPlaylist)
	return library.Cut(remote.Named(playlists, query, func(p library.Playlist) string { return p.Name }), page), err
}

// Song implements [library.Library].
func (l *Library) Song(ctx context.Context, id string) (library.Song, error) {
	song, err := l.byID(ctx, "getSong", "song", id)
	if err != nil {
		return library.Song{}, err
	}
	if song.Get("isVideo").Bool() || song.Get("isDir").Bool() {
		return library.Song{}, library.ErrNotFound
	}
	return readSong(song).Song, nil
}

// Album implements [library.Library].
func (l *Library) Album(ctx context.Context, id string) (library.Album, []library.Song, error) {
	album, songs, err := l.album(ctx, id)
	return album, remote.Songs(songs), err
}

func (l *Library) album(ctx context.Context, id string) (library.Album, []remote.Song, error) {
	album, err := l.byID(ctx, "getAlbum", "album", id)
	songs := readList(album.Get("song"), readSong)
	remote.SortSongs(songs)
	return readAlbum(album), songs, err
}

// Artist implements [library.Library].
func (l *Library) Artist(ctx context.Context, id string) (library.Artist, []library.Album, error) {
	artist, err := l.byID(ctx, "getArtist", "artist", id)
	albums := readList(artist.Get("album"), readAlbum)
	remote.SortAlbums(albums)
	return readArtist(artist), albums, err
}

// Playlist implements [library.Library].
func (l *Library) Playlist(ctx context.Context, id string) (library.Playlist, []library.Song, error) {
	playlist, err := l.byID(ctx, "getPlaylist", "playlist", id)
	return readPlaylist(playlist), remote.Songs(readList(playlist.Get("entry"), readSong)), err
}

// Random implements [library.Library].
func (l *Library) Random(ctx context.Context, count int, genre string) ([]library.Song, error) {
	if count <= 0 {
		return nil, nil
	}
	parameters := url.Values{"size": {strconv.Itoa(min(count, maxSize))}}
	if genre != "" {
		spelled, err := l.spellGenre(ctx, genre)
		if err != nil {
			return nil, err
		}
		parameters.Set("genre", spelled)
	}
	answer, err := l.call(ctx, "getRandomSongs", parameters)
	songs := remote.Distinct(readList(answer.Get("randomSongs.song"), readSong))
	return remote.Songs(library.Cut(songs, library.Page{Limit: count})), err
}

// spellGenre returns a genre as the server has it, because servers mind its case.
func (l *Library) spellGenre(ctx context.Context, genre string) (string, error) {
	genres, err := l.Genres(ctx)
	i := slices.IndexFunc(genres, func(known string) bool { return strings.EqualFold(known, genre) })
	if i < 0 || slices.Contains(genres, genre) {
		return genre, err
	}
	return genres[i], err
}

// Genres implements [library.Library].
func (l *Library) Genres(ctx context.Context) ([]string, error) {
	answer, err := l.call(ctx, "getGenres", nil)
	var genres []string
	for _, genre := range answer.Get("genres.genre").Array() {
		genres = append(genres, remote.Text(genre, "value"))
	}
	return remote.GenreNames(genres), err
}

// Similar implements [library.Library].
func (l *Library) Similar(ctx context.Context, songID string, count int) ([]library.Song, error) {
	return remote.Similar(ctx, l, songID, count, func(ctx context.Context) ([]remote.Song, error) {
		answer, err := l.call(ctx, "getSimilarSongs", url.Values{"id": {songID}, "count": {strconv.Itoa(count + 1)}})
		return readList(answer.Get("similarSongs.song"), readSong), err
	})
}

// AtPath implements [library.Library].
func (l *Library) AtPath(ctx context.Context, path string) (library.Song, error) {
	index, err := l.index(ctx)
	if err != nil {
		return library.Song{}, err
	}
	return index.AtPath(ctx, path)
}
