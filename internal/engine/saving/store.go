package saving

import (
	"errors"
	"slices"
	"strconv"

	"segue/internal/engine/revision"
	"segue/internal/engine/step"
	"segue/queue"
)

// Read is an effect: load the guild. [ReadDone] answers it.
type Read struct {
	// Known, if set, is the revision last seen. If the store still holds it, nothing more need be read.
	Known *revision.Revision
}

// ReadDone is an event.
type ReadDone struct {
	Revision revision.Revision
	// State need not be set if Revision is the known one.
	State queue.State
	// Damage, if set, describes what could not be read. The next write sets it aside.
	Damage string
	Err    error
}

// Write is an effect: save State if the store still holds Base. [WriteDone] answers it.
type Write struct {
	ID    revision.WriteID
	Base  revision.Revision
	State queue.State
	// ConfirmLease asks that the lease be read first, and nothing written if it is lost.
	ConfirmLease bool
}

// WriteDone is an event.
type WriteDone struct {
	Revision revision.Revision
	Err      error
}

// Opened is an effect: the first read has ended, and unless Err is set the guild is loaded.
type Opened struct{ Err error }

// attempt is a write, which carried the changes up to a serial.
type attempt struct {
	id   revision.WriteID
	upTo int
}

// maxUnanswered bounds the failed writes that are remembered in a long outage.
const maxUnanswered = 64

func (m *Machine) read(state State) {
	m.state, m.mustRead = state, false
	m.timer.Stop()
	if state == Opening {
		m.step.Emit(Read{})
	} else {
		m.step.Emit(Read{Known: new(m.stored)})
	}
}

func (m *Machine) save() {
	m.state, m.mustWrite, m.written = Writing, false, m.guild
	m.timer.Stop()
	m.writes++
	m.write = attempt{revision.WriteID(m.config.WritePrefix + strconv.FormatInt(int64(m.writes), 36)), m.serial}
	// A new owner marks each guild in which the bot is in voice, so there a former
	// owner's write meets a conflict. Anywhere else, only the lease can stop it.
	marked := m.stored.Owner() == m.config.Owner && m.storedJoined
	m.step.Emit(Write{ID: m.write.id, Base: m.stored, State: m.guild, ConfirmLease: !marked})
}

// OnWriteDone takes in the answer to a [Write].
func (m *Machine) OnWriteDone(done WriteDone) {
	m.state = Synced
	if done.Err == nil {
		m.stored, m.storedJoined, m.base = done.Revision, m.written.Player.Joined, m.written
		m.unanswered, m.storeIsBehind, m.outage = nil, false, nil
		m.confirm(m.write)
		return
	}
	m.unanswered = append(m.unanswered[max(0, len(m.unanswered)-maxUnanswered):], m.write)
	// Another write must follow whatever is found, in case this one is still on its way.
	m.mustRead, m.mustWrite = true, true
	if !errors.Is(done.Err, revision.ErrConflict) {
		m.fail(done.Err)
	}
}

// OnReadDone takes in the answer to a [Read].
func (m *Machine) OnReadDone(done ReadDone) {
	switch {
	case m.state == Opening && done.Err != nil:
		m.backOff(OpenFailed)
		m.step.Emit(Opened{done.Err})
	case m.state == Opening:
		m.state, m.base, m.guild = Synced, done.State, done.State
		m.accept(done)
		m.step.Emit(Opened{})
	case done.Err != nil:
		m.mustRead = true
		m.fail(done.Err)
	default:
		m.state = Synced
		if done.Revision != m.stored {
			m.merge(done)
			m.accept(done)
		}
		if m.Settled() {
			m.outage = nil
		}
	}
}

// merge takes in a revision other than the one last seen.
func (m *Machine) merge(found ReadDone) {
	switch {
	case slices.ContainsFunc(m.unanswered, func(write attempt) bool { return found.Revision.MadeBy(write.id) }):
		// It is our own, and the write that follows will confirm its changes.
	case m.storeIsBehind || !m.continues(found.Revision):
		m.step.Emit(step.Log{Level: step.Warning, Message: "the store has lost writes; saving them again", Shared: true})
		m.storeIsBehind, m.mustWrite = true, true
	default:
		for _, write := range m.unanswered {
			if found.Revision.Includes(write.id) {
				m.confirm(write)
			}
		}
		m.replay(m.onOwnClock(found.State))
	}
}

// continues reports whether a revision has grown out of the one last seen. One
// that is too far ahead to tell by its writes may be from before the store was
// emptied, when the count began again. The CLI's edits leave no bot's mark.
func (m *Machine) continues(found revision.Revision) bool {
	if latest := revision.Latest(m.stored); latest == "" || found.Includes(latest) {
		return true
	}
	return found.Follows(m.stored) && found.Owner() == m.stored.Owner() && !revision.Mentions(found, m.config.WritePrefix)
}

// onOwnClock anchors a position that another writer has set, as the CLI does in
// a seek, at this process's time. The writer's clock may be another host's.
func (m *Machine) onOwnClock(written queue.State) queue.State {
	current, known := &written.Player.Current, &m.base.Player.Current
	if !current.Since.IsZero() && current.Number == known.Number && current.Seeks != known.Seeks {
		current.Since, m.mustWrite = m.step.Now, true
	}
	return written
}

func (m *Machine) accept(found ReadDone) {
	m.stored, m.storedJoined = found.Revision, found.State.Player.Joined
	if found.Damage != "" {
		m.step.Log(step.Error, "setting aside stored data that cannot be read", "damage", found.Damage)
		m.mustWrite = true
	}
}

// fail refuses the changes that must be saved, and confirms the rest from memory.
func (m *Machine) fail(err error) {
	if m.outage == nil {
		m.step.Emit(step.Log{Level: step.Warning, Message: "cannot save; playing on from memory", Details: []any{"error", err}, Shared: true})
	}
	m.outage = err
	count := len(m.pending)
	m.pending = slices.DeleteFunc(m.pending, func(c *change) bool {
		if c.policy == MustSave {
			m.answer(c, err)
		}
		return c.policy == MustSave
	})
	if len(m.pending) < count {
		m.replay(m.base)
	}
	for _, c := range m.pending {
		m.answer(c, nil)
	}
	m.backOff(BackingOff)
}

func (m *Machine) backOff(state State) {
	m.state = state
	m.timer.Set(m.step.Now.Add(m.config.RetryAfter))
	m.step.Emit(step.StoreFailed)
}
