// Package librarytest has a small collection of music, and the suite that holds
// every kind of library to the contract of package library.
package librarytest

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"slices"
	"time"

	"segue/internal/sim/tone"
	"segue/internal/sources/library"
)

// Collection is the music that a library under test holds.
type Collection struct {
	// Dir is where [Write] put the files.
	Dir   string
	Songs []Song
	// Cover is the PNG picture of every album that has one.
	Cover []byte
	// Playlist holds the songs of the playlist named [PlaylistName].
	Playlist []Song
}

// PlaylistName names the collection's one playlist.
const PlaylistName = "Road Trip"

// Song is a file and its tags.
type Song struct {
	// Path is below the collection's folder, with slashes.
	Path string
	// Codec is ffprobe's name for it.
	Codec string
	// Container is empty if a node cannot play the file.
	Container library.Container
	Tone      tone.Track

	Title, Artist, Album string
	Genre, ISRC          string
	Year, Disc, Number   int
	// TrackGain and AlbumGain are 0 in a file without them.
	TrackGain, AlbumGain float64
	Cover                CoverPlace
	// Lyrics are in an .lrc file if they are timed, and otherwise in the tags.
	Lyrics library.Lyrics

	// Data is the file's content.
	Data []byte
}

// CoverPlace says where a song's cover is kept.
type CoverPlace int

// The places.
const (
	NoCover CoverPlace = iota
	CoverInFolder
	CoverInTags
)

// Length is how long the song plays.
func (s Song) Length() time.Duration { return time.Duration(s.Tone.Seconds) * time.Second }

// Song returns the song with an artist and a title, which must be in the collection.
func (c *Collection) Song(artist, title string) Song {
	return c.Songs[slices.IndexFunc(c.Songs, func(s Song) bool { return s.Artist == artist && s.Title == title })]
}

// InMemory returns the collection with noise in place of each file, which is
// enough for a simulated server and needs no ffmpeg.
func InMemory() *Collection {
	return collect(2, func(song Song) []byte {
		noise := make([]byte, 20_000+song.Tone.Number)
		_, _ = rand.NewChaCha8([32]byte{byte(song.Tone.Number)}).Read(noise) // it never fails
		return noise
	})
}

func collect(seconds int, content func(Song) []byte) *Collection {
	c := &Collection{Songs: songs(), Cover: cover()}
	for i := range c.Songs {
		c.Songs[i].Tone = tone.Track{Number: i + 1, Seconds: seconds}
		c.Songs[i].Data = content(c.Songs[i])
	}
	c.Playlist = []Song{c.Songs[7], c.Songs[0], c.Songs[4]}
	return c
}

// songs lists each album in its right order, which is neither that of the titles nor that of the files.
func songs() []Song {
	timed := library.Lyrics{Timed: true, Lines: []library.Line{
		{Start: 250 * time.Millisecond, Text: "The tide stands still"},
		{Start: 1500 * time.Millisecond, Text: "And so do we"},
	}}
	plain := library.Lyrics{Lines: []library.Line{{Text: "A light on the water"}, {Text: "Calls the boats home"}}}
	return slices.Concat(
		album(Song{Artist: "Harbour Lights", Album: "Night Ferry", Year: 2015, Genre: "Rock", Cover: CoverInFolder},
			Song{Path: "Slack Water.mp3", Title: "Slack Water", Disc: 1, Number: 1, Codec: "mp3", Container: library.MP3,
				TrackGain: -6.5, AlbumGain: -7.25, ISRC: "ZZSEG1500001", Lyrics: timed},
			Song{Path: "Beacon.flac", Title: "Beacon", Disc: 1, Number: 2, Codec: "flac", Container: library.FLAC,
				TrackGain: 1.75, AlbumGain: -7.25, Lyrics: plain},
			Song{Path: "Undertow.ogg", Title: "Undertow", Disc: 1, Number: 10, Codec: "vorbis", Container: library.Ogg},
			Song{Path: "Last Crossing.opus", Title: "Last Crossing", Disc: 2, Number: 1, Codec: "opus", Container: library.Ogg}),
		album(Song{Artist: "Harbour Lights", Album: "Early Tides", Year: 2019, Genre: "Rock"},
			Song{Path: "01 Driftwood.m4a", Title: "Driftwood", Disc: 1, Number: 1, Codec: "aac", Container: library.MP4, Cover: CoverInTags},
			Song{Path: "02 Salt & Rope.wav", Title: "Salt & Rope", Disc: 1, Number: 2, Codec: "pcm_s16le", Container: library.WAV}),
		album(Song{Artist: "Quatuor Éphémère", Album: "Marées", Year: 2021, Genre: "Jazz", Cover: CoverInTags},
			Song{Path: "01 - Beacon.mp3", Title: "Beacon", Disc: 1, Number: 1, Codec: "mp3", Container: library.MP3},
			Song{Path: "track02.flac", Title: "Café de Nuit", Disc: 1, Number: 2, Codec: "flac", Container: library.FLAC}),
		album(Song{Artist: "月光楽団", Album: "夜の港", Year: 2020, Genre: "Pop"},
			Song{Path: "01 東京の雨.mp3", Title: "東京の雨", Disc: 1, Number: 1, Codec: "mp3", Container: library.MP3}),
		album(Song{Artist: "Old Formats", Album: "Attic Tapes", Year: 2004, Genre: "Folk"},
			Song{Path: "01 Orchard.m4a", Title: "Orchard", Disc: 1, Number: 1, Codec: "alac"},
			Song{Path: "02 Windowpane.wma", Title: "Windowpane", Disc: 1, Number: 2, Codec: "wmav2"}),
	)
}

func album(shared Song, songs ...Song) []Song {
	for i := range songs {
		song := &songs[i]
		song.Path = shared.Artist + "/" + shared.Album + "/" + song.Path
		song.Artist, song.Album, song.Year, song.Genre = shared.Artist, shared.Album, shared.Year, shared.Genre
		song.Cover = max(song.Cover, shared.Cover)
	}
	return songs
}

func cover() []byte {
	picture := image.NewGray(image.Rect(0, 0, 64, 64))
	for i := range picture.Pix {
		picture.Pix[i] = byte(i / 16)
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // a buffer takes any picture
	return file.Bytes()
}
