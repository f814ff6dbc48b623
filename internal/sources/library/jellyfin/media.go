package jellyfin

import (
	"context"
	"net/url"
	"strconv"

	"segue/internal/sources/library"
)

// Audio implements [library.Library].
func (l *Library) Audio(ctx context.Context, songID string, offset int64) (library.Audio, error) {
	song, err := l.Song(ctx, songID)
	if err != nil {
		return library.Audio{}, err
	}
	file, query := "stream", url.Values{"static": {"true"}}
	if song.Converted {
		file, query = "stream.mp3", url.Values{"audioCodec": {"mp3"}, "audioBitRate": {"256000"}, "maxAudioChannels": {"2"}}
	}
	audio, err := l.client.Audio(ctx, "/Audio/"+songID+"/"+file, query, song, offset)
	return audio, explain(err)
}

// Cover implements [library.Library].
func (l *Library) Cover(ctx context.Context, coverID string, size int) (library.Image, error) {
	if _, err := l.item(ctx, coverID, typeSong, typeAlbum, typeArtist, typePlaylist); err != nil {
		return library.Image{}, err
	}
	query := url.Values{}
	if size > 0 {
		query.Set("maxWidth", strconv.Itoa(size))
	}
	cover, err := l.client.Image(ctx, "/Items/"+coverID+"/Images/Primary", query)
	return cover, explain(err)
}

// Lyrics implements [library.Library].
func (l *Library) Lyrics(ctx context.Context, songID string) (library.Lyrics, error) {
	if _, err := l.item(ctx, songID, typeSong); err != nil {
		return library.Lyrics{}, err
	}
	answer, err := l.client.JSON(ctx, "/Audio/"+songID+"/Lyrics", nil)
	lyrics := readLyrics(answer)
	if err == nil && len(lyrics.Lines) == 0 {
		return library.Lyrics{}, library.ErrNotFound
	}
	return lyrics, orNotFound(explain(err))
}
