package librarytest

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"segue/internal/sim/tone"
	"segue/internal/sources/library"
)

// Release is an album of the collection, as a server's scanner would file it.
type Release struct {
	Name, Artist string
	Year         int
	HasCover     bool
	Songs        []Song
}

// Releases groups the songs into albums.
func (c *Collection) Releases() (releases []Release) {
	for _, song := range c.Songs {
		i := slices.IndexFunc(releases, func(r Release) bool { return r.Name == song.Album && r.Artist == song.Artist })
		if i < 0 {
			i = len(releases)
			releases = append(releases, Release{Name: song.Album, Artist: song.Artist, Year: song.Year})
		}
		releases[i].HasCover = releases[i].HasCover || song.Cover != NoCover
		releases[i].Songs = append(releases[i].Songs, song)
	}
	return releases
}

// AddAlbum adds songs without audio to a collection that is [InMemory].
func (c *Collection) AddAlbum(artist, name string, titles ...string) {
	for i, title := range titles {
		c.Songs = append(c.Songs, Song{
			Path: fmt.Sprintf("%s/%s/%02d %s.mp3", artist, name, i+1, title), Codec: "mp3", Container: library.MP3,
			Tone: tone.Track{Number: len(c.Songs) + 1, Seconds: 2}, Title: title, Artist: artist, Album: name, Number: i + 1,
		})
	}
}

// Suffix is the file's extension, without the dot.
func (s Song) Suffix() string { return strings.TrimPrefix(path.Ext(s.Path), ".") }

// AsMP3 stands for what a simulated server's transcoder makes of the file.
func (s Song) AsMP3() []byte { return append([]byte("ID3"), s.Data[:len(s.Data)/2]...) }

// Unaccented returns a text in lower case and without accents, as servers index names.
func Unaccented(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// Window returns up to count items from an offset, as SQL's LIMIT does.
func Window[T any](items []T, offset, count int) []T {
	items = items[min(offset, len(items)):]
	return items[:min(count, len(items))]
}
