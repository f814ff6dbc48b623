package folder

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"segue/internal/sources/library"
)

// changes are what a scan has found, to be written in one transaction.
type changes struct {
	files           []examined
	gone            []file
	directories     []directory
	goneDirectories []string
}

func (x *index) directories(ctx context.Context) (map[string]directory, error) {
	fieldsOf := func(d *directory) []any { return []any{&d.path, &d.fingerprint, &d.isMount} }
	all, err := collect(ctx, x.db, fieldsOf, "SELECT path, fingerprint, is_mount FROM directories")
	byPath := make(map[string]directory, len(all))
	for _, each := range all {
		byPath[each.path] = each
	}
	return byPath, err
}

func (x *index) filesIn(ctx context.Context, directory string) (map[string]file, error) {
	all, err := collect(ctx, x.db, fileFields, "SELECT directory, name, size, modified FROM files WHERE directory = ?", directory)
	byName := make(map[string]file, len(all))
	for _, each := range all {
		byName[each.name] = each
	}
	return byName, err
}

func fileFields(f *file) []any { return []any{&f.directory, &f.name, &f.size, &f.modified} }

func (f file) songID() string { return idOf("song", f.path()) }

func (x *index) apply(ctx context.Context, c changes) error {
	if len(c.files)+len(c.gone)+len(c.directories)+len(c.goneDirectories) == 0 {
		return nil
	}
	return x.write(ctx, func(w *writer) {
		// An album is made again if it gains or loses a song, or its directory changes, as for a new cover.
		touched := map[string]bool{}
		for _, directory := range c.touchedDirectories() {
			// Even a directory that is not finished is known, or else its files would outlast it.
			w.exec("INSERT OR IGNORE INTO directories VALUES (?, '', 0, '')", directory)
			for _, id := range fetch(w, itself[string], "SELECT DISTINCT album_id FROM songs WHERE directory = ?", directory) {
				touched[id] = true
			}
		}
		w.exec("INSERT OR IGNORE INTO marks VALUES (?)", markChanged)
		for _, gone := range c.gone {
			w.deleteSong(gone)
			w.exec("DELETE FROM files WHERE directory = ? AND name = ?", gone.directory, gone.name)
		}
		w.putFiles(c.files, touched)
		for _, d := range c.directories {
			w.exec("REPLACE INTO directories VALUES (?, ?, ?, ?)", d.path, d.fingerprint, d.isMount, d.cover)
		}
		for _, path := range c.goneDirectories {
			w.exec("DELETE FROM directories WHERE path = ?", path)
		}
		w.updateAlbums(slices.Sorted(maps.Keys(touched)))
	})
}

