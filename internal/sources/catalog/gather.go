package catalog

import (
	"context"
	"errors"
	"slices"
	"time"

	"segue/internal/sources/library"
)

const (
	// Patience is how long a library may keep another source's answer waiting.
	Patience = 800 * time.Millisecond
	// answerLimit is how long a library is waited for when nothing else would do.
	answerLimit = 10 * time.Second
)

// Listing is what the libraries had between them.
type Listing[T any] struct {
	Items []T
	// Missed holds each library that gave no answer, and so may have more.
	Missed []*DownError
}

// question asks one library for a list.
type question[T any] func(context.Context, *member) ([]T, error)

// gather asks several libraries at once, and returns their lists in their order.
// Once one has given something, the rest have only until [Patience] is over.
func gather[T any](ctx context.Context, members []*member, ask question[T]) (lists [][]T, missed []*DownError) {
	ctx, cancel := context.WithTimeout(ctx, answerLimit)
	defer cancel()
	type answer struct {
		from  int
		items []T
		err   error
	}
	answers := make(chan answer, len(members))
	for i, m := range members {
		go func() { // a folder on a dead mount does not heed ctx
			items, err := ask(ctx, m)
			if err != nil {
				items = nil // such as the songs of a folder that is away
			}
			answers <- answer{i, items, err}
		}()
	}
	lists, faults := make([][]T, len(members)), slices.Repeat([]error{ErrSlow}, len(members))
	patience := time.NewTimer(Patience)
	defer patience.Stop()
	var overdue <-chan time.Time
	for pending := len(members); pending > 0; pending-- {
		select {
		case got := <-answers:
			lists[got.from], faults[got.from] = got.items, got.err
			if len(got.items) > 0 {
				overdue = patience.C
			}
		case <-overdue:
			pending = 0
		case <-ctx.Done():
			pending = 0
		}
	}
	for i, err := range faults {
		if err != nil && !errors.Is(err, library.ErrNotFound) {
			missed = append(missed, members[i].down(err))
		}
	}
	return lists, missed
}

// list is gather over all libraries, with their lists interleaved. It fails if none answered.
func list[T any](ctx context.Context, c *Catalog, ask question[T]) (Listing[T], error) {
	if c.Empty() {
		return Listing[T]{}, ErrNoLibrary
	}
	lists, missed := gather(ctx, c.members, ask)
	if len(missed) == len(c.members) {
		return Listing[T]{Missed: missed}, missed[0]
	}
	return Listing[T]{Items: interleave(lists), Missed: missed}, nil
}

// interleave takes the first of each list, then the second of each, and so on.
func interleave[T any](lists [][]T) []T {
	var all []T
	for rank, more := 0, true; more; rank++ {
		more = false
		for _, items := range lists {
			if rank < len(items) {
				all, more = append(all, items[rank]), true
			}
		}
	}
	return all
}
