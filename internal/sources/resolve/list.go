package resolve

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"segue/internal/lavalink"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// Parallelism is how many items of a list are looked up at once. Sources punish bursts.
const Parallelism = 6

// File says how a list file was read. It is zero for tracks that came from none.
type File struct {
	Format  tracklist.Format
	Columns []string
	// AsksShuffle says that the file wants a random order. The tracks are in its own.
	AsksShuffle bool
}

// linkLoader vets and loads one link.
type linkLoader func(ctx context.Context, link string) (Result, error)

// ResolveLinks is [Resolver.ResolveList] for bare links.
func (r *Resolver) ResolveLinks(ctx context.Context, links []string) (Result, error) {
	items := make([]tracklist.Item, len(links))
	for i, link := range links {
		items[i] = tracklist.Item{Line: i + 1, Link: link}
	}
	return r.ResolveList(ctx, items, func() {})
}

// ResolveFile is [Resolver.ResolveList] for the items of a file, and says how that was read.
func (r *Resolver) ResolveFile(ctx context.Context, list tracklist.List, progress func()) (Result, error) {
	return r.resolveFile(ctx, list, r.resolveLink, progress)
}

func (r *Resolver) resolveFile(ctx context.Context, list tracklist.List, load linkLoader, progress func()) (Result, error) {
	result, err := r.resolveItems(ctx, list.Items, load, progress)
	result.File = File{Format: list.Format, Columns: list.Columns, AsksShuffle: list.Shuffle}
	if none, ok := errors.AsType[*NoTrackError](err); ok {
		none.File = result.File
	}
	return result, err
}

// ResolveList returns the tracks of items in order, and in LeftOut each item
// that gave none. It fails if no item gave any, if they gave more than a queue
// holds, or if the nodes went away. It calls progress after each item, from any goroutine.
func (r *Resolver) ResolveList(ctx context.Context, items []tracklist.Item, progress func()) (Result, error) {
	return r.resolveItems(ctx, items, r.resolveLink, progress)
}

func (r *Resolver) resolveItems(ctx context.Context, items []tracklist.Item, load linkLoader, progress func()) (Result, error) {
	items = slices.Clone(items)
	found := make([]Result, len(items))
	var tracks, leftOut atomic.Int64
	search := r.newLibrarySearch()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(Parallelism)
	for i := range items {
		group.Go(func() error {
			defer progress()
			item := &items[i]
			if ctx.Err() == nil {
				found[i], item.Problem = r.findItem(ctx, *item, load, search)
			}
			if NodeFailure(item.Problem) {
				return item.Problem
			}
			// Any item may be a playlist.
			sum := max(tracks.Add(int64(len(found[i].Tracks))), leftOut.Add(int64(len(found[i].LeftOut))))
			if sum > tracklist.MaxItems {
				return &queue.FullError{Adding: int(sum), Room: queue.MaxTracks}
			}
			return context.Cause(ctx)
		})
	}
	if err := group.Wait(); err != nil {
		return Result{}, err
	}
	result, err := gather(items, found)
	result.LibrariesDown = search.missed()
	return result, err
}

// gather joins what each item gave.
func gather(items []tracklist.Item, found []Result) (Result, error) {
	var result Result
	var firstProblem error
	for i, item := range items {
		result.absorb(found[i], item.Line)
		if item.Problem == nil {
			continue
		}
		firstProblem = cmp.Or(firstProblem, item.Problem)
		if len(found[i].SourcesOff) > 0 { // which the result says once
			item.Problem = ErrNoOtherSource
		}
		result.LeftOut = append(result.LeftOut, item)
	}
	if len(result.Tracks) == 0 && firstProblem != nil {
		return result, &NoTrackError{LeftOut: result.LeftOut, SourcesOff: result.SourcesOff, First: firstProblem}
	}
	return result, nil
}

// absorb adds what one line of a list gave.
func (r *Result) absorb(part Result, line int) {
	r.Tracks = append(r.Tracks, part.Tracks...)
	r.Cuts = append(r.Cuts, part.Cuts...)
	r.ByName += part.ByName
	r.OtherStreams += part.OtherStreams
	for _, inner := range part.LeftOut {
		inner.Line = line // its own number is a place in the playlist that this line links to
		r.LeftOut = append(r.LeftOut, inner)
	}
	for _, source := range part.SourcesOff {
		if !slices.ContainsFunc(r.SourcesOff, func(known Source) bool { return known.Name == source.Name }) {
			r.SourcesOff = append(r.SourcesOff, source)
		}
	}
}

// NodeFailure reports whether err says nothing about the input, because no node gave a verdict.
func NodeFailure(err error) bool {
	status := lavalink.StatusOf(err)
	return errors.Is(err, lavalink.ErrNoNode) || errors.Is(err, lavalink.ErrUnreachable) ||
		status == http.StatusUnauthorized || status == http.StatusForbidden
}
