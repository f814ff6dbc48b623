package catalog_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
)

// shelf answers for its songs after a delay, or with a fault. It runs in fake time, which sockets cannot.
type shelf struct {
	library.Library
	songs []library.Song
	delay time.Duration
	fault error
}

func (shelf) Kind() library.Kind { return library.Subsonic }

func (s shelf) matching(ctx context.Context, wanted func(library.Song) bool) ([]library.Song, error) {
	select {
	case <-time.After(s.delay):
		return slices.DeleteFunc(slices.Clone(s.songs), func(song library.Song) bool { return !wanted(song) }), s.fault
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s shelf) Songs(ctx context.Context, query string, _ library.Page) ([]library.Song, error) {
	return s.matching(ctx, func(song library.Song) bool { return strings.Contains(query, song.Title) })
}

func (s shelf) Song(ctx context.Context, id string) (library.Song, error) {
	found, err := s.matching(ctx, func(song library.Song) bool { return song.ID == id })
	if err == nil && len(found) == 0 {
		err = library.ErrNotFound
	}
	if err != nil {
		return library.Song{}, err
	}
	return found[0], nil
}

func song(id, artist, title string, seconds int) library.Song {
	return library.Song{ID: id, Artist: artist, Title: title, Length: time.Duration(seconds) * time.Second, Container: library.MP3}
}

func TestASlowLibraryDelaysAnotherByLessThanASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		libraries := catalog.New(shelf{delay: time.Hour}, shelf{songs: []library.Song{song("1", "Kite", "Gust", 60)}})
		began := time.Now()
		found, err := libraries.Songs(t.Context(), "Gust", library.Page{Limit: 5})
		if err != nil || len(found.Items) != 1 || len(found.Missed) != 1 || !errors.Is(found.Missed[0], catalog.ErrSlow) {
			t.Errorf("got %+v, %v", found, err)
		}
		if waited := time.Since(began); waited >= time.Second {
			t.Errorf("the search took %v", waited)
		}

		lookup := libraries.Lookup()
		began = time.Now()
		for range 100 {
			lookup.Songs(t.Context(), "Gust")
		}
		if waited := time.Since(began); waited >= time.Second {
			t.Errorf("an import of a hundred lines waited for %v", waited)
		}
	})
}

func TestARememberedSongIsFoundAgain(t *testing.T) {
	wanted := song("subsonic:1", "Kite", "Gust", 60)
	for name, test := range map[string]struct {
		songs []library.Song
		want  string
	}{
		"where it was":               {[]library.Song{song("2", "Kite", "Gust", 60), song("1", "Kite", "Gust", 60)}, "subsonic:1"},
		"under a new id":             {[]library.Song{song("2", "KITE", "Gust", 61)}, "subsonic:2"},
		"with its id given away":     {[]library.Song{song("1", "Moth", "Lamp", 60), song("2", "Kite", "Gust", 60)}, "subsonic:2"},
		"retitled":                   {[]library.Song{song("1", "Kite", "Gale", 60)}, "subsonic:1"},
		"not another artist's":       {[]library.Song{song("2", "Moth", "Gust", 60)}, ""},
		"not a recording far longer": {[]library.Song{song("2", "Kite", "Gust", 90)}, ""},
	} {
		found, err := catalog.New(shelf{songs: test.songs}).Find(t.Context(), wanted)
		if found.ID != test.want || errors.Is(err, library.ErrNotFound) != (test.want == "") {
			t.Errorf("%s: got %q, %v", name, found.ID, err)
		}
	}
}

func TestASongIsNotGoneWhileALibraryIsDown(t *testing.T) {
	down := shelf{songs: []library.Song{song("1", "Kite", "Gust", 60)}, fault: library.ErrLogin}
	_, err := catalog.New(shelf{}, down).Find(t.Context(), song("subsonic:1", "Kite", "Gust", 60))
	if fault, ok := errors.AsType[*catalog.DownError](err); !ok || fault.Library != "subsonic2" || errors.Is(err, library.ErrNotFound) {
		t.Errorf("got %v", err)
	}
}

func TestATrackRemembersItsSong(t *testing.T) {
	want := library.Song{
		ID: "folder:a", Title: "Gust", Artist: "Kite", Album: "Wind", AlbumID: "folder:b&c=d", ArtistID: "folder:e", CoverID: "folder:f?",
		ISRC: "ZZSEG1500001", Length: time.Minute, Container: library.Matroska, Converted: true, TrackGain: new(-6.5), AlbumGain: new(0.0),
	}
	track := catalog.TrackOf(want)
	got, _ := catalog.SongOf(&track)
	if diff := cmp.Diff(want, got); diff != "" || track.Seekable {
		t.Errorf("seekable is %t, and (-want +got):\n%s", track.Seekable, diff)
	}
}
