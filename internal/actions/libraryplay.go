package actions

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"segue/internal/player"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/resolve"
	"segue/internal/sources/spelling"
	"segue/queue"
)

// How many songs [Service.Random] picks.
const (
	DefaultRandom = 25
	MaxRandom     = 500
)

// ErrNoSongs means that a collection, or the whole library, has nothing that can be played.
var ErrNoSongs = errors.New("the library has no songs there")

// NoCollectionError says that nothing of a kind matches a name.
type NoCollectionError struct {
	Kind CollectionKind
	Name string
}

func (e *NoCollectionError) Error() string { return fmt.Sprintf("no %s matches %q", e.Kind, e.Name) }

// NoGenreError says that the library has no song of a genre.
type NoGenreError struct {
	Genre string
	// Known lists the genres that it has.
	Known []string
}

func (e *NoGenreError) Error() string { return fmt.Sprintf("no song is of the genre %q", e.Genre) }

// CollectionRef names a collection by its id, or if that is empty, as a person typed it.
type CollectionRef struct {
	Kind     CollectionKind
	ID, Name string
}

// PlayCollection is [Service.Play] for an album, an artist's albums or a playlist of the library.
func (s *Service) PlayCollection(ctx context.Context, actor player.Actor, ref CollectionRef, placing Placing) (*Added, error) {
	var match *CollectionMatch
	added, err := s.Play(ctx, actor, func(ctx context.Context) (found resolve.Result, err error) {
		if ref.ID == "" {
			match, found.LibrariesDown, err = s.matchCollection(ctx, ref)
			if err != nil {
				return found, err
			}
			ref.ID = match.ID
		}
		collection, songs, err := s.openCollection(ctx, ref.Kind, ref.ID)
		if err == nil && len(songs) == 0 {
			err = ErrNoSongs
		}
		found.Tracks, found.Playlist = catalog.TracksOf(songs), collection.Name
		return found, err
	}, placing)
	if err != nil {
		return nil, err
	}
	added.Match = match
	return added, nil
}

// CollectionMatch is what a typed name was taken for.
type CollectionMatch struct {
	Typed string
	Collection
}

// matchCollection prefers the very name to the best match, since a server may list "Blue Train" before "Blue".
func (s *Service) matchCollection(ctx context.Context, ref CollectionRef) (*CollectionMatch, []*catalog.DownError, error) {
	const candidates = 50
	name := strings.TrimSpace(ref.Name)
	if name == "" {
		return nil, nil, &NoCollectionError{ref.Kind, name}
	}
	found, err := s.Collections(ctx, ref.Kind, name, library.Page{Limit: candidates})
	switch {
	case err != nil:
		return nil, nil, err
	case len(found.Items) == 0 && len(found.Missed) > 0: // it may be there
		return nil, nil, found.Missed[0]
	case len(found.Items) == 0:
		return nil, nil, &NoCollectionError{ref.Kind, name}
	}
	exact := indexOfName(found.Items, name, func(collection Collection) string { return collection.Name })
	return &CollectionMatch{name, found.Items[max(0, exact)]}, found.Missed, nil
}

// indexOfName returns the item with a name as it was typed, or failing that as it
// would be without accents, or else -1. Letter case never counts.
func indexOfName[T any](items []T, typed string, nameOf func(T) string) int {
	for _, spell := range []func(string) string{norm.NFC.String, spelling.Unaccented} {
		i := slices.IndexFunc(items, func(item T) bool { return strings.EqualFold(spell(strings.TrimSpace(nameOf(item))), spell(typed)) })
		if i >= 0 {
			return i
		}
	}
	return -1
}

// Random returns the finder of songs that the library picks, of one genre unless that is empty.
func (s *Service) Random(count int, genre string) Finder {
	return func(ctx context.Context) (resolve.Result, error) {
		if count < 1 || count > MaxRandom {
			return resolve.Result{}, &queue.RangeError{Name: "count", Min: 1, Max: MaxRandom}
		}
		spelled, err := s.spellGenre(ctx, strings.TrimSpace(genre))
		if err != nil {
			return resolve.Result{}, err
		}
		found, err := s.Library.Random(ctx, count, spelled)
		switch {
		case err != nil:
			return resolve.Result{}, err
		case len(found.Items) == 0 && len(found.Missed) > 0:
			return resolve.Result{}, found.Missed[0]
		case len(found.Items) == 0:
			return resolve.Result{}, ErrNoSongs
		}
		return resolve.Result{Tracks: catalog.TracksOf(found.Items), Playlist: spelled, LibrariesDown: found.Missed}, nil
	}
}

// spellGenre returns a genre as the library writes it, since some servers mind the letter case.
func (s *Service) spellGenre(ctx context.Context, typed string) (string, error) {
	if typed == "" {
		return "", nil
	}
	known, err := s.Library.Genres(ctx)
	if err != nil {
		return "", err
	}
	if i := indexOfName(known.Items, typed, func(genre string) string { return genre }); i >= 0 {
		return known.Items[i], nil
	}
	if len(known.Missed) > 0 {
		return "", known.Missed[0]
	}
	return "", &NoGenreError{typed, known.Items}
}
