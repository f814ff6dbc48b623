// Package library is the host's own music. A [Library] is one folder or one
// music server; the packages below this one have each kind.
package library

import (
	"context"
	"errors"
	"io"
	"time"
)

// Kind says where a library keeps its music.
type Kind string

// The kinds. They are stored with tracks, so they never change.
const (
	Folder   Kind = "folder"
	Subsonic Kind = "subsonic"
	Jellyfin Kind = "jellyfin"
)

// What callers may branch on. Any other error means that the library is down or at fault.
var (
	// ErrNotFound means that the library answered, and has no such thing.
	ErrNotFound = errors.New("not in the library")
	// ErrLogin means that a server refused the user, password or key.
	ErrLogin = errors.New("the music server refused the login")
	// ErrScanning takes the place of no match, and of [ErrNotFound], until a folder has been read once.
	ErrScanning = errors.New("the folder is still being scanned")
)

// Library is a collection of music. It is safe for concurrent use.
//
// An id means something only to the library that gave it, and may come back from
// a user, so any string must be safe to pass. No id, field or error holds a
// password, a server's address or a path outside the library.
type Library interface {
	Kind() Kind
	// Check says whether the library can be read now.
	Check(ctx context.Context) error

	// Songs returns the best matches first. The words of a query may be of the
	// title, the artist and the album, in any order. No match is no error.
	Songs(ctx context.Context, query string, page Page) ([]Song, error)
	// Albums, Artists and Playlists search likewise. With no query they list all, by name.
	Albums(ctx context.Context, query string, page Page) ([]Album, error)
	Artists(ctx context.Context, query string, page Page) ([]Artist, error)
	Playlists(ctx context.Context, query string, page Page) ([]Playlist, error)

	Song(ctx context.Context, id string) (Song, error)
	// Album returns the songs in the order of discs and tracks.
	Album(ctx context.Context, id string) (Album, []Song, error)
	// Artist returns the albums oldest first.
	Artist(ctx context.Context, id string) (Artist, []Album, error)
	Playlist(ctx context.Context, id string) (Playlist, []Song, error)

	// Random returns up to count different songs, of one genre unless that is empty.
	Random(ctx context.Context, count int, genre string) ([]Song, error)
	Genres(ctx context.Context) ([]string, error)
	// Similar returns up to count songs that could follow one. Where the library
	// has no recommendations, they are by the same artist or of the same genre.
	Similar(ctx context.Context, songID string, count int) ([]Song, error)
	// AtPath returns the song that another program's playlist means by a path,
	// which may begin with any folder. It opens nothing by that path.
	AtPath(ctx context.Context, path string) (Song, error)

	// Audio opens a song's bytes from an offset. They are in the song's Container.
	Audio(ctx context.Context, songID string, offset int64) (Audio, error)
	// Cover opens an image, about size pixels wide if the library can scale it.
	Cover(ctx context.Context, coverID string, size int) (Image, error)
	Lyrics(ctx context.Context, songID string) (Lyrics, error)
}

// Page is a part of a list.
type Page struct{ Offset, Limit int }

// Container is a file format that a node can play, by lavaplayer's name for it.
type Container string

// The containers.
const (
	MP3      Container = "mp3"
	FLAC     Container = "flac"
	WAV      Container = "wav"
	Ogg      Container = "ogg"
	MP4      Container = "mp4"
	Matroska Container = "matroska/webm"
	ADTS     Container = "adts"
)

// Song is a recording that a node can play. Only ID, Title and Container are always set.
type Song struct {
	ID                   string
	Title, Artist, Album string
	AlbumID, ArtistID    string
	CoverID              string
	Genre, ISRC          string
	Year, Disc, Number   int
	Length               time.Duration
	// Container is that of [Library.Audio], which a server may have converted the file to.
	Container Container
	// Converted says that a server makes the audio as it is read, so that there is no seeking in it.
	Converted bool
	// TrackGain and AlbumGain are ReplayGain's, in decibels towards -18 LUFS.
	TrackGain, AlbumGain *float64
}

// Album is a release.
type Album struct {
	ID, Name         string
	Artist, ArtistID string
	CoverID          string
	Year, SongCount  int
}

// Artist is whom albums are filed under.
type Artist struct {
	ID, Name   string
	CoverID    string
	AlbumCount int
}

// Playlist is a list that the library keeps.
type Playlist struct {
	ID, Name  string
	CoverID   string
	SongCount int
}

// Audio is the rest of a song from the offset that was asked for. The caller closes it.
type Audio struct {
	io.ReadCloser
	// Size is that of the whole song in bytes, or -1 if it is unknown.
	Size int64
}

// Image is a JPEG, PNG, GIF or WebP picture. The caller closes it.
type Image struct {
	io.ReadCloser
	MediaType string
}

// Lyrics are a song's words. A song without any gives [ErrNotFound].
type Lyrics struct {
	Lines []Line
	// Timed says that each line has its Start.
	Timed bool
}

// Line is one line of lyrics.
type Line struct {
	Start time.Duration
	Text  string
}
