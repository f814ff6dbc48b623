package subsonic

import (
	"context"
	"errors"
	"net/url"
	"strconv"
	"strings"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// Audio implements [library.Library].
func (l *Library) Audio(ctx context.Context, songID string, offset int64) (library.Audio, error) {
	song, err := l.Song(ctx, songID)
	if err != nil {
		return library.Audio{}, err
	}
	to, err := l.connect(ctx)
	if err != nil {
		return library.Audio{}, err
	}
	// No bit rate is named: gonic would send a file below it as it is.
	parameters := url.Values{"id": {songID}, "format": {"raw"}}
	if song.Converted {
		parameters.Set("format", "mp3")
	}
	audio, err := l.client.Audio(ctx, route("stream"), l.signed(to, parameters), song, offset)
	err = l.explain(err)
	switch {
	case hasCode(err, codeNotFound):
		err = library.ErrNotFound
	case hasCode(err, codeGeneric) && song.Converted:
		err = remote.ErrNotConverted
	}
	return audio, err
}

// Cover implements [library.Library].
func (l *Library) Cover(ctx context.Context, coverID string, size int) (library.Image, error) {
	if !plausible(coverID) {
		return library.Image{}, library.ErrNotFound
	}
	to, err := l.connect(ctx)
	if err != nil {
		return library.Image{}, err
	}
	parameters := url.Values{"id": {coverID}}
	if size > 0 {
		parameters.Set("size", strconv.Itoa(size))
	}
	cover, err := l.client.Image(ctx, route("getCoverArt"), l.signed(to, parameters))
	err = l.explain(err)
	// A generic error here is about one picture, such as one that cannot be decoded.
	if meansNoSuchID(err) || hasCode(err, codeGeneric) {
		err = library.ErrNotFound
	}
	return cover, err
}

// Lyrics implements [library.Library].
func (l *Library) Lyrics(ctx context.Context, songID string) (library.Lyrics, error) {
	song, err := l.Song(ctx, songID)
	if err != nil {
		return library.Lyrics{}, err
	}
	lyrics, err := l.lyricsByID(ctx, songID)
	if errors.Is(err, errors.ErrUnsupported) {
		lyrics, err = l.lyricsByName(ctx, song)
	}
	if hasCode(err, codeNotFound) || err == nil && len(lyrics.Lines) == 0 {
		return library.Lyrics{}, library.ErrNotFound
	}
	return lyrics, err
}

func (l *Library) lyricsByID(ctx context.Context, songID string) (library.Lyrics, error) {
	to, err := l.connect(ctx)
	if err != nil {
		return library.Lyrics{}, err
	}
	if !to.openSubsonic {
		return library.Lyrics{}, errors.ErrUnsupported
	}
	extensions, err := l.call(ctx, "getOpenSubsonicExtensions", nil)
	if err != nil {
		return library.Lyrics{}, err
	}
	if !extensions.Get(`openSubsonicExtensions.#(name=="songLyrics")`).Exists() {
		return library.Lyrics{}, errors.ErrUnsupported
	}
	answer, err := l.call(ctx, "getLyricsBySongId", url.Values{"id": {songID}})
	return readLyrics(answer.Get("lyricsList.structuredLyrics")), err
}

func (l *Library) lyricsByName(ctx context.Context, song library.Song) (library.Lyrics, error) {
	answer, err := l.call(ctx, "getLyrics", url.Values{"artist": {song.Artist}, "title": {song.Title}})
	// Supysonic answers with any song whose title holds this one's.
	title := answer.Get("lyrics.title").Str
	if title != "" && !strings.EqualFold(title, song.Title) {
		return library.Lyrics{}, err
	}
	return library.ParseLyrics(remote.Text(answer, "lyrics.value")), err
}
