package remote

import (
	"context"
	"errors"
	"time"

	"segue/internal/sources/library"
)

// recommendationTime bounds a server's recommendations, for which it may ask Last.fm.
const recommendationTime = 5 * time.Second

// Similar is [library.Library.Similar]. What the server does not recommend, or
// not in time, is made up from the song's artist and genre.
func Similar(ctx context.Context, lib library.Library, songID string, count int, recommend func(context.Context) ([]Song, error)) ([]library.Song, error) {
	seed, err := lib.Song(ctx, songID)
	if err != nil || count <= 0 {
		return nil, err
	}

	wait := recommendationTime
	if deadline, ok := ctx.Deadline(); ok {
		wait = min(wait, time.Until(deadline)/2)
	}
	soon, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	recommended, _ := recommend(soon) // many servers have none; if this one is down, the next request says so
	songs := library.Others(seed, Songs(recommended), count)
	if len(songs) == count {
		return songs, nil
	}

	related, err := byArtist(ctx, lib, seed.ArtistID)
	if err != nil {
		return nil, err
	}
	if seed.Genre != "" {
		ofGenre, err := lib.Random(ctx, count+1, seed.Genre)
		if err != nil {
			return nil, err
		}
		related = append(first(related, count+1), ofGenre...)
	}
	return library.Others(seed, append(songs, library.Shuffled(related)...), count), nil
}

// byArtist returns the songs of a few of an artist's albums, in any order.
func byArtist(ctx context.Context, lib library.Library, id string) ([]library.Song, error) {
	_, albums, err := lib.Artist(ctx, id)
	if err != nil && !errors.Is(err, library.ErrNotFound) {
		return nil, err
	}
	songs, err := gather(ctx, first(library.Shuffled(albums), parallel), func(ctx context.Context, album library.Album) ([]library.Song, error) {
		_, songs, err := lib.Album(ctx, album.ID)
		return keep(songs, func(song library.Song) bool { return album.ArtistID == id || song.ArtistID == id }), err
	})
	return library.Shuffled(songs), err
}
