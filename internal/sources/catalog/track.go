package catalog

import (
	"net/url"
	"strconv"
	"strings"
	"time"

	"segue/internal/compact"
	"segue/internal/sources/library"
	"segue/queue"
)

// Source is the source's name in a track, and its search prefix.
const Source = "library"

// The members of a track's Encoded, which is its container, "?" and these as a
// query. It is stored, and the engine reads the container from it.
const (
	keyAlbum     = "album"
	keyArtist    = "artist"
	keyCover     = "cover"
	keyConverted = "converted"
	keyTrackGain = "trackgain"
	keyAlbumGain = "albumgain"
)

// TrackOf returns the track for a song that the catalog gave. It holds no address and no secret.
func TrackOf(song library.Song) queue.Track {
	details := url.Values{}
	for key, value := range map[string]string{
		keyAlbum: song.AlbumID, keyArtist: song.ArtistID, keyCover: song.CoverID,
		keyTrackGain: formatGain(song.TrackGain), keyAlbumGain: formatGain(song.AlbumGain),
	} {
		if value != "" {
			details.Set(key, value)
		}
	}
	if song.Converted {
		details.Set(keyConverted, "1")
	}
	length := queue.Millis(song.Length / time.Millisecond)
	track := queue.Track{
		Encoded: string(song.Container) + "?" + details.Encode(), Identifier: song.ID, Source: Source,
		Title: song.Title, Author: song.Artist, Album: song.Album, ISRC: song.ISRC,
		// A node cannot seek in bare AAC, which has no index.
		Length: length, Seekable: length > 0 && !song.Converted && song.Container != library.ADTS,
	}
	compact.Track(&track)
	return track
}

// TracksOf is [TrackOf] for several songs.
func TracksOf(songs []library.Song) []queue.Track { return mapped(songs, TrackOf) }

// SongOf returns what a track remembers of its song, with no I/O: all but the
// genre, the year and the numbers. It reports false for a track of another source.
func SongOf(track *queue.Track) (library.Song, bool) {
	if track.Source != Source {
		return library.Song{}, false
	}
	container, query, _ := strings.Cut(track.Encoded, "?")
	details, _ := url.ParseQuery(query) // a member that cannot be read costs only itself
	return library.Song{
		ID: track.Identifier, Title: track.Title, Artist: track.Author, Album: track.Album, ISRC: track.ISRC,
		AlbumID: details.Get(keyAlbum), ArtistID: details.Get(keyArtist), CoverID: details.Get(keyCover),
		Length: track.Length.Duration(), Container: library.Container(container), Converted: details.Has(keyConverted),
		TrackGain: parseGain(details.Get(keyTrackGain)), AlbumGain: parseGain(details.Get(keyAlbumGain)),
	}, true
}

func formatGain(gain *float64) string {
	if gain == nil {
		return ""
	}
	return strconv.FormatFloat(*gain, 'f', -1, 64)
}

func parseGain(text string) *float64 {
	gain, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil
	}
	return &gain
}
