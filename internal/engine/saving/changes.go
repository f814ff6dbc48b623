package saving

import (
	"slices"
	"time"

	"segue/queue"
)

// writeAheadLimit is the longest that a slow store holds up the sound.
const writeAheadLimit = 250 * time.Millisecond

// Edit changes a state, or says why it cannot. It runs again if the store turns
// out to have changed, so it must not depend on how often it runs.
type Edit func(*queue.State) error

// RequestID names a request in its [Answer]. It is not zero.
type RequestID int

// Answer is an effect: a request is done, or refused.
type Answer struct {
	Request RequestID
	Err     error
}

// Policy says what becomes of a request that cannot be saved.
type Policy int

// The policies.
const (
	// MustSave takes the change back, and refuses it.
	MustSave Policy = iota
	// MayWait confirms the change from memory, and saves it when the store is back.
	MayWait
)

type change struct {
	edit   Edit
	policy Policy
	serial int
	// request is zero once it has been answered, and for the engine's own changes.
	request RequestID
	// holdsSoundUntil is zero unless the change should be saved before it is heard.
	holdsSoundUntil time.Time
	// during is the play in which the change was made, if the store had yet to hear of it.
	during *queue.Play
}

// Request makes a person's change, and answers once it is saved.
func (m *Machine) Request(id RequestID, policy Policy, edit Edit) {
	m.submit(&change{edit: edit, policy: policy, request: id, holdsSoundUntil: m.step.Now.Add(writeAheadLimit)})
}

// Flush answers once the changes so far are saved, or cannot be.
func (m *Machine) Flush(id RequestID) {
	marker := &change{policy: MayWait, request: id}
	if m.Settled() {
		m.answer(marker, nil)
		return
	}
	m.retryNow()
	m.mark(marker)
}

// Apply makes a change of the engine's own, and reports whether the state took it.
func (m *Machine) Apply(edit Edit) bool { return m.submit(&change{edit: edit, policy: MayWait}) }

// ApplyAhead is [Machine.Apply] for a change that should be saved before it is heard.
func (m *Machine) ApplyAhead(edit Edit) bool {
	return m.submit(&change{edit: edit, policy: MayWait, holdsSoundUntil: m.step.Now.Add(writeAheadLimit)})
}

// HoldSound has the changes so far saved before they are heard.
func (m *Machine) HoldSound() {
	m.mark(&change{policy: MayWait, holdsSoundUntil: m.step.Now.Add(writeAheadLimit)})
}

// Update is [Machine.Apply] for an edit that cannot fail.
func (m *Machine) Update(edit func(*queue.State)) {
	m.Apply(func(s *queue.State) error {
		edit(s)
		return nil
	})
}

// UpdatePlay is [Machine.Update] for an edit that concerns the current play and no later one.
func (m *Machine) UpdatePlay(edit func(*queue.State)) { m.Apply(m.forPlay(edit)) }

// Unload records that no node has held the current play since a time. That is
// saved ahead of a new player's being made: found empty, it would mean that the play had finished.
func (m *Machine) Unload(since time.Time) {
	if current := &m.guild.Player.Current; current.Loaded || !current.Since.IsZero() {
		m.ApplyAhead(m.forPlay(func(s *queue.State) { s.Unload(since) }))
	}
}

func (m *Machine) forPlay(edit func(*queue.State)) Edit {
	number, entry := m.guild.Player.Current.Number, m.guild.Player.Current.Entry
	return func(s *queue.State) error {
		current := &s.Player.Current
		if entry == nil || current.Entry == nil || current.Number != number || current.Entry.ID != entry.ID {
			return queue.ErrStalePlay
		}
		edit(s)
		return nil
	}
}

// SoundHeldUntil returns how long the node should wait for a write, or zero.
//
// If the bot and its node die together, the store is all that is left. Had
// listeners already heard a change that it lacks, the music would go back.
func (m *Machine) SoundHeldUntil() (until time.Time) {
	if m.outage != nil {
		return until
	}
	for _, c := range m.pending {
		if c.holdsSoundUntil.After(m.step.Now) {
			return c.holdsSoundUntil
		}
		if !c.holdsSoundUntil.IsZero() {
			break // the store is slow, and later changes would only wait in vain
		}
	}
	return until
}

func (m *Machine) awaited() bool {
	return slices.ContainsFunc(m.pending, func(c *change) bool { return c.request != 0 || !c.holdsSoundUntil.IsZero() })
}

func (m *Machine) submit(c *change) bool {
	if c.policy == MustSave && m.outage != nil {
		m.answer(c, m.outage)
		return false
	}
	c.during = m.unsavedPlay()
	if !m.try(c) {
		return false
	}
	m.serial++
	c.serial, m.pending = m.serial, append(m.pending, c)
	if m.outage != nil {
		m.answer(c, nil)
	}
	return true
}

// try edits a copy, so that an edit that fails or panics leaves the state whole.
func (m *Machine) try(c *change) bool {
	next := m.guild
	if err := c.edit(&next); err != nil {
		m.answer(c, err)
		return false
	}
	m.guild = next
	m.version++
	return true
}

func (m *Machine) unsavedPlay() *queue.Play {
	if current := &m.guild.Player.Current; current.Number > m.base.Player.Plays {
		return new(*current)
	}
	return nil
}

// mark adds a change that changes nothing, to hold a place among the others.
func (m *Machine) mark(marker *change) {
	m.serial++
	marker.edit, marker.serial = func(*queue.State) error { return nil }, m.serial
	m.pending = append(m.pending, marker)
}

func (m *Machine) answer(c *change, err error) {
	if c.request != 0 {
		m.step.Emit(Answer{c.request, err})
		c.request = 0
	}
}

// confirm answers and forgets the changes that a write has carried.
func (m *Machine) confirm(write attempt) {
	m.pending = slices.DeleteFunc(m.pending, func(c *change) bool {
		if c.serial <= write.upTo {
			m.answer(c, nil)
		}
		return c.serial <= write.upTo
	})
}

// replay applies the pending changes to a new base, dropping those that no longer
// fit. What listeners have heard meanwhile stands, whatever that base would have played.
func (m *Machine) replay(base queue.State) {
	if latest := m.unsavedPlay(); latest != nil {
		m.mark(&change{policy: MayWait, during: latest})
	}
	m.base, m.guild = base, base
	m.version++
	m.pending = slices.DeleteFunc(m.pending, func(c *change) bool {
		if c.during != nil {
			m.guild.Keep(*c.during)
		}
		return !m.try(c)
	})
}