func (c changes) touchedDirectories() []string {
	paths := slices.Clone(c.goneDirectories)
	for _, each := range c.files {
		paths = append(paths, each.directory)
	}
	for _, each := range c.directories {
		paths = append(paths, each.path)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// putFiles deletes first and then inserts, since FTS5 is quick only while its rows ascend.
func (w *writer) putFiles(files []examined, touchedAlbums map[string]bool) {
	for _, each := range files {
		if !each.unread { // a fault that may pass costs no song
			w.deleteSong(each.file)
		}
	}
	for _, each := range files {
		if each.unread {
			each.modified = 0 // so that it is tried again
		}
		w.exec("REPLACE INTO files VALUES (?, ?, ?, ?, ?)", each.directory, each.name, each.size, each.modified, each.problem)
		if each.problem == "" {
			w.insertSong(&each)
			touchedAlbums[each.albumID] = true
		}
	}
}

func (w *writer) deleteSong(of file) {
	w.exec("DELETE FROM genres WHERE song = (SELECT row FROM songs WHERE id = ?)", of.songID())
	w.delete(songs.name, of.songID())
}

func (w *writer) insertSong(e *examined) {
	artist, credits := strings.Join(e.Artists, ", "), append([]string{e.Album}, e.Artists...)
	if e.AlbumArtist != artist && e.AlbumArtist != variousArtists {
		credits = append(credits, e.AlbumArtist)
	}
	row := w.insert(entry{songs.name, e.songID(), e.Title, credits},
		"directory, name, backward_path, title, artist, artist_key, album_id, album, album_artist, "+
			"genre, isrc, year, disc, number, length, container, track_gain, album_gain, has_picture",
		e.directory, e.name, strings.Join(backwardParts(e.path()), ""), e.Title, artist, keyOf(e.Artists[0]), e.albumID, e.Album, e.AlbumArtist,
		cmp.Or(e.Genres...), e.ISRC, e.Year, e.Disc, e.Number, e.Length, e.Container, e.TrackGain, e.AlbumGain, e.hasPicture)
	for _, genre := range e.Genres {
		w.exec("INSERT OR IGNORE INTO genres VALUES (?, ?, ?)", keyOf(genre), row, genre)
	}
}

// albumSong is what a song adds to its album.
type albumSong struct {
	id, artist, album, albumArtist string
	year                           int
	hasCover                       bool
}

// updateAlbums makes albums again from their songs, and then their artists.
func (w *writer) updateAlbums(ids []string) {
	artistIDs := fetch(w, itself[string], "SELECT artist_id FROM albums WHERE id IN (SELECT value FROM json_each(?))", asJSON(ids))
	for _, id := range ids {
		w.delete(albums.name, id)
	}
	for _, id := range ids {
		fieldsOf := func(s *albumSong) []any {
			return []any{&s.id, &s.artist, &s.album, &s.albumArtist, &s.year, &s.hasCover}
		}
		found := fetch(w, fieldsOf, `SELECT id, artist, album, album_artist, year, has_picture OR cover != ''
			FROM songs it JOIN directories ON path = directory WHERE album_id = ?`+trackOrder, id)
		if len(found) == 0 {
			continue
		}
		album := albumOf(found)
		w.insert(entry{albums.name, id, album.Name, []string{album.Artist}}, "name, artist, artist_id, cover_id, year, song_count",
			album.Name, album.Artist, album.ArtistID, album.CoverID, album.Year, album.SongCount)
		artistIDs = append(artistIDs, album.ArtistID)
	}
	slices.Sort(artistIDs)
	w.updateArtists(slices.Compact(artistIDs))
}

func albumOf(songs []albumSong) library.Album {
	album := library.Album{Name: songs[0].album, Artist: cmp.Or(songs[0].albumArtist, commonArtist(songs)), SongCount: len(songs)}
	album.ArtistID = idOf("artist", keyOf(album.Artist))
	for _, song := range songs {
		album.Year = max(album.Year, song.year)
		if song.hasCover {
			album.CoverID = cmp.Or(album.CoverID, song.id)
		}
	}
	return album
}

// commonArtist returns whom every song's credit begins with, so that a guest makes no compilation.
func commonArtist(songs []albumSong) string {
	shortest := slices.MinFunc(songs, func(a, b albumSong) int { return cmp.Compare(len(a.artist), len(b.artist)) }).artist
	key := keyOf(shortest) + " "
	if slices.ContainsFunc(songs, func(song albumSong) bool { return !strings.HasPrefix(keyOf(song.artist)+" ", key) }) {
		return variousArtists
	}
	return shortest
}

func (w *writer) updateArtists(ids []string) {
	for _, id := range ids {
		w.delete(artists.name, id)
	}
	for _, id := range ids {
		found := fetch(w, artists.fieldsOf, `SELECT artist_id, min(artist), max(cover_id), count(*) FROM albums WHERE artist_id = ? GROUP BY artist_id`, id)
		for _, artist := range found {
			w.insert(entry{table: artists.name, id: id, name: artist.Name}, "name, cover_id, album_count", artist.Name, artist.CoverID, artist.AlbumCount)
		}
	}
}
