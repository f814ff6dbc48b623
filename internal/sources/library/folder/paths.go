package folder

import (
	"context"
	"slices"
	"strings"

	"segue/internal/sources/library"
	"segue/internal/sources/spelling"
	"segue/internal/sources/tracklist"
)

// enoughParts is how much of a path tells a song: its file, album and artist.
const enoughParts = 3

// backwardParts returns a path's folded names, last first, each with a slash after it.
func backwardParts(path string) (parts []string) {
	for _, name := range slices.Backward(tracklist.SplitPath(path)) {
		if name != "." && name != ".." {
			parts = append(parts, spelling.Fold(readable(name))+"/")
		}
	}
	return parts
}

// AtPath returns the song whose path ends most like another.
func (f *Folder) AtPath(ctx context.Context, path string) (library.Song, error) {
	found, err := f.index.songsLike(ctx, path)
	return only(ctx, f, found, err)
}

// songsLike gives nothing for a path so short that it fits several songs.
func (x *index) songsLike(ctx context.Context, path string) ([]library.Song, error) {
	const mostParts = 8
	parts := backwardParts(path)
	for shared := min(len(parts), mostParts); shared > 0; shared-- {
		// A few shared parts count only if they are all of one of the two paths.
		ending := strings.Join(parts[:shared], "")
		last := ending
		if shared >= enoughParts || shared == len(parts) {
			last += afterAll
		}
		found, err := songs.where(ctx, x.db, "WHERE it.backward_path BETWEEN ? AND ? ORDER BY it.backward_path LIMIT 2", ending, last)
		switch {
		case err != nil, len(found) > 1 && shared < enoughParts && last != ending:
			return nil, err
		case len(found) > 0:
			return found[:1], nil
		}
	}
	return nil, nil
}
