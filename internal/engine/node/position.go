package node

import (
	"time"

	"segue/internal/engine/step"
	"segue/queue"
)

const (
	// driftLimit is how far the stored position may be from the node's.
	driftLimit = queue.Second
	// seekTime is how long after being given a position a node may still report the one before.
	seekTime = time.Second
	// lastMoment is too little of a track to load it again for. A node that was lost then may have begun the next.
	lastMoment = queue.Second / 2
	// unsavedTime is how long a process may have lived after it last renewed its lease.
	unsavedTime = 1.2 * float64(queue.Second)
)

// unseen marks a play whose clock was stopped for want of news, although its
// node may have played on. The zero value marks none.
type unseen struct {
	play  queue.PlayID
	seeks int
	// since is when the clock stopped, or zero if it was not running.
	since time.Time
	// inherited says that it was another process's.
	inherited bool
}

// TakeOver starts from what the guild's previous owner left. Its node may have
// played on, but until that is seen, the music stopped when that owner did: at
// aliveAt by its clock, which the stored position goes by, and at seenAt by ours.
func (m *Machine) TakeOver(aliveAt, seenAt time.Time) {
	if name := m.saving.Guild().Player.Node; name != "" {
		m.state, m.placement.node = Unverified, Status{Name: name}
		m.step.Emit(Placed{To: name})
	}
	m.player.buffered = m.saving.Guild().Player.Sound
	m.loseSight(aliveAt)
	m.unseen.inherited = true
	if !m.unseen.since.IsZero() {
		m.unseen.since = seenAt
	}
}

// loseSight stops the clock at the time when the node was last known to be playing.
func (m *Machine) loseSight(at time.Time) {
	current := m.current()
	if m.isUnseen() && current.Since.IsZero() {
		return
	}
	m.unseen = unseen{play: current.ID(), seeks: current.Seeks}
	if since := m.hearing.silentSince; !since.IsZero() && since.Before(at) {
		at = since
	}
	if m.stall(at) {
		m.unseen.since = at
	}
}

// anchor is the clock of a play as the node was last known to be playing it.
type anchor struct {
	play     queue.PlayID
	seeks    int
	position queue.Millis
	// until is zero, or when it is known to have stopped at the latest.
	since, until time.Time
	speed        float64
}

// at returns the place that the play had reached at a time.
func (a *anchor) at(when time.Time) queue.Millis {
	return a.position + queue.Millis(float64(max(0, when.Sub(a.since).Milliseconds()))*a.speed)
}

// countOverrun adds what listeners have heard since a pause that is only now being sent to the node.
func (m *Machine) countOverrun() {
	current, a := m.current(), &m.anchor
	if a.play != current.ID() || a.seeks != current.Seeks || !a.until.IsZero() {
		return
	}
	if place := a.at(m.step.Now); place > m.saving.Guild().Position(m.step.Now)+driftLimit {
		m.correct(place)
	}
}

// rewindToSeek takes back what the clock has counted since a seek that the node has yet to hear of.
// A pause or a change of speed since has moved the stored position, but not the anchor.
func (m *Machine) rewindToSeek() {
	current, a := m.current(), &m.anchor
	target, since := current.Position, current.Since
	if a.play == current.ID() && a.seeks == current.Seeks {
		target, since = a.position, a.since
	}
	if !since.IsZero() && m.step.Now.Sub(since) > freshFor {
		m.correct(target)
	}
}

// stall stops the clock at a time that has passed, and reports whether it was
// running then. A pause or a change of speed since, which the node never heard
// of, has counted time that nobody heard either.
func (m *Machine) stall(at time.Time) (wasRunning bool) {
	current, a := m.current(), &m.anchor
	switch {
	case a.play != "" && a.play == current.ID() && a.seeks == current.Seeks:
		a.until = step.Earliest(a.until, at)
		position := a.at(a.until)
		m.saving.UpdatePlay(func(s *queue.State) {
			s.Stall(at)
			s.Correct(position, at)
		})
	case !current.Since.IsZero():
		m.saving.UpdatePlay(func(s *queue.State) { s.Stall(at) })
	default:
		return false
	}
	return true
}

