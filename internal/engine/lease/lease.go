// Package lease decides which process may act for a set of shards.
//
// A [Machine] starts as a candidate that watches the leases, takes them when
// they are free, renews them, and ends when it has lost or released them. It
// compares no two hosts' clocks: a holder is dead when its lease has stood still
// for a time by the watcher's own. docs/architecture.md states the invariant
// that this gives.
package lease

import (
	"fmt"
	"time"

	"segue/internal/engine/revision"
	"segue/internal/engine/step"
)

const (
	// RenewInterval is the time between a holder's renewals.
	RenewInterval = time.Second
	// Timeout is how long a lease must stand still before it can be taken.
	Timeout = 6 * time.Second
	// Grace is long enough for a living holder to put right a lease that the store has lost.
	Grace = 2 * time.Second
	// FreezeLimit is the longest that a holder can stand still and be sure that nobody has taken over.
	FreezeLimit = Timeout - 2*RenewInterval

	// pollInterval is how often a candidate looks, and a holder tries a store that is down.
	pollInterval = 200 * time.Millisecond
)

// State is a process's standing.
type State int

// The states.
const (
	// Watching waits for the leases to be free.
	Watching State = iota
	// Probing asks the holders of leases that stand still whether they live.
	Probing
	// Taking writes its own claims.
	Taking
	// Holding may act.
	Holding
	// Doubting has been frozen, and does nothing until the store has shown that it still holds the leases.
	Doubting
	// Releasing writes its last claims.
	Releasing
	// Ended has lost the leases, or released them.
	Ended
)

func (s State) String() string {
	return [...]string{"Watching", "Probing", "Taking", "Holding", "Doubting", "Releasing", "Ended"}[s]
}

// Config describes the process.
type Config struct {
	// Identity is its claim, less what changes between renewals. Holder must be new for each machine.
	Identity Claim
	// Deposed says that the process has held the leases before. Twin machines can
	// share a Place, and must not oust each other in turn.
	Deposed bool
	// Volatile says that the store can come back empty or older while processes live.
	Volatile bool
}

// Event is one of the types below.
type Event any

// The events.
type (
	// Tick is given at first, and then at each [Machine.Deadline].
	Tick struct{}
	// ReadDone answers a [Read].
	ReadDone struct {
		Records []Record
		Err     error
	}
	// WriteDone answers a [Write]. Revisions has one for each record written before any error.
	WriteDone struct {
		Revisions []revision.Revision
		Err       error
	}
	// ProbeDone answers a [Probe].
	ProbeDone struct{ AnyAlive bool }
	// Reported replaces the claim's report. A new node session is written at once.
	Reported struct{ Report Report }
	// Missed says that a guild has found the store without this holder's claim, which is then written at once.
	Missed struct{}
	// Release ends the term, so that a standby can take over at once.
	Release struct{}
)

// The effects.
type (
	// Read fetches the leases of shards 0 and up, as far as the process's count and any that exist beyond.
	Read struct{}
	// Write stores records in order, each if its revision is still the one given, and stops at the first error.
	Write struct{ Records []Record }
	// Probe asks each claim's holder, at its URL, whether it still is that holder.
	Probe struct{ Claims []Claim }
	// Waiting says what keeps a candidate from its leases, whenever that changes.
	Waiting struct{ Reason error }
	// Acquired says that the process may act.
	Acquired struct {
		Predecessors Predecessors
		// Report is that of the previous holder. It has no nodes unless that had the
		// same shards: a node's session carries all of a process's guilds.
		Report Report
	}
	// Recheck says that the guilds should be compared with the store, and looked at again.
	Recheck struct{}
	// Over says that the machine has ended. Err is nil after a release.
	Over struct{ Err error }
)

// Machine is one term of one process. It is not safe for concurrent use.
type Machine struct {
	context step.Context
	config  Config
	state   State
	timer   step.Timer
	// busy says that a read, a write or a probe is out.
	busy bool

	claim Claim
	candidacy
	tenure
}

// New returns a candidate.
func New(config Config) *Machine { return &Machine{config: config, claim: config.Identity} }

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// Deadline returns when the machine must next be given a [Tick], or zero.
func (m *Machine) Deadline() time.Time { return m.timer.At() }

// Step takes in one event, and returns what should be done. The slice is valid until the next step.
func (m *Machine) Step(now time.Time, event Event) []step.Effect {
	m.context.Now = now
	switch m.state {
	case Watching, Probing, Taking:
		m.stepCandidate(event)
	case Holding, Doubting, Releasing:
		m.stepHolder(event)
	case Ended:
	}
	return m.context.Take()
}

func (m *Machine) send(effect step.Effect) {
	m.busy = true
	m.context.Emit(effect)
}

func (m *Machine) end(err error) {
	m.state = Ended
	m.timer.Stop()
	m.context.Emit(Over{err})
}

func unexpected(event Event) string { return fmt.Sprintf("lease: %T is no event", event) }
