package resolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"segue/internal/lavalink"
	"segue/queue"
)

// searchPatience is how long a source may keep the next from being asked.
const searchPatience = 8 * time.Second

// Search returns the library's matches for text, and those of the first other source
// that has any. If none has, and one of them failed or is off, the error is a [*SearchError].
// A link is not searched for: it gives its own tracks.
func (r *Resolver) Search(ctx context.Context, text, source string) ([]queue.Track, error) {
	result, err := r.Matches(ctx, text, source)
	return result.Tracks, err
}

// Matches is [Resolver.Search], and also says which libraries gave no answer.
func (r *Resolver) Matches(ctx context.Context, text, source string) (Result, error) {
	if len(text) > MaxQuery {
		return Result{}, ErrLongQuery
	}
	if links := typedLinks(text); len(links) > 0 {
		return r.resolveTyped(ctx, links)
	}
	query, err := r.parseText(text, source)
	if err != nil {
		return Result{}, err
	}
	return r.allMatches(ctx, query)
}

// cutSearchPrefix returns no prefix unless text starts with one that is known.
func cutSearchPrefix(text string) (prefix, rest string) {
	typed, rest, hasColon := strings.Cut(strings.TrimSpace(text), ":")
	if _, known := SourceOf(strings.ToLower(typed)); !hasColon || !known {
		return "", text
	}
	return strings.ToLower(typed), rest
}

// textQuery is words to search for, and where.
type textQuery struct {
	text     string
	prefixes []string
	// libraryFirst says that the library is asked before the prefixes.
	libraryFirst bool
}

func (q textQuery) libraryOnly() bool { return slices.Equal(q.prefixes, []string{Library}) }

func (r *Resolver) parseText(text, source string) (textQuery, error) {
	if len(text) > MaxQuery {
		return textQuery{}, ErrLongQuery
	}
	typed, text := cutSearchPrefix(text)
	source = cmp.Or(typed, source)
	query := textQuery{text: strings.Join(strings.Fields(text), " "), prefixes: r.options.Search}
	if source != "" {
		if _, known := SourceOf(source); !known {
			return textQuery{}, &queue.ChoiceError{Name: "source", Given: source, Choices: r.searchChoices()}
		}
		query.prefixes = []string{source}
	}
	query.libraryFirst = source == "" && !query.libraryOnly()
	if query.text == "" {
		return textQuery{}, ErrEmptyQuery
	}
	return query, nil
}

func (r *Resolver) searchChoices() []string {
	if r.options.Library.Empty() || slices.Contains(r.options.Search, Library) {
		return r.options.Search
	}
	return append([]string{Library}, r.options.Search...)
}

// searchText gives the library no precedence.
func (r *Resolver) searchText(ctx context.Context, text, source string) ([]queue.Track, error) {
	query, err := r.parseText(text, source)
	if err != nil {
		return nil, err
	}
	result, err := r.searchSources(ctx, query)
	return result.Tracks, err
}

// searchSources searches the library only if that is the one source. Among others, it has been asked first.
func (r *Resolver) searchSources(ctx context.Context, query textQuery) (Result, error) {
	if query.libraryOnly() {
		return r.searchLibrary(ctx, query.text)
	}
	others := slices.DeleteFunc(slices.Clone(query.prefixes), func(prefix string) bool { return prefix == Library })
	tracks, err := r.searchEach(ctx, others, query.text)
	return Result{Tracks: tracks}, err
}

func (r *Resolver) searchEach(ctx context.Context, prefixes []string, text string) ([]queue.Track, error) {
	var failed SearchError
	var nodeFailure error
	for i, prefix := range prefixes {
		load := r.loadPromptly
		if i == len(prefixes)-1 {
			load = r.load
		}
		result, err := load(ctx, prefix+":"+text)
		_, atSource := errors.AsType[*SourceError](err)
		switch {
		case err == nil:
			return result.Tracks, nil
		case atSource, errors.Is(err, ErrNothingFound):
			failed.add(prefix, err)
		default:
			nodeFailure = cmp.Or(nodeFailure, err)
		}
	}
	if nodeFailure != nil {
		return nil, nodeFailure
	}
	if !slices.ContainsFunc(failed.Failures, func(failure *SourceError) bool { return !errors.Is(failure, ErrNothingFound) }) {
		return nil, ErrNothingFound
	}
	return nil, &failed
}

// loadPromptly gives up on a source that is slow. The request runs on, and its result is cached.
func (r *Resolver) loadPromptly(ctx context.Context, identifier string) (Result, error) {
	tooSlow := &SourceError{Source: sourceOfIdentifier(identifier), Err: ErrSourceSlow}
	ctx, cancel := context.WithTimeoutCause(ctx, searchPatience, tooSlow)
	defer cancel()
	return r.load(ctx, identifier)
}

// searchSoundCloudSingly asks for the first results one at a time, because one
// in a format that the node cannot play fails the whole of a search.
func (r *Resolver) searchSoundCloudSingly(ctx context.Context, text string) []lavalink.Track {
	const results = 5
	found := make([][]lavalink.Track, results)
	var running sync.WaitGroup
	for offset := range results {
		running.Go(func() {
			// Some are bound to fail, and the caller already has the reason.
			loaded, _ := r.loader.LoadFrom(ctx, SoundCloud, fmt.Sprintf("scsearch[%d,1]:%s", offset, text))
			found[offset] = loaded.Tracks
		})
	}
	running.Wait()
	return slices.Concat(found...)
}
