package resolve

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/queue"
)

const (
	// libraryMatches is how many songs a search of the library alone gives.
	libraryMatches = 25
	// libraryShare is how many of them go before another source's.
	libraryShare = 5
	// othersPatience is how long other sources may keep a library's matches waiting.
	othersPatience = 1500 * time.Millisecond
	// similarLimit is longer, since autoplay asks while a song still plays, and a server may ask a service in turn.
	similarLimit = 3 * time.Second
)

// librarySearch is one request's use of the libraries. They are asked first, but
// briefly. One that was slow is waited for only when no other source has delivered.
type librarySearch struct{ prompt, patient *catalog.Lookup }

// seeker returns the tracks that it finds with a lookup.
type seeker func(context.Context, *catalog.Lookup) []queue.Track

func (r *Resolver) newLibrarySearch() librarySearch {
	return librarySearch{r.options.Library.Lookup(), r.options.Library.Lookup()}
}

func (s librarySearch) promptly(ctx context.Context, seek seeker) []queue.Track {
	ctx, cancel := context.WithTimeout(ctx, catalog.Patience)
	defer cancel()
	return seek(ctx, s.prompt)
}

func (s librarySearch) asLastResort(ctx context.Context, seek seeker) []queue.Track {
	if !slices.ContainsFunc(s.missed(), func(down *catalog.DownError) bool { return errors.Is(down, catalog.ErrSlow) }) {
		return nil
	}
	return seek(ctx, s.patient)
}

func (s librarySearch) missed() []*catalog.DownError { return s.prompt.Missed() }

func matching(text string) seeker {
	return func(ctx context.Context, lookup *catalog.Lookup) []queue.Track {
		return catalog.TracksOf(lookup.Songs(ctx, text))
	}
}

// searchLibrary searches the libraries alone.
func (r *Resolver) searchLibrary(ctx context.Context, text string) (Result, error) {
	found, err := r.options.Library.Songs(ctx, text, library.Page{Limit: libraryMatches})
	if err != nil {
		return Result{}, err
	}
	near, others := byDistance(text, catalog.TracksOf(found.Items))
	result := Result{Tracks: slices.Concat(near, others), LibrariesDown: found.Missed}
	if len(result.Tracks) == 0 {
		return result, ErrNothingFound
	}
	return result, nil
}

// bestMatches puts first the library's song that text names, if there is one, and
// then asks no other source. The library's looser matches stand in for sources that fail.
func (r *Resolver) bestMatches(ctx context.Context, q textQuery) (Result, error) {
	if !q.libraryFirst {
		return r.searchSources(ctx, q)
	}
	search := r.newLibrarySearch()
	near, loose := byDistance(q.text, search.promptly(ctx, matching(q.text)))
	if len(near) > 0 {
		return Result{Tracks: near, LibrariesDown: search.missed()}, nil
	}
	return r.searchElsewhere(ctx, q, search, loose)
}

// allMatches lists the library's matches before those of the first other source that has any.
func (r *Resolver) allMatches(ctx context.Context, q textQuery) (Result, error) {
	if !q.libraryFirst {
		return r.searchSources(ctx, q)
	}
	search := r.newLibrarySearch()
	own := slices.Concat(byDistance(q.text, search.promptly(ctx, matching(q.text))))
	if len(own) == 0 {
		return r.searchElsewhere(ctx, q, search, nil)
	}
	ctx, cancel := context.WithTimeout(ctx, othersPatience)
	defer cancel()
	others, err := r.searchSources(ctx, q)
	if err == nil {
		own = slices.Concat(own[:min(len(own), libraryShare)], others.Tracks)
	}
	return Result{Tracks: own, LibrariesDown: search.missed()}, nil
}

// searchElsewhere asks the other sources, and falls back on the library if they give nothing.
func (r *Resolver) searchElsewhere(ctx context.Context, q textQuery, search librarySearch, fallback []queue.Track) (Result, error) {
	result, err := r.searchSources(ctx, q)
	result.LibrariesDown = search.missed()
	if err == nil {
		return result, nil
	}
	if len(fallback) == 0 {
		fallback = slices.Concat(byDistance(q.text, search.asLastResort(ctx, matching(q.text))))
		if len(fallback) == 0 {
			return result, err
		}
		result.LibrariesDown = search.patient.Missed()
	}
	result.Tracks = fallback
	return result, nil
}

// reloadFromLibrary finds a library's track again, wherever its song is now.
func (r *Resolver) reloadFromLibrary(ctx context.Context, wanted library.Song) (queue.Track, error) {
	song, err := r.options.Library.Find(ctx, wanted)
	if errors.Is(err, library.ErrNotFound) && !r.options.Library.Has(wanted.ID) {
		err = catalog.ErrLibraryUnset
	}
	if err != nil {
		return queue.Track{}, err
	}
	return catalog.TrackOf(song), nil
}

// recordingOf seeks the library's copy of another source's track.
func recordingOf(wanted queue.Track) seeker {
	return func(ctx context.Context, lookup *catalog.Lookup) []queue.Track {
		// An uploader's name is no word of the song, and would spoil the first search.
		for _, query := range slices.Compact([]string{strings.Join(words(searchWords(wanted)), " "), strings.Join(titleWords(wanted), " ")}) {
			if query == "" {
				continue
			}
			found := slices.DeleteFunc(matching(query)(ctx, lookup), func(track queue.Track) bool { return !sameRecording(wanted, track) })
			if len(found) > 0 {
				return found
			}
		}
		return nil
	}
}

// similarInLibrary follows a library's track with more from the library: like it if there is any, and else any.
// The cheap question goes first, so that a library that hangs keeps the other sources waiting no longer than patience.
func (r *Resolver) similarInLibrary(patience time.Duration) func(context.Context, queue.Track) ([]queue.Track, error) {
	const count = 50
	return func(ctx context.Context, seed queue.Track) ([]queue.Track, error) {
		if seed.Source != Library {
			return nil, nil
		}
		prompt, stop := context.WithTimeout(ctx, patience)
		defer stop()
		random, err := r.options.Library.Random(prompt, count, "")
		if len(random.Missed) > 0 && len(random.Items) == 0 {
			return nil, random.Missed[0]
		}
		if err != nil {
			return nil, err
		}
		ctx, cancel := context.WithTimeout(ctx, similarLimit)
		defer cancel()
		similar, err := r.options.Library.Similar(ctx, &seed, count)
		return catalog.TracksOf(slices.Concat(similar, random.Items)), err
	}
}

// byArtistInLibrary follows another source's track with the library's songs by its artist.
func (r *Resolver) byArtistInLibrary(ctx context.Context, seed queue.Track) ([]queue.Track, error) {
	artist := strings.Join(artistWords(seed), " ")
	if seed.Source == Library || artist == "" {
		return nil, nil
	}
	found := r.newLibrarySearch().promptly(ctx, matching(artist))
	return slices.DeleteFunc(found, func(track queue.Track) bool { return !credits(track, seed) }), nil
}