func (m *Machine) isUnseen() bool {
	current := m.current()
	return m.unseen.play != "" && m.unseen.play == current.ID() && m.unseen.seeks == current.Seeks
}

// ranOutUnseen reports whether the current play is over although no node has said
// so. One that a crashed process had nearly finished counts: it may well have
// finished it, and begun the next, without saving that.
func (m *Machine) ranOutUnseen() bool {
	current, margin := m.current(), queue.Millis(0)
	switch {
	case current.Position == 0:
	case m.isUnseen() && m.unseen.inherited:
		margin = min(queue.Millis(unsavedTime*m.saving.Guild().Player.Sound.Speed())+driftLimit, 3*queue.Second)
	default:
		margin = lastMoment
	}
	return current.Entry.Track.Seekable && current.Position+margin >= current.Entry.Track.Length
}

// placeOf turns a position that the node reports into a place in the current
// track. It fails only for a track without an origin whose speed has changed.
func (m *Machine) placeOf(label Label, reported queue.Millis) (queue.Millis, bool) {
	current := m.current()
	if label.Speed == 0 {
		return reported, !current.Warped
	}
	elapsed := reported - label.Origin
	if elapsed != 0 && (elapsed < 0 || m.placement.node.OggSeeksCountFromZero) && isOgg(&current.Entry.Track) {
		elapsed = reported
	}
	return label.Origin + queue.Millis(float64(elapsed)*label.Speed), true
}

// correct records where the node says that the current play is.
func (m *Machine) correct(place queue.Millis) {
	now := m.step.Now
	m.anchor = anchor{}
	m.saving.UpdatePlay(func(s *queue.State) { s.Correct(place, now) })
}

// stopAt stops the clock where the node says that a play broke off, which it
// noticed after some silence. It returns how much had been heard since the origin.
func (m *Machine) stopAt(track *Track, silence time.Duration) (heard queue.Millis) {
	now, origin := m.step.Now, track.Label.Origin
	m.anchor = anchor{}
	place, known := m.placeOf(track.Label, track.Position)
	known = known && m.inStep(track.Label)
	if isOgg(&m.current().Entry.Track) { // one that dies of a seek reports where it was before
		place = min(place, m.saving.Guild().Position(now))
	}
	wasRunning := !m.current().Since.IsZero()
	m.saving.UpdatePlay(func(s *queue.State) {
		s.Stall(now.Add(-silence))
		if known { // the clock starts before any audio does, so it may have run for nothing
			s.Correct(max(place, origin), now)
		}
	})
	if !known && !wasRunning {
		return 0
	}
	return max(0, m.current().Position-origin)
}

// keepClock keeps the stored position running exactly while the play is audible.
func (m *Machine) keepClock() {
	p, current := &m.player, m.current()
	if a := &m.anchor; a.play == current.ID() && a.seeks != current.Seeks && !current.Since.IsZero() {
		a.seeks, a.position, a.since = current.Seeks, current.Position, current.Since // whether or not the node hears of it
	}
	steady := m.state == Synced || m.state == Unplaced || m.state == Updating && m.request.kind == planRequest && !m.request.outdated
	if current.Entry == nil || !steady {
		return
	}
	now, play := m.step.Now, current.ID()
	playing := p.connected && !p.paused && p.label.Play == play && !m.cueing() && !m.rescue.Withholds(play)
	sounding := playing && m.saving.Guild().Player.Pause == queue.NotPaused
	switch running := !current.Since.IsZero(); {
	case sounding && !running:
		m.saving.UpdatePlay(func(s *queue.State) { s.Run(now) })
	case running && !sounding:
		m.saving.UpdatePlay(func(s *queue.State) { s.Stall(now) })
	}
	switch {
	case m.state != Unplaced && m.placement.node.Connection == 0: // the node has heard of no change
	case !playing:
		m.anchor = anchor{}
	case m.anchor.play == play && m.anchor.seeks == current.Seeks && m.anchor.speed == p.label.Speed && m.anchor.until.IsZero():
		// It still holds, whatever has re-anchored the stored clock since.
	case sounding && m.inStep(p.label) && p.label.Speed == m.saving.Guild().Player.Sound.Speed():
		m.anchor = anchor{play: play, seeks: current.Seeks, position: current.Position, since: current.Since, speed: p.label.Speed}
	}
}
