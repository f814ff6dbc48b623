package folder_test

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/musicfolder"
	"segue/internal/sim/testkit"
	"segue/internal/sources/library"
	"segue/internal/sources/library/folder"
)

var all = library.Page{Limit: 1000}

// shelf is a folder under test, with its files.
type shelf struct {
	*folder.Folder
	t         testing.TB
	dir, data string
}

func newShelf(t testing.TB, albums ...musicfolder.Album) *shelf {
	dir := filepath.Join(t.TempDir(), "music")
	must(t, os.Mkdir(dir, 0o755))
	if len(albums) > 0 {
		must(t, musicfolder.Write(dir, time.Second, albums...))
	}
	return openShelf(t, dir, t.TempDir())
}

func openShelf(t testing.TB, dir, data string) *shelf {
	opened := testkit.Must(folder.Open(folder.Options{Path: dir, DataDir: data, Log: slog.New(slog.DiscardHandler)}))
	t.Cleanup(func() { _ = opened.Close() })
	return &shelf{opened, t, dir, data}
}

func (s *shelf) path(name string) string { return filepath.Join(s.dir, name) }

func (s *shelf) put(name string, content []byte) {
	s.t.Helper()
	must(s.t, os.MkdirAll(filepath.Dir(s.path(name)), 0o755))
	must(s.t, os.WriteFile(s.path(name), content, 0o644))
}

func (s *shelf) scan() folder.Report {
	s.t.Helper()
	report, err := s.Scan(s.t.Context(), folder.Changes, func() {})
	must(s.t, err)
	return report
}

// watch runs the folder as the bot does, until the test ends.
func (s *shelf) watch() {
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { s.Run(ctx) })
	s.t.Cleanup(func() {
		stop()
		running.Wait()
	})
	testkit.Until(s.t, "the folder is scanned", func() bool {
		_, err := s.Songs(ctx, "nothing at all", all)
		return err == nil
	})
}

func (s *shelf) titles(query string) []string {
	s.t.Helper()
	found, err := s.Songs(s.t.Context(), query, all)
	must(s.t, err)
	return titlesOf(found)
}

func (s *shelf) song(query string) library.Song {
	s.t.Helper()
	found, err := s.Songs(s.t.Context(), query, all)
	if err != nil || len(found) == 0 {
		s.t.Fatalf("Songs(%q) found nothing: %v", query, err)
	}
	return found[0]
}

func titlesOf(songs []library.Song) (titles []string) {
	for _, song := range songs {
		titles = append(titles, song.Title)
	}
	return titles
}

func album(artist, name string, titles ...string) musicfolder.Album {
	return musicfolder.Album{Artist: artist, Name: name, Titles: titles}
}

func tagged(artist, name, title string) []byte {
	return musicfolder.Song(album(artist, name, title), 0, time.Second)
}

