package node

import (
	"cmp"
	"time"

	"segue/internal/engine/step"
	"segue/internal/engine/voice"
)

const (
	// explanationWait is how long Discord gets to explain a close as a move or a
	// kick, and the node to mend its connection by itself.
	explanationWait = 2 * time.Second
	// reportInterval is Lavalink's default time between reports of progress.
	reportInterval = 5 * time.Second
)

// hearing follows whether what the node plays reaches the channel.
type hearing struct {
	// silentSince is when the connection may have closed. check is when the node
	// will be asked again; until then, the voice machine is not told.
	silentSince time.Time
	check       step.Timer
	// silent says that the node is known to have had no voice since it was last given a position.
	silent bool
	// uncountedUntil is when the bot left voice, if the node had been playing with no clock running.
	uncountedUntil time.Time
	// confirmedAt is when the node last said that it had voice.
	confirmedAt time.Time
	// soundless says that the latest play was cleaned up without having been heard.
	soundless bool
}

func (h *hearing) reassure() {
	h.silentSince = time.Time{}
	h.check.Stop()
}

// suspect asks the node whether it has voice, at once and again after a wait in which that may mend.
func (m *Machine) suspect(since time.Time, wait time.Duration) {
	h := &m.hearing
	h.silentSince = cmp.Or(h.silentSince, since)
	h.check.Set(step.Earliest(h.check.At(), m.step.Now.Add(wait)))
	m.doubt()
}

// fallSilent records that the node has no voice. The play will continue from where it was last heard.
func (m *Machine) fallSilent() {
	p, since := &m.player, cmp.Or(m.hearing.silentSince, m.step.Now)
	leftJustNow := m.voice.State() == voice.Leaving && m.hearing.silentSince.IsZero() // of any other silence, news may be late
	if leftJustNow && p.connected && !p.paused && m.inStep(p.label) && m.current().Since.IsZero() {
		m.hearing.uncountedUntil = since
	}
	m.hearing.silentSince, m.hearing.silent = time.Time{}, true
	p.connected, p.label.Adrift = false, p.label.Play != ""
	m.stall(since)
}

// runsOnUnheard reports whether the node has lost voice, and cannot be told to pause.
func (m *Machine) runsOnUnheard() bool {
	return m.hearing.silent && m.placement.node.Connection == 0 && m.player.label.Play == m.current().ID() && !m.player.paused
}

// OnVoiceClosed takes in a close of one of the player's voice connections.
func (m *Machine) OnVoiceClosed(closed VoiceClosed) {
	if !m.isOwn(closed.Node) {
		return
	}
	_, usable := m.voice.Credentials()
	switch closed.Code {
	case 1000:
		if closed.ByRemote { // otherwise the node has replaced the connection itself
			m.suspect(m.step.Now, explanationWait)
		}
	case 4014, 4022:
		m.suspect(m.step.Now, explanationWait)
	case 4017:
		m.placement.unfit = true
		m.voice.Fail(voice.ErrNodeTooOld)
	case 4001, 4002, 4003, 4005, 4012, 4016, 4020, 4021:
		m.fallSilent()
		m.voice.Fail(&voice.CloseError{Code: closed.Code})
	default:
		if !closed.ByRemote && usable {
			m.fallSilent() // the node has given up reconnecting, yet still reports itself connected
		} else {
			m.suspect(m.step.Now, 0)
		}
	}
}

// onDisconnectedReport handles the only sign of a node whose own reconnecting has
// failed. Voice went at some time since the report before, and the middle is the best guess.
func (m *Machine) onDisconnectedReport() {
	unconfirmed := min(m.step.Now.Sub(m.hearing.confirmedAt), reportInterval)
	m.suspect(m.step.Now.Add(-unconfirmed/2), explanationWait)
}

// onCleanup looks out for a connected player that has not sent a single frame.
// That is the only sign of a node that cannot reach Discord over UDP.
func (m *Machine) onCleanup(track *Track) {
	h := &m.hearing
	heard := m.stopAt(track, 0)
	switch {
	case heard > 0 || !m.player.connected:
		h.soundless = false
	case h.soundless:
		h.soundless = false
		m.voice.Fail(voice.ErrNoAudio)
	default:
		h.soundless, m.placement.unfit = true, true // the one more try is better spent on another node
		m.step.Emit(Penalize{m.placement.node.Name})
		m.voice.Rejoin(voice.Rejected)
	}
}
