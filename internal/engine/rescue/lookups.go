package rescue

import (
	"segue/internal/engine/step"
	"segue/queue"
)

func (m *Machine) reload(state State) {
	m.lookup++
	m.become(state, lookupLimit)
	m.step.Emit(Reload{m.lookup, m.trouble.track})
	if state == Reloading && !m.trouble.track.Live {
		m.step.Emit(Substitute{Track: m.trouble.track}) // real searches can outlast the limit, so this one gets a head start
	}
}

func (m *Machine) substitute() {
	if m.trouble.track.Live { // a station is not a recording
		m.giveUp()
		return
	}
	m.lookup++
	m.become(Substituting, lookupLimit)
	m.step.Emit(Substitute{m.lookup, m.trouble.track})
}

// OnFound takes in the answer to a look-up.
func (m *Machine) OnFound(found Found) {
	if found.ID != m.lookup || m.state == Idle || m.state == Waiting || m.play != m.saving.Guild().Player.Current.ID() {
		return
	}
	switch failure := found.Failure; {
	case failure.Err == nil && m.state == Substituting:
		m.restart(found.Track, substituted)
	case failure.Err == nil:
		m.restartOwn(found.Track)
	case m.state == Substituting:
		m.giveUp()
	case failure.Blame == Node:
		m.restartOwn(m.trouble.track)
	default:
		if failure.Blame != Unknown && m.trouble.failure.Blame != Track {
			m.trouble.failure.Blame = failure.Blame // the look-up is the later word on whose fault it is
		}
		m.substitute()
	}
}

func (m *Machine) onTimeout() {
	switch m.state {
	case Reloading, Probing:
		m.restartOwn(m.trouble.track) // the node fetches the audio afresh for each play anyway
	case Substituting:
		m.giveUp()
	case Waiting:
		m.reload(Probing)
	}
}

// restartOwn continues with the entry's own track, which has had its one reloading.
func (m *Machine) restartOwn(track queue.Track) {
	if m.trouble.track.Live && !track.Live { // a broadcast that has ended, and become a recording
		m.become(Idle, 0)
		m.End(queue.Finished)
		return
	}
	m.restart(track, reloaded)
}

// restart continues the broken play, from where it broke, as a new play of a track.
func (m *Machine) restart(track queue.Track, attempts int) {
	play, now := m.play, m.step.Now
	m.become(Idle, 0)
	m.step.Emit(step.Rescued)
	m.saving.Apply(func(s *queue.State) error { return s.Rescue(play, track, attempts, now) })
}

func (m *Machine) skip() {
	entry, reason := m.saving.Guild().Player.Current.Entry, m.trouble.failure.Err
	m.become(Idle, 0)
	if m.End(queue.Failed) {
		m.step.Emit(step.Notice{Kind: step.TrackFailed, Entry: entry, Reason: reason, Streak: m.saving.Guild().Player.Failures})
	}
}
