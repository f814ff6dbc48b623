package node

import (
	"time"

	"segue/queue"
)

// backlogWait is how long the events that a node held may trail its answer to a request.
const backlogWait = 300 * time.Millisecond

// foreignPlay stands for a track on the node that is no play of ours.
const foreignPlay queue.PlayID = "?"

// adopt believes what the node says that the player holds.
func (m *Machine) adopt(reported *Player) {
	p := &m.player
	owed := p.label.Seeks == SeekOwed
	before := p.label.Play
	p.voice, p.paused = reported.Voice, reported.Paused
	p.label, p.opening, p.readAt = Label{}, false, m.step.Now
	if track := reported.Track; track != nil {
		p.label = m.identify(track)
		p.opening = track.Position == 0 && p.label.Play == m.current().ID() && isOgg(&m.current().Entry.Track)
		if owed && p.label.Play == before {
			p.label.Seeks = SeekOwed
		}
	}
	if reported.Connected {
		p.connected, m.hearing.confirmedAt = true, m.step.Now
		m.hearing.reassure()
	} else {
		m.fallSilent()
	}

	switch play := m.current().ID(); {
	case play == "" || m.rescue.Withholds(play):
	case reported.Track == nil:
		m.vanished = play
		m.pause.Set(m.step.Now.Add(backlogWait))
	case p.label.Play == play:
		m.read(reported, p.label)
		m.unseen = unseen{}
		if p.label.Speed != 0 && p.label.Speed != m.saving.Guild().Player.Sound.Speed() && m.current().Entry.Track.Seekable {
			p.label.Seeks = SeekOwed
		}
	}
}

// read takes the position from a player that holds the current play, if listeners are there too.
func (m *Machine) read(reported *Player, label Label) {
	guild, now := m.saving.Guild(), m.step.Now
	if !reported.Connected || label.Seeks != guild.Player.Current.Seeks || now.Sub(m.player.positionedAt) < seekTime {
		return
	}
	place, known := m.placeOf(label, reported.Track.Position)
	since := m.unseen.since
	switch {
	case reported.Paused: // then it does not show a seek, and the clock has been stopped anyway
	case known:
		m.correct(place)
	case m.isUnseen() && !since.IsZero() && guild.Player.Pause == queue.NotPaused:
		m.saving.UpdatePlay(func(s *queue.State) { s.Run(since) })
	}
}

// identify returns the label of a node's track, catching up with its play if that is ahead of the state.
func (m *Machine) identify(track *Track) Label {
	label, current := track.Label, m.current()
	switch {
	case label.Play == "" && current.Entry != nil && current.Entry.Track.Identifier == track.Identifier:
		label.Play = current.ID()
	case label.Play == "":
		label.Play = foreignPlay
	case label.Play != current.ID():
		now, play := m.step.Now, label.Play
		m.saving.Apply(func(s *queue.State) error { return s.CatchUp(play, now) })
	}
	if label.Speed == 0 && label.Seeks != SeekOwed {
		label.Seeks = current.Seeks
	}
	if label.Play == current.ID() && label.Seeks > current.Seeks { // a seek that was heard and never saved
		seeks := label.Seeks
		m.saving.UpdatePlay(func(s *queue.State) { s.Player.Current.Seeks = seeks })
	}
	return label
}

// OnFound learns what it can from a player that a node has just been found to
// hold, and has it destroyed unless it is the guild's own.
func (m *Machine) OnFound(found Found) {
	own := m.state != Unplaced && found.Node == m.placement.node.Name
	if own || m.isUnseen() {
		m.salvage(&found)
	}
	if !own || found.Orphaned {
		m.placement.doomed = append(m.placement.doomed, Destroy{found.Node, found.Session})
	}
}

func (m *Machine) salvage(found *Found) {
	now, player := m.step.Now, &found.Player
	if player.Track == nil {
		// A resumed session is about to report how the track ended. An orphan never will.
		if found.Orphaned && player.Connected && m.current().Loaded && !m.rescue.Withholds(m.current().ID()) {
			m.onEndMissed(found.LostAt)
		}
		return
	}
	label := m.identify(player.Track)
	if label.Play != m.current().ID() || m.rescue.Withholds(label.Play) {
		return
	}
	if m.player.label.Play == label.Play && m.player.label.Seeks == SeekOwed {
		label.Seeks = SeekOwed
	}
	m.read(player, label)
	if player.Connected && label.Seeks == m.current().Seeks {
		m.unseen = unseen{}
	}
	if found.Orphaned {
		m.saving.Unload(now)
	}
}

// onEndMissed handles a play whose end was reported to a socket that had closed.
// It has finished, unless this process's own clock shows that it cannot have.
func (m *Machine) onEndMissed(lostAt time.Time) {
	guild, now := m.saving.Guild(), m.step.Now
	track, reached := &guild.Player.Current.Entry.Track, guild.Position(now)
	if m.isUnseen() && !m.unseen.since.IsZero() {
		reached += queue.Millis(float64(now.Sub(m.unseen.since).Milliseconds()) * guild.Player.Sound.Speed())
	}
	inherited := m.isUnseen() && m.unseen.inherited && !m.unseen.since.IsZero()
	if !track.Live && (inherited || !track.Seekable || reached >= track.Length-driftLimit) {
		m.rescue.End(queue.Finished)
		return
	}
	m.stall(lostAt)
	m.saving.Unload(now)
}
