package catalog

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"segue/internal/sources/library"
	"segue/internal/sources/spelling"
	"segue/queue"
)

const (
	// sameLength is how far the lengths of two copies of a recording may differ.
	sameLength = 4 * time.Second
	// sameFileLength allows for a server's rounding to whole seconds.
	sameFileLength = time.Second
	// candidates is how many results of a search are looked through.
	candidates = 25
)

// Find returns a remembered song as it is now. Its id is tried on each library
// of its kind, and then it is sought by name in all. The error is
// [library.ErrNotFound] only if every library has answered.
func (c *Catalog) Find(ctx context.Context, wanted library.Song) (library.Song, error) {
	if c.Empty() {
		return library.Song{}, ErrNoLibrary
	}
	// Nearly always it is where it was, and then no other library can delay it.
	home, own, err := c.owner(wanted.ID)
	if err == nil && len(c.members) > 1 {
		prompt, cancel := context.WithTimeout(ctx, Patience)
		song, err := home.Song(prompt, own)
		cancel()
		if err == nil && isStill(wanted, song) {
			return home.song(song), nil
		}
	}
	lists, missed := gather(ctx, c.members, func(ctx context.Context, m *member) ([]library.Song, error) {
		songs, err := m.copiesOf(ctx, wanted)
		return mapped(songs, m.song), err
	})
	copies := slices.Concat(lists...)
	switch {
	case len(copies) > 0:
		return slices.MinFunc(copies, func(a, b library.Song) int { return compareCopies(wanted, a, b) }), nil
	case len(missed) > 0:
		return library.Song{}, missed[0]
	}
	return library.Song{}, library.ErrNotFound
}

// copiesOf returns the songs of one library that may stand for a remembered one.
func (m *member) copiesOf(ctx context.Context, wanted library.Song) ([]library.Song, error) {
	var retitled []library.Song
	name, own, _ := strings.Cut(wanted.ID, ":")
	if strings.HasPrefix(name, string(m.Kind())) {
		// A failure is left to the search to confirm: some servers give no clear miss for a stale id.
		song, err := m.Song(ctx, own)
		if err == nil && isStill(wanted, song) {
			return []library.Song{song}, nil
		}
		if err == nil && isRetitled(wanted, song) {
			retitled = append(retitled, song)
		}
	}
	// A file without tags takes its artist from its folder, and so loses it in a move.
	for _, query := range slices.Compact([]string{strings.TrimSpace(wanted.Artist + " " + wanted.Title), wanted.Title}) {
		songs, err := m.Songs(ctx, query, library.Page{Limit: candidates})
		songs = slices.DeleteFunc(songs, func(song library.Song) bool { return !isCopy(wanted, song) })
		if err != nil || len(songs) > 0 {
			return songs, err
		}
	}
	return retitled, nil
}

// isStill reports whether the song under an id is the one that had it. Servers reuse ids.
func isStill(wanted, song library.Song) bool {
	return fold(wanted.Title) == fold(song.Title) && lengthsAgree(wanted, song, sameLength)
}

// isRetitled reports whether the song under an id differs from the one that had it in its title alone.
func isRetitled(wanted, song library.Song) bool {
	return wanted.Length > 0 && wanted.Length/time.Millisecond == song.Length/time.Millisecond &&
		wanted.Artist == song.Artist && wanted.Album == song.Album
}

// isCopy reports whether a song under another id is the same recording.
func isCopy(wanted, song library.Song) bool {
	if !isStill(wanted, song) {
		return false
	}
	// A length that is not whole seconds was read from the file, and so tells files apart.
	sameFile := wanted.Length%time.Second != 0 && wanted.Length/time.Millisecond == song.Length/time.Millisecond
	sameAlbum := wanted.Album != "" && fold(wanted.Album) == fold(song.Album) && lengthsAgree(wanted, song, sameFileLength)
	return fold(wanted.Artist) == fold(song.Artist) || sameFile || sameAlbum
}

func lengthsAgree(a, b library.Song, tolerance time.Duration) bool {
	return a.Length == 0 || b.Length == 0 || (a.Length-b.Length).Abs() <= tolerance
}

// compareCopies puts first the copy that is more like the wanted song.
func compareCopies(wanted, a, b library.Song) int {
	differs := func(text func(library.Song) string) int {
		var order int
		if fold(text(a)) != fold(text(wanted)) {
			order++
		}
		if fold(text(b)) != fold(text(wanted)) {
			order--
		}
		return order
	}
	return cmp.Or(
		differs(func(song library.Song) string { return song.Title }),
		differs(func(song library.Song) string { return song.Artist }),
		differs(func(song library.Song) string { return song.Album }),
		differs(func(song library.Song) string { return string(song.Container) }),
		cmp.Compare((a.Length-wanted.Length).Abs(), (b.Length-wanted.Length).Abs()),
	)
}

// fold takes out case, accents and punctuation, unless that leaves nothing.
func fold(text string) string {
	return strings.Join(spelling.Split(text), "")
}

// locate returns the library that has a track's song now, and the song's id there.
func (c *Catalog) locate(ctx context.Context, track *queue.Track) (*member, string, error) {
	wanted, ok := SongOf(track)
	if !ok {
		return nil, "", library.ErrNotFound
	}
	song, err := c.Find(ctx, wanted)
	if err != nil {
		return nil, "", err
	}
	return c.owner(song.ID)
}

// Lyrics returns the words of a library's track, or [library.ErrNotFound].
func (c *Catalog) Lyrics(ctx context.Context, track *queue.Track) (library.Lyrics, error) {
	ctx, cancel := context.WithTimeout(ctx, answerLimit)
	defer cancel()
	m, id, err := c.locate(ctx, track)
	if err != nil {
		return library.Lyrics{}, err
	}
	lyrics, err := m.Lyrics(ctx, id)
	return lyrics, m.fault(err)
}

// Similar returns up to count songs that could follow a library's track.
func (c *Catalog) Similar(ctx context.Context, track *queue.Track, count int) ([]library.Song, error) {
	ctx, cancel := context.WithTimeout(ctx, answerLimit)
	defer cancel()
	m, id, err := c.locate(ctx, track)
	if err != nil {
		return nil, err
	}
	songs, err := m.Similar(ctx, id, count)
	return mapped(songs, m.song), m.fault(err)
}
