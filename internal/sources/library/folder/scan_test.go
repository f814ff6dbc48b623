package folder_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/testkit"
	"segue/internal/sources/library"
	"segue/internal/sources/library/folder"
)

func TestARescanReadsOnlyWhatChanged(t *testing.T) {
	s := newShelf(t)
	s.put("Kite/1.wav", tagged("Kite", "Wind", "Gust"))
	s.put("Kite/2.wav", tagged("Kite", "Wind", "Lull"))
	s.put("Moth/1.wav", tagged("Moth", "Lamp", "Flutter"))
	equal(t, "the first scan", s.scan(), folder.Report{Songs: 3, Albums: 2, Artists: 2, Read: 3})
	equal(t, "with no change", s.scan(), folder.Report{Songs: 3, Albums: 2, Artists: 2})

	s.put("Kite/2.wav", tagged("Kite", "Wind", "Calm"))
	must(t, os.Chtimes(s.path("Kite/2.wav"), time.Time{}, time.Now().Add(-time.Hour)))
	equal(t, "after retagging", s.scan(), folder.Report{Songs: 3, Albums: 2, Artists: 2, Read: 1})
	equal(t, "the album", s.titles("wind"), []string{"Gust", "Calm"})
	equal(t, "the old title", s.titles("lull"), nil)

	must(t, os.RemoveAll(s.path("Moth")))
	equal(t, "after a removal", s.scan(), folder.Report{Songs: 2, Albums: 1, Artists: 1, Removed: 1})
	must(t, os.Rename(s.path("Kite"), s.path("Kites")))
	equal(t, "after a move", s.scan(), folder.Report{Songs: 2, Albums: 1, Artists: 1, Read: 2, Removed: 2})
	equal(t, "a full scan", testkit.Must(s.Scan(t.Context(), folder.Everything, func() {})).Read, 2)
}

func TestAFolderThatIsAwayErasesNothing(t *testing.T) {
	for name, leave := range map[string]func(*shelf){
		"missing":               func(*shelf) {},
		"an empty mount point":  func(s *shelf) { must(t, os.Mkdir(s.dir, 0o755)) },
		"with only a note left": func(s *shelf) { s.put("not mounted.txt", nil) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newShelf(t, album("Kite", "Wind", "Gust"))
			s.scan()
			song := s.song("gust")
			must(t, os.Rename(s.dir, s.dir+".away"))
			leave(s)

			_, scanning := s.Scan(t.Context(), folder.Everything, func() {})
			_, searching := s.Songs(t.Context(), "gust", all)
			_, finding := s.Song(t.Context(), song.ID)
			for _, err := range []error{scanning, searching, finding} {
				if err == nil || errors.Is(err, library.ErrNotFound) || strings.Contains(err.Error(), s.dir) {
					t.Errorf("got %v, want an outage that names no path", err)
				}
			}

			must(t, os.RemoveAll(s.dir))
			must(t, os.Rename(s.dir+".away", s.dir))
			equal(t, "the scan on its return", s.scan(), folder.Report{Songs: 1, Albums: 1, Artists: 1, Playlists: 1})
			equal(t, "the song", s.song("gust"), song)
		})
	}
}

func TestAScanThatIsCutShortLosesNothing(t *testing.T) {
	const files = 1200
	s := newShelf(t)
	for i := range files {
		s.put(fmt.Sprintf("%d/%d.wav", i/700, i), untagged())
	}
	ctx, stop := context.WithCancel(t.Context())
	read := 0
	_, err := s.Scan(ctx, folder.Changes, func() {
		if read++; read == 600 {
			stop()
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the scan ended with %v", err)
	}
	if report := s.scan(); report.Songs != files || report.Read == files {
		t.Errorf("the next scan gave %+v, and should have gone on from the first", report)
	}
}

func TestFilesThatCannotBePlayedAreNamedByEveryScan(t *testing.T) {
	s := newShelf(t, album("Kite", "Wind", "Gust"))
	s.put("empty.mp3", nil)
	s.put("page.mp3", []byte("<html>Not found</html>"))
	s.put("sub/monkey.ape", []byte("MAC \x96\x0f"))
	for _, ignored := range []string{"._fork.mp3", "@eaDir/thumb.mp3", ".Trash-1000/old.wav", "notes.txt"} {
		s.put(ignored, []byte("no audio"))
	}
	for range 2 {
		equal(t, "the problems", s.scan().Problems, []folder.Problem{
			{Path: "empty.mp3", Reason: "the file is empty"},
			{Path: "page.mp3", Reason: "no audio was found in the file: it is damaged, or of an unknown format"},
			{Path: "sub/monkey.ape", Reason: "Lavalink cannot play Monkey's Audio"},
		})
	}
}

func TestNamesComeFromThePathWhereTagsAreMissing(t *testing.T) {
	for path, want := range map[string]string{
		"Kite/Wind/03 Gust.wav":                "Kite|Wind|0|0-3|Gust",
		"Kite/2015 - Wind/1-02 - Gust.wav":     "Kite|Wind|2015|1-2|Gust",
		"Kite/Wind (2015)/CD 2/04. Gust.wav":   "Kite|Wind|2015|2-4|Gust",
		"Kite - Gust.wav":                      "Kite||0|0-0|Gust",
		"Kite/Wind/1979.wav":                   "Kite|Wind|0|0-0|1979",
		"Kite/Wind/Caf\xe9.wav":                "Kite|Wind|0|0-0|Café",
		"Kite/Wind/Cafe\u0301.WAV":             "Kite|Wind|0|0-0|Café",
		"Kite/...And Wind/Line\nbreak\x1b.wav": "Kite|...And Wind|0|0-0|Line break",
	} {
		s := newShelf(t)
		s.put(path, untagged())
		s.scan()
		var got string
		for _, song := range testkit.Must(s.Random(t.Context(), 1, "")) {
			got = fmt.Sprintf("%s|%s|%d|%d-%d|%s", song.Artist, song.Album, song.Year, song.Disc, song.Number, song.Title)
		}
		equal(t, path, got, want)
	}
}

func TestSongsAreFiledIntoAlbums(t *testing.T) {
	s := newShelf(t)
	s.put("Box/CD1/a.wav", tagged("Kite", "Box", "First"))
	s.put("Box/CD2/a.wav", tagged("Kite feat. Moth", "Box", "Second"))
	s.put("Hits/a.wav", tagged("Kite", "Hits", "Third"))
	s.put("Hits/b.wav", tagged("Moth", "Hits", "Fourth"))
	s.put("Hits again/a.wav", tagged("Wren", "Hits", "Fifth"))
	s.scan()
	got := map[string][]string{}
	for _, each := range testkit.Must(s.Albums(t.Context(), "", all)) {
		_, songs, err := s.Album(t.Context(), each.ID)
		must(t, err)
		got[each.Artist+": "+each.Name] = titlesOf(songs)
	}
	equal(t, "the albums", got, map[string][]string{
		"Kite: Box": {"First", "Second"}, "Various Artists: Hits": {"Third", "Fourth"}, "Wren: Hits": {"Fifth"},
	})
}
