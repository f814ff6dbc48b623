package rescue

import "errors"

// Reasons for a failure that come with no exception from the node.
var (
	ErrStuck       = errors.New("the track stopped delivering audio")
	ErrStreamEnded = errors.New("the stream ended")
	ErrUnexplained = errors.New("the node gave no reason")
)

// Blame says whose fault a failure is, which decides whether the track is kept.
type Blame int

// The kinds of blame.
const (
	// Unknown is a failure whose wording gives no clue.
	Unknown Blame = iota
	// Source is a fault that passes, such as a rate limit, a time-out or an error of the server's.
	Source
	// Track is a fault of this track, such as its having been deleted.
	Track
	// Link is an address that has expired or that leads into a private network, which nothing can mend.
	Link
	// Node is a look-up that no node answered. It says nothing about the track or its source.
	Node
)

// Failure is why a play or a look-up failed.
type Failure struct {
	Err   error
	Blame Blame
}