func untagged() []byte { return musicfolder.Silence(time.Second) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestContract(t *testing.T) {
	collection := librarytest.Write(t, 2)
	s := openShelf(t, collection.Dir, t.TempDir())
	equal(t, "the problems", s.scan().Problems, []folder.Problem{
		{Path: "Old Formats/Attic Tapes/01 Orchard.m4a", Reason: "Lavalink cannot play ALAC"},
		{Path: "Old Formats/Attic Tapes/02 Windowpane.wma", Reason: "Lavalink cannot play WMA"},
	})
	librarytest.Run(t, s, collection, librarytest.Traits{})
}

func TestNothingIsMissingBeforeTheFirstScan(t *testing.T) {
	s := newShelf(t, album("Kite", "Wind", "Gust"))
	if _, err := s.Songs(t.Context(), "gust", all); !errors.Is(err, library.ErrScanning) {
		t.Errorf("Songs: %v", err)
	}
	if _, err := s.Song(t.Context(), "any"); !errors.Is(err, library.ErrScanning) {
		t.Errorf("Song: %v", err)
	}
	must(t, s.EnsureScanned(t.Context(), func() {}))
	equal(t, "the songs", s.titles("gust"), []string{"Gust"})
}

func TestAnIDOutlastsTheIndexAndTheFoldersPlace(t *testing.T) {
	s := newShelf(t, album("Kite", "Wind", "Gust"))
	s.scan()
	before := s.song("gust")
	elsewhere := filepath.Join(t.TempDir(), "moved")
	must(t, os.Rename(s.dir, elsewhere))
	moved := openShelf(t, elsewhere, t.TempDir())
	moved.scan()
	equal(t, "the song", moved.song("gust"), before)
}

func TestTheIndexIsKeptAndSharedOrElseRebuilt(t *testing.T) {
	s := newShelf(t, album("Kite", "Wind", "Gust", "Lull"))
	s.scan()
	second := openShelf(t, s.dir, s.data)
	equal(t, "files read by a second process", second.scan().Read, 0)

	must(t, errors.Join(s.Close(), second.Close()))
	index := testkit.Must(filepath.Glob(filepath.Join(s.data, "library", "*.db")))[0]
	must(t, os.WriteFile(index, []byte(strings.Repeat("not a database", 1000)), 0o600))
	equal(t, "files read after damage", openShelf(t, s.dir, s.data).scan().Read, 2)

	equal(t, "files read where the data folder is a file", openShelf(t, s.dir, index).scan().Read, 2)
}

func TestNoLinkLeadsOutOfTheFolder(t *testing.T) {
	s := newShelf(t)
	outside := filepath.Dir(s.dir)
	must(t, os.WriteFile(filepath.Join(outside, "secret.wav"), tagged("Spy", "Files", "Secret"), 0o644))
	must(t, os.WriteFile(filepath.Join(outside, "secret.txt"), []byte("secret words"), 0o644))
	s.put("inside.wav", tagged("Kite", "Wind", "Gust"))
	s.put("list.m3u", []byte("../secret.wav\n"+filepath.Join(outside, "secret.wav")+"\n"))
	for name, target := range map[string]string{
		"relative.wav": "../secret.wav", "absolute.wav": filepath.Join(outside, "secret.wav"), "up": "..", "loop": ".",
		"inside.lrc": "../secret.txt", "cover.png": "../secret.txt", "alias.wav": "inside.wav",
	} {
		must(t, os.Symlink(target, s.path(name)))
	}
	report := s.scan()
	equal(t, "the counts of songs and playlists", []int{report.Songs, report.Playlists}, []int{2, 0})
	equal(t, "songs from outside", s.titles("secret"), nil)
	equal(t, "the links that are named", problemPaths(report), []string{"absolute.wav", "cover.png", "inside.lrc", "relative.wav", "up"})

	inside := testkit.Must(s.AtPath(t.Context(), "inside.wav"))
	if lyrics, err := s.Lyrics(t.Context(), inside.ID); !errors.Is(err, library.ErrNotFound) {
		t.Errorf("Lyrics = %v, %v", lyrics, err)
	}

	must(t, os.Remove(s.path("inside.wav")))
	must(t, os.Symlink("../secret.wav", s.path("inside.wav")))
	if _, err := s.Audio(t.Context(), inside.ID, 0); err == nil || strings.Contains(err.Error(), outside) {
		t.Errorf("Audio of a file that became a link after the scan: %v", err)
	}
}

func problemPaths(report folder.Report) (paths []string) {
	for _, problem := range report.Problems {
		paths = append(paths, problem.Path)
	}
	return paths
}

func TestLyricsAreReadAsPeopleSaveThem(t *testing.T) {
	s := newShelf(t)
	s.put("song.wav", tagged("Kite", "Wind", "Gust"))
	s.scan()
	want := library.Lyrics{Timed: true, Lines: []library.Line{{Start: time.Second, Text: "Café"}}}
	for name, content := range map[string]string{
		"UTF-8": "[00:01.00]Café\n", "a mark and CRLF": "\ufeff[00:01.00]Café\r\n", "Windows-1252": "[00:01.00]Caf\xe9",
		"UTF-16": "\xff\xfe[\x000\x000\x00:\x000\x001\x00]\x00C\x00a\x00f\x00\xe9\x00",
	} {
		s.put("song.lrc", []byte(content))
		equal(t, name, testkit.Must(s.Lyrics(t.Context(), s.song("gust").ID)), want)
	}
}

func TestPlaylistsFindTheirFiles(t *testing.T) {
	s := newShelf(t)
	s.put("Kite/Wind/1.wav", tagged("Kite", "Wind", "Gust"))
	s.put("Kite/Wind/2.wav", tagged("Kite", "Wind", "Lull"))
	s.put("Kite/Wind/Wind.m3u", []byte("1.wav\n2.wav\n"))
	s.put("Lists/Mixed.m3u", []byte("..\\Kite\\Wind\\2.wav\r\nmissing.wav\r\nD:\\Music\\KITE\\wind\\1.wav\r\nhttps://example.com/a.mp3\r\n"))
	s.scan()
	found := testkit.Must(s.Playlists(t.Context(), "", all))
	if len(found) != 1 || found[0].Name != "Mixed" {
		t.Fatalf("the playlists are %+v, and a ripper's list of its album should be hidden", found)
	}
	_, songs, err := s.Playlist(t.Context(), found[0].ID)
	must(t, err)
	equal(t, "its songs", titlesOf(songs), []string{"Lull", "Gust"})
}

func TestAudioIsThatOfTheFileAsItIsNow(t *testing.T) {
	s := newShelf(t)
	s.put("song.wav", tagged("Kite", "Wind", "Gust"))
	s.watch()
	id, longer := s.song("gust").ID, musicfolder.Song(album("Kite", "Wind", "Gale"), 0, 3*time.Second)
	s.put("song.wav", longer)
	testkit.Until(t, "the song is the new one", func() bool {
		song, err := s.Song(t.Context(), id)
		return err == nil && song.Title == "Gale" && song.Length == 3*time.Second
	})
	audio := testkit.Must(s.Audio(t.Context(), id, 10))
	defer audio.Close()
	if !slices.Equal(testkit.Must(io.ReadAll(audio)), longer[10:]) {
		t.Error("the audio is not the new file's")
	}

	s.put("other.wav", untagged())
	must(t, os.Remove(s.path("song.wav")))
	testkit.Until(t, "the song is gone", func() bool {
		_, err := s.Song(t.Context(), id)
		return errors.Is(err, library.ErrNotFound)
	})
}
