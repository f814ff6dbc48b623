package folder

import (
	"context"
	"fmt"

	"segue/internal/sources/library"
)

// table says how one kind of thing is read from the index.
type table[T any] struct {
	name string
	// columns and joins are parts of a query in which the table goes by "it".
	columns, joins string
	fieldsOf       func(*T) []any
}

var (
	songs = table[library.Song]{
		name: "songs",
		columns: `it.id, it.title, it.artist, it.album, it.album_id, albums.artist_id, iif(it.has_picture, it.id, albums.cover_id),
			it.genre, it.isrc, it.year, it.disc, it.number, it.length, it.container, it.track_gain, it.album_gain`,
		joins: "CROSS JOIN albums ON albums.id = it.album_id",
		fieldsOf: func(s *library.Song) []any {
			return []any{
				&s.ID, &s.Title, &s.Artist, &s.Album, &s.AlbumID, &s.ArtistID, &s.CoverID,
				&s.Genre, &s.ISRC, &s.Year, &s.Disc, &s.Number, &s.Length, &s.Container, &s.TrackGain, &s.AlbumGain,
			}
		},
	}
	albums = table[library.Album]{
		name:    "albums",
		columns: "id, name, artist, artist_id, cover_id, year, song_count",
		fieldsOf: func(a *library.Album) []any {
			return []any{&a.ID, &a.Name, &a.Artist, &a.ArtistID, &a.CoverID, &a.Year, &a.SongCount}
		},
	}
	artists = table[library.Artist]{
		name:     "artists",
		columns:  "id, name, cover_id, album_count",
		fieldsOf: func(a *library.Artist) []any { return []any{&a.ID, &a.Name, &a.CoverID, &a.AlbumCount} },
	}
	playlists = table[library.Playlist]{
		name:     "playlists",
		columns:  "id, name, cover_id, song_count",
		fieldsOf: func(p *library.Playlist) []any { return []any{&p.ID, &p.Name, &p.CoverID, &p.SongCount} },
	}
)

// trackOrder takes a song without a disc to be on the first.
const trackOrder = " ORDER BY max(it.disc, 1), it.number, it.directory, it.name"

func (t table[T]) where(ctx context.Context, from querier, conditions string, arguments ...any) ([]T, error) {
	return collect(ctx, from, t.fieldsOf, fmt.Sprintf("SELECT %s FROM %s it %s %s", t.columns, t.name, t.joins, conditions), arguments...)
}

func (t table[T]) withID(ctx context.Context, f *Folder, id string) (T, error) {
	found, err := t.where(ctx, f.index.db, "WHERE it.id = ?", id)
	return only(ctx, f, found, err)
}

// listed returns the things whose column is in a JSON array, in the array's order.
func (t table[T]) listed(ctx context.Context, from querier, column, array string) ([]T, error) {
	// CROSS JOIN fixes the order of the loops. Left to itself, SQLite reads the whole table.
	const query = "SELECT %s FROM (SELECT key AS place, value FROM json_each(?)) CROSS JOIN %s it ON it.%s = value %s ORDER BY place"
	return collect(ctx, from, t.fieldsOf, fmt.Sprintf(query, t.columns, t.name, column, t.joins), array)
}

// Album is [library.Library.Album].
func (f *Folder) Album(ctx context.Context, id string) (library.Album, []library.Song, error) {
	album, err := albums.withID(ctx, f, id)
	if err != nil {
		return album, nil, err
	}
	found, err := songs.where(ctx, f.index.db, "WHERE it.album_id = ?"+trackOrder, id)
	return album, found, err
}

// Artist is [library.Library.Artist].
func (f *Folder) Artist(ctx context.Context, id string) (library.Artist, []library.Album, error) {
	artist, err := artists.withID(ctx, f, id)
	if err != nil {
		return artist, nil, err
	}
	found, err := albums.where(ctx, f.index.db, "WHERE artist_id = ? ORDER BY year, sort_key, id", id)
	return artist, found, err
}

// Random is [library.Library.Random].
func (f *Folder) Random(ctx context.Context, count int, genre string) ([]library.Song, error) {
	pool, arguments := "SELECT row FROM songs", []any{}
	if genre != "" {
		pool, arguments = "SELECT song FROM genres WHERE sort_key = ?", []any{keyOf(genre)}
	}
	found, err := f.sample(ctx, count, pool, arguments...)
	return found, f.answered(ctx, len(found), err)
}

// sample returns some of the songs whose rows a query gives, in any order.
func (f *Folder) sample(ctx context.Context, count int, pool string, arguments ...any) ([]library.Song, error) {
	found, err := songs.where(ctx, f.index.db, "WHERE it.row IN ("+pool+" ORDER BY random() LIMIT ?)", append(arguments, max(count, 0))...)
	return library.Shuffled(found), err
}

// Genres is [library.Library.Genres].
func (f *Folder) Genres(ctx context.Context) ([]string, error) {
	found, err := collect(ctx, f.index.db, itself[string], "SELECT min(name) FROM genres GROUP BY sort_key ORDER BY sort_key")
	return found, f.answered(ctx, len(found), err)
}

// Similar mixes songs by the same artist with songs of the same genre.
func (f *Folder) Similar(ctx context.Context, songID string, count int) ([]library.Song, error) {
	seed, err := songs.withID(ctx, f, songID)
	if err != nil {
		return nil, err
	}
	byArtist, err := f.sample(ctx, count+1, "SELECT row FROM songs WHERE artist_key != '' AND artist_key = (SELECT artist_key FROM songs WHERE id = ?)", songID)
	if err != nil {
		return nil, err
	}
	ofGenre, err := f.sample(ctx, count+1, "SELECT song FROM genres WHERE sort_key = ?", keyOf(seed.Genre))
	return library.Others(seed, library.Shuffled(append(byArtist, ofGenre...)), count), err
}
