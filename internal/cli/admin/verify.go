package admin

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"segue/internal/sources/resolve"
	"segue/queue"
)

// Failure is an entry that did not load.
type Failure struct {
	Entry *queue.Entry
	Cause error
	// Gone says that the track no longer exists. Any other failure may pass.
	Gone bool
}

// Verify loads each entry afresh, and returns those that fail, in order. It
// calls progress after each, from any goroutine.
func Verify(ctx context.Context, resolver *resolve.Resolver, entries []*queue.Entry, progress func()) ([]Failure, error) {
	failures := make([]Failure, len(entries))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(resolve.Parallelism)
	for i, entry := range entries {
		group.Go(func() error {
			defer progress()
			_, err := resolver.Reload(ctx, entry.Track)
			if !isVerdict(entry, err) {
				return err
			}
			failures[i] = Failure{Entry: entry, Cause: err, Gone: resolve.KnownGone(entry.Track, err)}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(failures, func(failure Failure) bool { return failure.Entry == nil }), nil
}

// isVerdict reports whether err is about an entry's track, as opposed to the nodes.
func isVerdict(entry *queue.Entry, err error) bool {
	_, atSource := errors.AsType[*resolve.SourceError](err)
	inLibrary := err != nil && entry.Track.Source == resolve.Library
	return atSource || inLibrary || errors.Is(err, resolve.ErrNothingFound) || errors.Is(err, resolve.ErrExpired)
}
