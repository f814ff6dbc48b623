package actions

import (
	"context"
	"errors"

	"segue/internal/sources/catalog"
	"segue/internal/sources/resolve"
)

// MissedError is the failure of a search during which some libraries gave no answer.
type MissedError struct {
	Err    error
	Missed []*catalog.DownError
}

func (e *MissedError) Error() string { return e.Err.Error() }

func (e *MissedError) Unwrap() error { return e.Err }

// namingMissed keeps "nothing was found" from hiding that a library was not heard from.
func namingMissed(found resolve.Result, err error) (resolve.Result, error) {
	_, named := errors.AsType[*catalog.DownError](err)
	if err == nil || named || len(found.LibrariesDown) == 0 {
		return found, err
	}
	return found, &MissedError{err, found.LibrariesDown}
}

// Search returns tracks to pick from. A source, if given, is the one search prefix to use.
func (s *Service) Search(ctx context.Context, query, source string) (resolve.Result, error) {
	return namingMissed(s.Resolver.Matches(ctx, query, source))
}
