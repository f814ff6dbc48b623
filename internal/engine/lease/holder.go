package lease

import (
	"errors"
	"maps"
	"slices"
	"time"

	"segue/internal/engine/revision"
	"segue/internal/engine/step"
)

// ErrLost means that another process has taken over.
var ErrLost = errors.New("another process has taken over this one's shards")

// tenure is what a machine knows while it holds the leases.
type tenure struct {
	// records holds each own lease's latest revision.
	records []Record
	// awakeAt is the time of the latest step, writtenAt that of the latest write, and renewAt that of the next.
	awakeAt, writtenAt, renewAt time.Time
	// doubtSince is when the freeze ended, and confirmedAt when the store first took a write made after it.
	doubtSince, confirmedAt time.Time
	// regainedAt is when the latest doubt ended.
	regainedAt time.Time
	store      storeHealth
}

type storeHealth int

const (
	storeWell storeHealth = iota
	storeDown
	// storeAltered has answered, and did not hold what this process had left there.
	storeAltered
)

// Term is what the rest of a process needs to know of its lease. It is a value, which stays true until the next step.
type Term struct {
	state        State
	awakeAt      time.Time
	holder       string
	predecessors Predecessors
	// StoreUp says that the latest renewal reached the store.
	StoreUp bool
	// RegainedAt is when the latest doubt ended, or zero.
	RegainedAt time.Time
}

// Term returns the present standing.
func (m *Machine) Term() Term {
	return Term{m.state, m.awakeAt, m.claim.Holder, m.claim.Predecessors, m.store != storeDown, m.regainedAt}
}

// Held reports whether the process may act. It turns false by itself when the
// process has been frozen, before the machine has had a step to notice.
func (t Term) Held(now time.Time) bool { return t.state == Holding && !frozen(t.awakeAt, now) }

// Yields reports whether a stored claim outranks this process's.
//
// A claim that names this process as a predecessor is a successor's. One that
// this process names is a dead one's, which the store has gone back to. Any other
// was made when the store had lost ours. It gives way to a holder that has been
// acting all along, which has the newer knowledge, but not to one that was frozen.
func (t Term) Yields(stored *Claim, now time.Time) bool {
	switch {
	case stored.Holder == "" || stored.Holder == t.holder:
		return false
	case stored.Predecessors.Include(t.holder):
		return true
	}
	return !t.predecessors.Include(stored.Holder) && !t.Held(now)
}

// frozen looks at both of a time's readings: a suspended machine's monotonic clock stands still.
func frozen(awakeAt, now time.Time) bool {
	return max(now.Sub(awakeAt), now.Round(0).Sub(awakeAt.Round(0))) > FreezeLimit
}

func (m *Machine) stepHolder(event Event) {
	now := m.context.Now
	if frozen(m.awakeAt, now) {
		m.doubtSince, m.confirmedAt, m.renewAt = now, time.Time{}, now
		if m.state == Holding {
			m.state = Doubting
		}
	}
	m.awakeAt = now
	switch event := event.(type) {
	case Tick:
	case Reported:
		if !maps.EqualFunc(m.claim.Nodes, event.Report.Nodes, func(a, b NodeStatus) bool { return a.Session == b.Session }) {
			m.renewAt = now
		}
		m.claim.Report = event.Report
	case Missed:
		m.renewAt = now
	case Release:
		m.state, m.renewAt = Releasing, now
	case WriteDone:
		m.busy = false
		m.onRenewed(event)
	case ReadDone:
		m.busy = false
		m.onReread(event)
	default:
		panic(unexpected(event))
	}
	if m.state == Ended {
		return
	}
	if !m.busy && !now.Before(m.renewAt) {
		m.renew()
	}
	// Steps go on while a request hangs, so that a slow store is not taken for a freeze.
	m.timer.Set(now.Add(RenewInterval))
	if !m.busy {
		m.timer.Set(m.renewAt)
	}
}

func (m *Machine) renew() {
	m.writtenAt, m.claim.Released = m.context.Now, m.state == Releasing
	if m.doubtSince.IsZero() { // otherwise its guilds have not looked at their nodes since the freeze
		m.claim.AliveAt = m.context.Now
	}
	m.renewAt = m.context.Now.Add(RenewInterval)
	for i := range m.records {
		m.records[i].Claim = m.claim
	}
	m.send(Write{slices.Clone(m.records)})
}

func (m *Machine) onRenewed(done WriteDone) {
	for i, written := range done.Revisions {
		m.records[i].Revision = written
	}
	switch {
	case errors.Is(done.Err, revision.ErrConflict):
		m.send(Read{})
	case done.Err != nil:
		m.onStoreError(done.Err)
	case m.claim.Released:
		m.end(nil)
	default:
		m.onStoreWell()
	}
}

func (m *Machine) onStoreWell() {
	recheck := m.store != storeWell
	if recheck {
		m.context.Log(step.Info, "the store is back; checking every guild against it")
	}
	m.store = storeWell
	// One write proves nothing if the store has just gone back to before a
	// takeover, so the successor is given time to put that right.
	switch written := m.writtenAt; {
	case m.state != Doubting || written.Before(m.doubtSince):
	case m.config.Volatile && m.confirmedAt.IsZero():
		m.confirmedAt = m.context.Now
	case !m.config.Volatile || written.Sub(m.confirmedAt) >= Grace:
		m.state, m.doubtSince, m.regainedAt, recheck = Holding, time.Time{}, m.context.Now, true
	}
	if recheck {
		m.context.Emit(Recheck{})
	}
}

func (m *Machine) onReread(done ReadDone) {
	if done.Err != nil {
		m.onStoreError(done.Err)
		return
	}
	for i := range m.records {
		own := &m.records[i]
		found := done.Records[own.Shard]
		if m.Term().Yields(&found.Claim, m.context.Now) {
			m.end(ErrLost)
			return
		}
		if found.Claim.Holder != m.claim.Holder && !m.claim.Predecessors.Include(found.Claim.Holder) {
			m.claim.Predecessors = m.claim.Predecessors.after(&found.Claim, m.context.Now) // which tells it to stand down
		}
		own.Revision = found.Revision
	}
	m.store, m.confirmedAt, m.renewAt = storeAltered, time.Time{}, m.context.Now
}

// onStoreError plays on through an outage. Any other error is a lease in a newer
// format, which only a successor can have written.
func (m *Machine) onStoreError(err error) {
	switch {
	case !errors.Is(err, revision.ErrUnavailable):
		m.end(errors.Join(ErrLost, err))
	case m.state == Releasing:
		m.end(err)
	default:
		if m.store != storeDown {
			m.context.Log(step.Warning, "the store is down; playing on from memory", "error", err)
		}
		m.store, m.confirmedAt, m.renewAt = storeDown, time.Time{}, m.context.Now.Add(pollInterval)
	}
}
