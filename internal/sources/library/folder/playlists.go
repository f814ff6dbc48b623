package folder

import (
	"context"
	"path"
	"slices"
	"strings"

	"segue/internal/sources/library"
	"segue/internal/sources/library/folder/audiofile"
	"segue/internal/sources/tracklist"
)

// Playlist is [library.Library.Playlist].
func (f *Folder) Playlist(ctx context.Context, id string) (library.Playlist, []library.Song, error) {
	playlist, err := playlists.withID(ctx, f, id)
	if err != nil {
		return playlist, nil, err
	}
	arrays, err := collect(ctx, f.index.db, itself[string], "SELECT songs FROM playlists WHERE id = ?", id)
	ids, err := only(ctx, f, arrays, err)
	if err != nil {
		return playlist, nil, err
	}
	found, err := songs.listed(ctx, f.index.db, "id", ids)
	return playlist, found, err
}

// playlistFile is a playlist with the ids of the songs that it was found to mean.
type playlistFile struct {
	path, coverID string
	songIDs       []string
}

// updatePlaylists reads them all again after any change, which may have brought or taken one of their songs.
func (s *scan) updatePlaylists(ctx context.Context) error {
	changed, err := s.index.hasMark(ctx, markChanged)
	if err != nil || !changed {
		return err
	}
	var read []playlistFile
	for _, each := range s.playlists {
		playlist, err := s.readPlaylist(ctx, each)
		if err != nil {
			return err
		}
		if len(playlist.songIDs) > 0 {
			read = append(read, playlist)
		}
	}
	return s.index.write(ctx, func(w *writer) {
		for _, known := range fetch(w, itself[string], "SELECT path FROM playlists") {
			if !s.isAway(known) {
				w.delete(playlists.name, idOf("playlist", known))
			}
		}
		for _, each := range read {
			name := audiofile.Clean(readable(strings.TrimSuffix(path.Base(each.path), path.Ext(each.path))))
			w.insert(entry{table: playlists.name, id: idOf("playlist", each.path), name: name}, "name, path, cover_id, song_count, songs",
				name, each.path, each.coverID, len(each.songIDs), asJSON(each.songIDs))
		}
		w.exec("DELETE FROM marks WHERE name = ?", markChanged)
		w.exec("INSERT OR IGNORE INTO marks VALUES (?)", markScanned)
	})
}

// readPlaylist fails only with the index. It gives no songs for a file that cannot be
// read, nor for the list of one album that rippers leave beside it.
func (s *scan) readPlaylist(ctx context.Context, listed file) (playlistFile, error) {
	playlist := playlistFile{path: listed.path()}
	items, err := s.playlistItems(listed)
	if err != nil {
		s.report.Problems = append(s.report.Problems, Problem{listed.path(), "the playlist cannot be read: " + withoutPath(err).Error()})
	}
	var albumIDs []string
	for _, item := range items {
		found, err := s.songsFor(ctx, listed.directory, item.Path)
		if err != nil {
			return playlist, err
		}
		for _, song := range found {
			playlist.songIDs, albumIDs = append(playlist.songIDs, song.ID), append(albumIDs, song.AlbumID)
			if playlist.coverID == "" {
				playlist.coverID = song.CoverID
			}
		}
	}
	if albumIDs = slices.Compact(albumIDs); len(albumIDs) != 1 {
		return playlist, nil
	}
	beside, err := collect(ctx, s.index.db, itself[string], "SELECT id FROM songs it WHERE album_id = ? AND directory = ?"+trackOrder, albumIDs[0], listed.directory)
	if slices.Equal(beside, playlist.songIDs) {
		playlist.songIDs = nil
	}
	return playlist, err
}

func (s *scan) playlistItems(listed file) ([]tracklist.Item, error) {
	opened, _, err := openRegular(s.root, listed.path())
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	parsed, err := tracklist.Parse(opened)
	return parsed.Items, err
}

// songsFor returns the one song, or none, that a playlist in a directory means by a path.
func (s *scan) songsFor(ctx context.Context, directory, written string) ([]library.Song, error) {
	if written == "" {
		return nil, nil
	}
	relative := file{directory: directory, name: strings.ReplaceAll(written, `\`, "/")}
	found, err := songs.where(ctx, s.index.db, "WHERE it.id = ?", relative.songID())
	for _, like := range []string{relative.path(), written} {
		if err == nil && len(found) == 0 {
			found, err = s.index.songsLike(ctx, like)
		}
	}
	return found, err
}
