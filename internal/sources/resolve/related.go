package resolve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"segue/internal/sources/catalog"
	"segue/internal/sources/radio"
	"segue/queue"
)

// Reload looks a track up afresh, past the cache.
func (r *Resolver) Reload(ctx context.Context, track queue.Track) (queue.Track, error) {
	if song, ok := catalog.SongOf(&track); ok {
		return r.reloadFromLibrary(ctx, song)
	}
	if !linkStart.MatchString(track.URI) {
		return track, nil // there is nothing to look it up by
	}
	if _, station := radio.ParseLink(track.URI); station != "" {
		return r.reloadStation(ctx, track)
	}
	if Expired(track.URI, time.Now()) {
		return queue.Track{}, ErrExpired
	}
	result, err := r.loadFresh(ctx, track.URI)
	if err != nil {
		return queue.Track{}, err
	}
	same := slices.IndexFunc(result.Tracks, func(found queue.Track) bool { return found.Identifier == track.Identifier })
	return result.Tracks[max(0, same)], nil
}

// Substitute finds the same recording in the library or on another source. It would
// rather find nothing than something else.
func (r *Resolver) Substitute(ctx context.Context, track queue.Track) (queue.Track, error) {
	if track.Length == 0 {
		return queue.Track{}, ErrNothingFound
	}
	if track.Source == Library || r.options.Library.Empty() {
		return r.findRecording(ctx, track)
	}
	// Both are asked at once, since a rescue waits only a second in all.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var elsewhere queue.Track
	searched := make(chan error, 1)
	go func() {
		var err error
		elsewhere, err = r.findRecording(ctx, track)
		searched <- err
	}()
	if own := r.newLibrarySearch().promptly(ctx, recordingOf(track)); len(own) > 0 {
		return own[0], nil
	}
	err := <-searched
	return elsewhere, err
}

func (r *Resolver) findRecording(ctx context.Context, wanted queue.Track) (queue.Track, error) {
	track, _, err := r.seekRecording(ctx, wanted)
	return track, err
}

// seekRecording searches by ISRC and by name at once, and prefers the former.
// If it fails, it returns the results that it passed over.
func (r *Resolver) seekRecording(ctx context.Context, wanted queue.Track) (_ queue.Track, others []queue.Track, _ error) {
	var byISRC, byName []string
	for _, prefix := range r.options.Search {
		if prefix == Library || sourceOfPrefix(prefix).Name == wanted.Source {
			continue
		}
		if wanted.ISRC != "" && prefix == "dzsearch" {
			byISRC = append(byISRC, "dzisrc:"+wanted.ISRC)
		} else if wanted.ISRC != "" {
			byISRC = append(byISRC, prefix+`:"`+wanted.ISRC+`"`)
		}
		if wanted.Title != "" && wanted.Author != "" {
			byName = append(byName, prefix+":"+searchWords(wanted))
		}
	}
	type answer struct {
		Result
		err error
	}
	answers := make([]chan answer, len(byISRC)+len(byName))
	for i, identifier := range slices.Concat(byISRC, byName) {
		answers[i] = make(chan answer, 1)
		go func() {
			result, err := r.load(ctx, identifier)
			answers[i] <- answer{result, err}
		}()
	}
	failure := ErrNothingFound // a source that fails has no match, but a node that fails says nothing
	for i := range answers {
		found := <-answers[i]
		if NodeFailure(found.err) {
			failure = found.err
		}
		for _, candidate := range found.Tracks {
			// With an ISRC and nothing else to go by, the search's word has to do.
			trusted := i < len(byISRC) && wanted.Title == "" && candidate.ISRC == ""
			if candidate.Source != wanted.Source && (trusted || sameRecording(wanted, candidate)) {
				return candidate, nil, nil
			}
		}
		others = append(others, found.Tracks...)
	}
	return queue.Track{}, others, failure
}

// recommenders are LavaSrc's prefixes, by the source whose ids they take.
var recommenders = map[string]string{
	"spotify": "sprec:mix:track:", "deezer": "dzrec:", "yandexmusic": "ymrec:", "vkmusic": "vkrec:",
	"tidal": "tdrec:", "qobuz": "qbrec:", "jiosaavn": "jsrec:",
}

// Related returns a track that follows on from heard, which is newest first,
// and is no song in it.
func (r *Resolver) Related(ctx context.Context, heard []queue.Track) (queue.Track, error) {
	const seeds = 3
	recommendations := []func(context.Context, queue.Track) ([]queue.Track, error){
		r.similarInLibrary(catalog.Patience), r.bySource, r.byMix, r.byArtist, r.byArtistInLibrary, r.similarInLibrary(similarLimit),
	}
	var failure error
	for _, seed := range heard[:min(seeds, len(heard))] {
		for _, recommend := range recommendations {
			candidates, err := recommend(ctx, seed)
			if NodeFailure(err) || errors.Is(err, ErrSourceSlow) || err != nil && slices.Contains([]Cause{RateLimited, SourceUnreachable}, Diagnose(err)) {
				failure = err
			}
			for _, candidate := range candidates {
				if suits(candidate, seed) && !slices.ContainsFunc(heard, func(old queue.Track) bool { return sameSong(old, candidate) }) {
					return candidate, nil
				}
			}
		}
	}
	return queue.Track{}, cmp.Or(failure, ErrNothingFound)
}

// suits keeps streams and hour-long compilations from following a song.
func suits(candidate, seed queue.Track) bool {
	return candidate.Length > 0 && candidate.Length <= max(15*60*queue.Second, 2*seed.Length)
}

func (r *Resolver) bySource(ctx context.Context, seed queue.Track) ([]queue.Track, error) {
	prefix := recommenders[seed.Source]
	if prefix == "" {
		return nil, nil
	}
	result, err := r.load(ctx, prefix+seed.Identifier)
	return result.Tracks, err
}

func (r *Resolver) byMix(ctx context.Context, seed queue.Track) ([]queue.Track, error) {
	if seed.Source != "youtube" {
		twins, err := r.searchText(ctx, searchWords(seed), "ytsearch")
		if err != nil {
			return nil, err
		}
		seed = twins[0]
	}
	result, err := r.load(ctx, ListRef{List: "RD" + seed.Identifier, Video: seed.Identifier}.link())
	return result.Tracks, err
}

func (r *Resolver) byArtist(ctx context.Context, seed queue.Track) ([]queue.Track, error) {
	return r.searchText(ctx, strings.Join(artistWords(seed), " "), "")
}
