package node

import (
	"slices"
	"time"

	"segue/queue"
)

// A node that follows a [Plan] changes tracks before the engine hears of it, and
// its plan may have been out of date. So the queue still decides what is next,
// and the node is then asked whether that is what it plays.

// onContinued handles the end of the current play, after which the node has started another.
func (m *Machine) onContinued() {
	if m.player.label.Play == m.current().ID() {
		m.player.label = Label{}
	}
	m.doubt()
	m.step.Emit(Gap(0))
	m.rescue.RanOut()
}

// OnTrackStarted starts the clock of a play that the node has begun by itself.
func (m *Machine) OnTrackStarted(started TrackStarted) {
	if !m.concerns(started.Node, &started.Track) {
		return
	}
	current, now := m.current(), m.step.Now
	fresh := !current.Loaded && current.Seeks == 0 && current.Position == started.Track.Label.Origin
	if fresh && m.player.connected && m.saving.Guild().Player.Pause == queue.NotPaused {
		if m.player.label.Play == "" && !m.known() { // a segment may be skipped before the inspection is answered
			m.player.label = started.Track.Label
			m.onSelfStarted()
		}
		m.saving.UpdatePlay(func(s *queue.State) { s.Run(now) })
		m.anchor = anchor{play: current.ID(), position: current.Position, since: now, speed: started.Track.Label.Speed}
	}
}

// onSelfStarted forgets what was known of the track before one that the node has begun by itself.
func (m *Machine) onSelfStarted() {
	p := &m.player
	p.buffered, p.positionedAt, p.skippedTo = p.sound, time.Time{}, 0
	if !p.tuned {
		p.buffered = m.saving.Guild().Player.Sound
	}
	m.hearing.silent, m.hearing.soundless, m.hearing.uncountedUntil = false, false, time.Time{}
}

// follow catches up with what the node has played by itself, unless the current
// play has been sent to it since, and so takes the place of all that.
func (m *Machine) follow(track *Track) {
	current := m.current().ID()
	if m.known() && current != "" && m.player.label.Play == current && !slices.Contains(track.Follows, current) {
		return
	}
	finished, playing, heard, now := track.Follows, track.Label.Play, track.Position-track.Label.Origin, m.step.Now
	// The next label has no such list, so the store must know before the node forgets.
	m.saving.ApplyAhead(func(s *queue.State) error { return s.Follow(finished, playing, heard, now) })
}
