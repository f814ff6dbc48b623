package jellyfin

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// The types of items.
const (
	typeSong     = "Audio"
	typeAlbum    = "MusicAlbum"
	typeArtist   = "MusicArtist"
	typePlaylist = "Playlist"
)

// The fields that lists leave out unless they are asked for.
const (
	songFields = "Genres,MediaStreams,Path"
	listFields = "ChildCount"
)

// tick is Jellyfin's unit of time.
const tick = 100 * time.Nanosecond

// playable lists what a node can play, by ffprobe's names for formats and codecs.
var playable = []struct {
	container       library.Container
	formats, codecs []string
}{
	{library.MP3, []string{"mp3"}, []string{"mp3"}},
	{library.FLAC, []string{"flac"}, []string{"flac"}},
	{library.WAV, []string{"wav"}, []string{"pcm_s16le", "pcm_s24le", "pcm_s32le"}},
	{library.Ogg, []string{"ogg", "oga", "opus"}, []string{"vorbis", "opus", "flac"}},
	{library.MP4, []string{"m4a", "m4b", "mp4"}, []string{"aac"}},
	{library.Matroska, []string{"mka", "mkv", "matroska", "webm"}, []string{"vorbis", "opus", "aac"}},
	{library.ADTS, []string{"aac"}, []string{"aac"}},
}

// readList returns the items of one type. A playlist may hold others.
func readList[T any](answer gjson.Result, itemType string, read func(gjson.Result) T) (items []T) {
	for _, item := range answer.Get("Items").Array() {
		if item.Get("Type").Str == itemType {
			items = append(items, read(item))
		}
	}
	return items
}

func readSong(song gjson.Result) remote.Song {
	container, converted := readContainer(song)
	coverID := readCoverID(song)
	if song.Get("AlbumPrimaryImageTag").Str != "" {
		coverID = remote.Text(song, "AlbumId")
	}
	var artists []string
	for _, artist := range song.Get("Artists").Array() {
		artists = append(artists, strings.Clone(artist.Str))
	}
	return remote.Song{Path: song.Get("Path").Str, Song: library.Song{
		ID:        remote.Text(song, "Id"),
		Title:     cmp.Or(remote.Text(song, "Name"), remote.Text(song, "Id")),
		Artist:    cmp.Or(strings.Join(artists, ", "), remote.Text(song, "AlbumArtist")),
		Album:     remote.Text(song, "Album"),
		AlbumID:   remote.Text(song, "AlbumId"),
		ArtistID:  cmp.Or(remote.Text(song, "ArtistItems.0.Id"), remote.Text(song, "AlbumArtists.0.Id")),
		CoverID:   coverID,
		Genre:     remote.Text(song, "Genres.0"),
		Year:      int(song.Get("ProductionYear").Int()),
		Disc:      int(song.Get("ParentIndexNumber").Int()),
		Number:    int(song.Get("IndexNumber").Int()),
		Length:    time.Duration(max(song.Get("RunTimeTicks").Int(), 0)) * tick,
		Container: container,
		Converted: converted,
		TrackGain: readGain(song.Get("NormalizationGain")),
		AlbumGain: readGain(song.Get("AlbumNormalizationGain")),
	}}
}

func readContainer(song gjson.Result) (container library.Container, converted bool) {
	formats := strings.Split(strings.ToLower(song.Get("Container").Str), ",")
	codec := strings.ToLower(song.Get(`MediaStreams.#(Type=="Audio").Codec`).Str)
	for _, kind := range playable {
		named := slices.ContainsFunc(formats, func(format string) bool { return slices.Contains(kind.formats, format) })
		if named && slices.Contains(kind.codecs, codec) {
			return kind.container, false
		}
	}
	return library.MP3, true
}

func readGain(gain gjson.Result) *float64 {
	if gain.Type != gjson.Number {
		return nil
	}
	return new(gain.Num)
}

func readCoverID(item gjson.Result) string {
	if item.Get("ImageTags.Primary").Str == "" {
		return ""
	}
	return remote.Text(item, "Id")
}

func readAlbum(album gjson.Result) library.Album {
	return library.Album{
		ID:        remote.Text(album, "Id"),
		Name:      remote.Text(album, "Name"),
		Artist:    remote.Text(album, "AlbumArtist"),
		ArtistID:  remote.Text(album, "AlbumArtists.0.Id"),
		CoverID:   readCoverID(album),
		Year:      int(album.Get("ProductionYear").Int()),
		SongCount: int(album.Get("ChildCount").Int()),
	}
}

func readArtist(artist gjson.Result) library.Artist {
	return library.Artist{
		ID:         remote.Text(artist, "Id"),
		Name:       remote.Text(artist, "Name"),
		CoverID:    readCoverID(artist),
		AlbumCount: int(artist.Get("AlbumCount").Int()),
	}
}

func readPlaylist(playlist gjson.Result) library.Playlist {
	return library.Playlist{
		ID:        remote.Text(playlist, "Id"),
		Name:      remote.Text(playlist, "Name"),
		CoverID:   readCoverID(playlist),
		SongCount: int(playlist.Get("ChildCount").Int()),
	}
}

func readLyrics(answer gjson.Result) library.Lyrics {
	lyrics := library.Lyrics{Timed: answer.Get("Lyrics.0.Start").Type == gjson.Number}
	for _, line := range answer.Get("Lyrics").Array() {
		lyrics.Lines = append(lyrics.Lines, library.Line{Start: time.Duration(line.Get("Start").Int()) * tick, Text: remote.Text(line, "Text")})
	}
	return lyrics
}
