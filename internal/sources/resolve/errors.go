package resolve

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"segue/internal/lavalink"
	"segue/internal/sources/guard"
	"segue/internal/sources/tracklist"
)

// Reasons for which input gives no track.
var (
	ErrEmptyQuery   = errors.New("there is nothing to search for")
	ErrLongQuery    = errors.New("the query is longer than 2,000 bytes")
	ErrNothingFound = errors.New("nothing was found")
	ErrBadLink      = errors.New("that is not a valid link")
	ErrPrivateLink  = guard.ErrPrivateLink
	ErrDirectLink   = guard.ErrDirectLink
	ErrUnknownHost  = guard.ErrUnknownHost
	ErrExpired      = errors.New("the attachment's link has expired")
	ErrDownload     = errors.New("the file could not be downloaded")
	ErrSourceSlow   = errors.New("the source did not answer in time")
	ErrBadTime      = errors.New("that is not a time")
	// ErrNoOtherSource is the problem of an item whose source is among [Result.SourcesOff].
	ErrNoOtherSource = errors.New("its source is off, and no other has it by artist and title")
)

// NoTrackError says that no item of a list gave a track.
type NoTrackError struct {
	File       File
	LeftOut    []tracklist.Item
	SourcesOff []Source
	// First is why the first item gave none.
	First error
}

func (e *NoTrackError) Error() string { return "no item gave a track: " + e.First.Error() }

func (e *NoTrackError) Unwrap() error { return e.First }

// SourceError is a failure at a source, as opposed to at the node. [Diagnose] tells its cause.
type SourceError struct {
	// Source is zero for a site that is not known by name.
	Source Source
	Err    error
}

func (e *SourceError) Error() string {
	if e.Source.Name == "" {
		return e.Err.Error()
	}
	return e.Source.Name + ": " + e.Err.Error()
}

func (e *SourceError) Unwrap() error { return e.Err }

// SearchError says what became of a search on each source.
type SearchError struct{ Failures []*SourceError }

func (e *SearchError) Error() string {
	messages := make([]string, len(e.Failures))
	for i, failure := range e.Failures {
		messages[i] = failure.Error()
	}
	return strings.Join(messages, "; ")
}

// Unwrap returns the failure that stands for the search as a whole.
func (e *SearchError) Unwrap() error {
	return slices.MaxFunc(e.Failures, func(a, b *SourceError) int { return cmp.Compare(weight(a), weight(b)) })
}

// weight ranks a source that broke, and might have had a match, over one that
// had none, and that over one that was never asked.
func weight(failure *SourceError) int {
	switch {
	case errors.Is(failure, lavalink.ErrSourceOff):
		return 0
	case errors.Is(failure, ErrNothingFound):
		return 1
	}
	return 2
}

// add keeps one failure for each source, though several prefixes may search it.
func (e *SearchError) add(prefix string, err error) {
	failure := &SourceError{Source: sourceOfPrefix(prefix), Err: err}
	if failure.Source.Name == "" { // the prefix of a plugin that is not known here
		failure.Source = Source{Name: prefix, Title: prefix}
	}
	if inner, ok := errors.AsType[*SourceError](err); ok {
		failure.Err = inner.Err
	}
	same := slices.IndexFunc(e.Failures, func(other *SourceError) bool { return other.Source.Name == failure.Source.Name })
	if same < 0 {
		e.Failures = append(e.Failures, failure)
	} else if weight(failure) > weight(e.Failures[same]) {
		e.Failures[same] = failure
	}
}
