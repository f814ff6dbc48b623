package librarytest

import (
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sources/library"
)

// Traits are the ways in which libraries may differ. Each is checked both ways.
type Traits struct {
	// Converts says that files which a node cannot play are offered converted, and not left out.
	Converts bool
	// NoGains, NoISRC and NoLRC name what a server does not pass on.
	NoGains, NoISRC, NoLRC bool
}

// Run checks a library that holds the collection, and nothing else.
func Run(t *testing.T, lib library.Library, collection *Collection, traits Traits) {
	s := suite{lib, collection, traits}
	if err := lib.Check(t.Context()); err != nil {
		t.Fatalf("Check: %v", err)
	}
	t.Run("Tags", s.tags)
	t.Run("Search", s.search)
	t.Run("Lists", s.lists)
	t.Run("Pages", s.pages)
	t.Run("Album", s.album)
	t.Run("Artist", s.artist)
	t.Run("Playlist", s.playlist)
	t.Run("Random", s.random)
	t.Run("Similar", s.similar)
	t.Run("AtPath", s.atPath)
	t.Run("Audio", s.audio)
	t.Run("Unplayable", s.unplayable)
	t.Run("Cover", s.cover)
	t.Run("Lyrics", s.lyrics)
	t.Run("UnknownIDs", s.unknownIDs)
}

type suite struct {
	lib library.Library
	*Collection
	Traits
}

const (
	harbour = "Harbour Lights"
	quatuor = "Quatuor Éphémère"
)

var all = library.Page{Limit: 50}

// offered returns the songs that the library should have.
func (s suite) offered() []Song {
	return slices.DeleteFunc(slices.Clone(s.Songs), func(song Song) bool { return song.Container == "" && !s.Converts })
}

// find returns the library's own record of a song.
func (s suite) find(t *testing.T, want Song) library.Song {
	t.Helper()
	query := want.Artist + " " + want.Title
	found, err := s.lib.Songs(t.Context(), query, all)
	if err != nil || len(found) == 0 || credit(found[0]) != want.credit() {
		t.Fatalf("Songs(%q) = %q, %v", query, each(found, credit), err)
	}
	return found[0]
}

func (s Song) credit() string      { return s.Artist + ": " + s.Title }
func credit(s library.Song) string { return s.Artist + ": " + s.Title }

func albumName(a library.Album) string       { return a.Name }
func artistName(a library.Artist) string     { return a.Name }
func playlistName(p library.Playlist) string { return p.Name }

func each[T any](items []T, name func(T) string) (names []string) {
	for _, item := range items {
		names = append(names, name(item))
	}
	return names
}

func sorted(names []string) []string { return slices.Sorted(slices.Values(names)) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func notFound(t *testing.T, what string, err error) {
	t.Helper()
	if !errors.Is(err, library.ErrNotFound) {
		t.Errorf("%s: got the error %v, want %v", what, err, library.ErrNotFound)
	}
}

func (s suite) unknownIDs(t *testing.T) {
	ctx := t.Context()
	for _, id := range []string{
		"", " ", "0", "999999", "tr-999999", "nothing", "..", "../../outside.mp3", "a/b?c=d&e#f", "%2e%2e", "\x00", "\xff", "東京",
		"0123456789abcdef0123456789abcdef", "00000000000000000000000000000000", "01234567-89ab-cdef-0123-456789abcdef",
	} {
		for method, call := range map[string]func() error{
			"Song":     func() error { _, err := s.lib.Song(ctx, id); return err },
			"Album":    func() error { _, _, err := s.lib.Album(ctx, id); return err },
			"Artist":   func() error { _, _, err := s.lib.Artist(ctx, id); return err },
			"Playlist": func() error { _, _, err := s.lib.Playlist(ctx, id); return err },
			"Similar":  func() error { _, err := s.lib.Similar(ctx, id, 5); return err },
			"Audio":    func() error { _, err := s.lib.Audio(ctx, id, 0); return err },
			"Cover":    func() error { _, err := s.lib.Cover(ctx, id, 100); return err },
			"Lyrics":   func() error { _, err := s.lib.Lyrics(ctx, id); return err },
		} {
			notFound(t, method+" of "+id, call())
		}
	}
}
