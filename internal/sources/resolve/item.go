package resolve

import (
	"context"
	"errors"
	"slices"
	"strings"

	"segue/internal/lavalink"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// resolveItem tries an item's link, then its ISRC, then its artist and title.
// With an error, the result holds at most the source that is off.
func (r *Resolver) resolveItem(ctx context.Context, item tracklist.Item, load linkLoader) (Result, error) {
	if item.Link == "" {
		track, err := r.findUnlinked(ctx, item)
		if err != nil {
			return Result{}, err
		}
		return Result{Tracks: []queue.Track{track}}, nil
	}
	result, err := load(ctx, linkOf(item))
	if err == nil {
		return result, nil
	}
	if NodeFailure(err) {
		return Result{}, err
	}
	// Exporters link to services that the node may lack, and to pages that hold no audio.
	result = Result{}
	if failure, ok := errors.AsType[*SourceError](err); ok && errors.Is(failure, lavalink.ErrSourceOff) {
		result.SourcesOff = []Source{failure.Source}
	}
	track, missing := r.findNamed(ctx, item)
	switch {
	case NodeFailure(missing):
		return Result{}, missing
	case missing != nil:
		return result, err
	}
	result.Tracks, result.ByName = []queue.Track{track}, 1
	return result, nil
}

// linkOf unwraps an item's link, unless it is bare. A program wrote that, so every character counts.
func linkOf(item tracklist.Item) string {
	links := typedLinks(item.Link)
	if len(links) == 0 || linkStart.MatchString(item.Link) && word.FindString(item.Link) == item.Link {
		return item.Link
	}
	return links[0]
}

// findUnlinked searches as a person would, and takes the first result unless a later one is the very song.
func (r *Resolver) findUnlinked(ctx context.Context, item tracklist.Item) (queue.Track, error) {
	if item.ISRC != "" {
		track, err := r.findRecording(ctx, queue.Track{Title: item.Title, Author: item.Artist, ISRC: item.ISRC})
		if err == nil || item.Title == "" {
			return track, err
		}
	}
	var results []queue.Track
	var failure error
	for _, artist := range searchedArtists(item) {
		tracks, err := r.searchText(ctx, artist+" "+item.Title, item.Source)
		if track, found := closest(item, tracks); found {
			return track, nil
		}
		results, failure = append(results, tracks...), err
	}
	if len(results) == 0 {
		return queue.Track{}, failure
	}
	return results[0], nil
}

// findNamed finds the song that a link stood for. It would rather find nothing than another.
func (r *Resolver) findNamed(ctx context.Context, item tracklist.Item) (queue.Track, error) {
	if artist, title, isPair := strings.Cut(item.Title, " - "); isPair && item.Artist == "" {
		item.Artist, item.Title = artist, title
	}
	wanted := queue.Track{Title: item.Title, ISRC: item.ISRC}
	var others []queue.Track
	for _, wanted.Author = range searchedArtists(item) {
		track, passedOver, err := r.seekRecording(ctx, wanted)
		if err == nil || NodeFailure(err) {
			return track, err
		}
		others = append(others, passedOver...)
		if track, found := closest(item, others); found {
			return track, nil
		}
		wanted.ISRC = "" // it has been tried
	}
	return queue.Track{}, ErrNothingFound
}

// searchedArtists returns the whole credit, and then the main artist if it names several.
func searchedArtists(item tracklist.Item) []string {
	if artists := item.Artists(); len(artists) > 1 {
		return []string{item.Artist, artists[0]}
	}
	return []string{item.Artist}
}

// closest returns the first candidate that is an item's song by any of its
// artists, or else the first that is so under a longer or a shorter title.
func closest(item tracklist.Item, candidates []queue.Track) (queue.Track, bool) {
	artists := append([]string{item.Artist}, item.Artists()...)
	for _, matches := range []func(wanted, candidate queue.Track) bool{sameSong, sameButForSubtitle} {
		for _, candidate := range candidates {
			isBy := func(artist string) bool {
				return matches(queue.Track{Title: item.Title, Author: artist}, candidate)
			}
			if slices.ContainsFunc(artists, isBy) {
				return candidate, true
			}
		}
	}
	return queue.Track{}, false
}
