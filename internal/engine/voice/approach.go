package voice

import (
	"slices"

	"segue/queue"
)

// ApproachID names an approach: a request that brings the bot into a channel
// ahead of the change that will keep it there.
type ApproachID int

type approach struct {
	id      ApproachID
	channel queue.ChannelID
	state   approachState
}

type approachState int

const (
	// entering waits for Discord to let the bot in.
	entering approachState = iota
	// holding has brought the bot in, and keeps it there.
	holding
	// following has seen a change keep the bot in voice, and is cancelled if it leaves.
	following
)

// Approach has the bot join a channel until [Machine.Release]. An [Arrived] effect says how it went.
func (m *Machine) Approach(id ApproachID, channel queue.ChannelID) {
	state := entering
	if m.saving.Guild().Player.Joined {
		state = following
		m.step.Emit(Arrived{Approach: id})
	}
	m.approaches = append(m.approaches, approach{id, channel, state})
}

// Release ends an approach. If no change has come that keeps the bot in voice, it leaves again.
func (m *Machine) Release(id ApproachID) {
	m.approaches = slices.DeleteFunc(m.approaches, func(a approach) bool { return a.id == id })
}

// Approached reports whether a request is under way.
func (m *Machine) Approached() bool { return len(m.approaches) > 0 }

func (m *Machine) admitApproaches() {
	for i := range m.approaches {
		if a := &m.approaches[i]; a.state == entering {
			a.state = holding
			m.step.Emit(Arrived{Approach: a.id})
		}
	}
}

// endApproaches keeps the requests under way from bringing back a bot that has been made to leave.
func (m *Machine) endApproaches(reason error) {
	for _, a := range m.approaches {
		if a.state == entering {
			m.step.Emit(Arrived{a.id, reason})
		} else {
			m.step.Emit(Cancelled{a.id, reason})
		}
	}
	m.approaches = nil
}

// cancelLeftBehind does the same after a leave that was not this machine's doing, such as the CLI's.
func (m *Machine) cancelLeftBehind() {
	if m.saving.Guild().Player.Joined {
		m.followJoin()
		return
	}
	for _, a := range m.approaches {
		if a.state == following {
			m.step.Emit(Cancelled{a.id, ErrToldToLeave})
		}
	}
	m.approaches = slices.DeleteFunc(m.approaches, func(a approach) bool { return a.state == following })
}

// followJoin ends the hold of the requests that brought the bot in, once a faster one keeps it there.
func (m *Machine) followJoin() {
	if !m.saving.Settled() { // a join that cannot be saved is taken back, which is no leave
		return
	}
	for i := range m.approaches {
		if a := &m.approaches[i]; a.state == holding {
			a.state = following
		}
	}
}
