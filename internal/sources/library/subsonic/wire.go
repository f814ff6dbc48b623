package subsonic

import (
	"cmp"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// Answers are read leniently: servers differ in whether an id is a number, and
// in whether a list of one is a list.

var containers = map[string]library.Container{
	"mp3": library.MP3, "flac": library.FLAC, "wav": library.WAV, "aac": library.ADTS,
	"ogg": library.Ogg, "oga": library.Ogg, "opus": library.Ogg,
	"m4a": library.MP4, "m4b": library.MP4, "mp4": library.MP4,
	"mka": library.Matroska, "webm": library.Matroska,
}

// maxAACKilobits tells AAC from Apple Lossless, which a node cannot play. Both
// are named .m4a, and the API names no codec.
const maxAACKilobits = 350

func readList[T any](list gjson.Result, read func(gjson.Result) T) (items []T) {
	for _, item := range list.Array() {
		if item.Get("id").String() != "" && !item.Get("isVideo").Bool() {
			items = append(items, read(item))
		}
	}
	return items
}

func readSong(song gjson.Result) remote.Song {
	container, converted := readContainer(song)
	return remote.Song{Path: song.Get("path").Str, Song: library.Song{
		ID:        remote.Text(song, "id"),
		Title:     cmp.Or(remote.Text(song, "title"), remote.Text(song, "id")),
		Artist:    cmp.Or(remote.Text(song, "displayArtist"), remote.Text(song, "artist")),
		Album:     remote.Text(song, "album"),
		AlbumID:   remote.Text(song, "albumId"),
		ArtistID:  remote.Text(song, "artistId"),
		CoverID:   remote.Text(song, "coverArt"),
		Genre:     remote.Text(song, "genre"),
		ISRC:      remote.Text(song, "isrc.0"),
		Year:      int(song.Get("year").Int()),
		Disc:      int(song.Get("discNumber").Int()),
		Number:    int(song.Get("track").Int()),
		Length:    time.Duration(max(song.Get("duration").Float(), 0) * float64(time.Second)),
		Container: container,
		Converted: converted,
		TrackGain: readGain(song.Get("replayGain"), "track"),
		AlbumGain: readGain(song.Get("replayGain"), "album"),
	}}
}

func readContainer(song gjson.Result) (container library.Container, converted bool) {
	container, playable := containers[strings.ToLower(song.Get("suffix").Str)]
	kilobits := song.Get("bitRate").Int()
	if kilobits >= 16_000 {
		kilobits /= 1000 // supysonic counts in bits
	}
	if !playable || container == library.MP4 && kilobits > maxAACKilobits {
		return library.MP3, true
	}
	return container, false
}

// readGain takes a gain of 0 with no peak for none, which is how gonic writes it.
func readGain(replayGain gjson.Result, of string) *float64 {
	gain := replayGain.Get(of + "Gain")
	if gain.Type != gjson.Number || gain.Num == 0 && replayGain.Get(of+"Peak").Num == 0 {
		return nil
	}
	return new(gain.Num)
}

func readAlbum(album gjson.Result) library.Album {
	return library.Album{
		ID:        remote.Text(album, "id"),
		Name:      remote.Text(album, "name"),
		Artist:    remote.Text(album, "artist"),
		ArtistID:  remote.Text(album, "artistId"),
		CoverID:   remote.Text(album, "coverArt"),
		Year:      int(album.Get("year").Int()),
		SongCount: int(album.Get("songCount").Int()),
	}
}

func readArtist(artist gjson.Result) library.Artist {
	return library.Artist{
		ID:         remote.Text(artist, "id"),
		Name:       remote.Text(artist, "name"),
		CoverID:    remote.Text(artist, "coverArt"),
		AlbumCount: int(artist.Get("albumCount").Int()),
	}
}

func readPlaylist(playlist gjson.Result) library.Playlist {
	return library.Playlist{
		ID:        remote.Text(playlist, "id"),
		Name:      remote.Text(playlist, "name"),
		CoverID:   remote.Text(playlist, "coverArt"),
		SongCount: int(playlist.Get("songCount").Int()),
	}
}

// readLyrics returns the first timed version of a song's lyrics, or else the first.
func readLyrics(versions gjson.Result) library.Lyrics {
	version := versions.Get("#(synced==true)")
	if !version.Exists() {
		version = versions.Get("0")
	}
	lyrics := library.Lyrics{Timed: version.Get("synced").Bool()}
	sooner := version.Get("offset").Int()
	for _, line := range version.Get("line").Array() {
		var start time.Duration
		if lyrics.Timed {
			start = time.Duration(max(line.Get("start").Int()-sooner, 0)) * time.Millisecond
		}
		lyrics.Lines = append(lyrics.Lines, library.Line{Start: start, Text: remote.Text(line, "value")})
	}
	return lyrics
}
