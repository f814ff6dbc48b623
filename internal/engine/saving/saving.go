// Package saving owns a guild's state, and keeps the store in step with it.
//
// The state is always the last saved one with the pending changes applied. A
// change takes effect at once; what waits for the store is its answer. When
// somebody else has written meanwhile, the pending changes are applied again to
// what they wrote. When the store has lost writes, memory has the last word.
package saving

import (
	"time"

	"segue/internal/engine/revision"
	"segue/internal/engine/step"
	"segue/queue"
)

// State is what the machine is doing about the store.
type State int

// The states. From Synced on, the guild is loaded.
const (
	// Closed means that nobody has asked for the guild yet.
	Closed State = iota
	// Opening waits for the first read.
	Opening
	// OpenFailed waits to try the first read again.
	OpenFailed
	// Synced has no request out, and none put off.
	Synced
	// Batching puts off a write that nobody waits for, so that it can carry more.
	Batching
	// Writing waits for a write's answer.
	Writing
	// Checking waits for a read that shows whether the store still holds what was last seen there.
	Checking
	// BackingOff waits after a failed request.
	BackingOff
)

func (s State) String() string {
	return [...]string{"Closed", "Opening", "OpenFailed", "Synced", "Batching", "Writing", "Checking", "BackingOff"}[s]
}

// Config is what a machine would otherwise need randomness or the lease for.
type Config struct {
	// Owner names this process in the revisions that it writes.
	Owner string
	// WritePrefix makes the ids of this machine's writes differ from all others'.
	WritePrefix string
	// RetryAfter is the wait after a failed request. It should differ between
	// guilds, so that they do not all come back at once.
	RetryAfter time.Duration
}

// Machine is one guild's state and its standing with the store.
type Machine struct {
	step   *step.Context
	config Config
	state  State
	timer  step.Timer

	// guild is base with pending applied.
	guild, base queue.State
	pending     []*change
	serial      int
	// version counts the changes to guild.
	version int

	// stored is what the store is believed to hold. storedJoined is from the same read or write.
	stored       revision.Revision
	storedJoined bool
	// write is the latest one sent. unanswered holds those that have failed since
	// the last that succeeded: any of them may have landed.
	write      attempt
	writes     int
	written    queue.State
	unanswered []attempt

	mustRead, mustWrite bool
	// storeIsBehind says that the store has lost writes, until the next one succeeds.
	storeIsBehind bool
	// outage is why the store cannot be used, if it cannot.
	outage error
}

// New returns a closed machine.
func New(context *step.Context, config Config) *Machine {
	return &Machine{step: context, config: config}
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// Loaded reports whether [Machine.Guild] has been read from the store.
func (m *Machine) Loaded() bool { return m.state >= Synced }

// Guild returns the guild's state, which callers must not change. What it points to changes with each edit.
func (m *Machine) Guild() *queue.State { return &m.guild }

// Version differs whenever [Machine.Guild] may have changed.
func (m *Machine) Version() int { return m.version }

// Writer names the process that last wrote the guild.
func (m *Machine) Writer() string { return m.stored.Owner() }

// Outage returns why the store cannot be used, or nil.
func (m *Machine) Outage() error { return m.outage }

// Settled reports whether nothing remains to be read or written.
func (m *Machine) Settled() bool {
	idle := m.state != Opening && m.state != Writing && m.state != Checking
	return idle && len(m.pending) == 0 && !m.mustWrite && !m.mustRead
}

// Open asks for the first read. An [Opened] effect says how it went.
func (m *Machine) Open() {
	if m.state == Closed || m.state == OpenFailed {
		m.mustRead = true
	}
}

// Check asks for a look at the store, without waiting out a back-off.
func (m *Machine) Check() {
	m.mustRead = true
	m.retryNow()
}

// Claim asks for a write even if nothing has changed, which marks the guild as this process's.
func (m *Machine) Claim() { m.mustWrite = true }

func (m *Machine) retryNow() {
	if m.state == BackingOff || m.state == OpenFailed {
		m.timer.Set(m.step.Now)
	}
}

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time { return m.timer.At() }

// Reconcile starts the next request, if one is due.
func (m *Machine) Reconcile() {
	batchIsDue := false
	if m.timer.Fire(m.step.Now) {
		batchIsDue = m.state == Batching
		if m.state == OpenFailed {
			m.state = Closed
		} else {
			m.state = Synced
		}
	}
	switch {
	case m.state == Closed && m.mustRead:
		m.read(Opening)
	case m.state != Synced && m.state != Batching:
	case m.mustRead:
		m.read(Checking)
	case !m.mustWrite && len(m.pending) == 0:
	case batchIsDue || m.awaited():
		m.save()
	case m.state == Synced:
		m.batch()
	}
}

// batch waits for the next tick of a clock that all guilds share. One write then
// carries a track change and the start of its clock, and many guilds' writes
// share one waking of the process.
func (m *Machine) batch() {
	const tick = 50 * time.Millisecond
	now := m.step.Now
	m.state = Batching
	m.timer.Set(now.Add(tick - time.Duration(now.UnixNano())%tick))
}
