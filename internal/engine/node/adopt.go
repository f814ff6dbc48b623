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
	before := p.label
	p.voice, p.paused = reported.Voice, reported.Paused
	p.label, p.opening, p.readAt = Label{}, false, m.step.Now
	if track := reported.Track; track != nil {
		p.label = m.identify(track)
		p.opening = track.Position == 0 && p.label.Play == m.current().ID() && isOgg(&m.current().Entry.Track)
		p.label.Adrift = p.label.Adrift || before.Adrift && before.Play == p.label.Play
		if len(track.Follows) > 0 && p.label.Play != before.Play {
			m.onSelfStarted()
		}
	}
	if reported.Connected {
		p.connected, m.hearing.confirmedAt = true, m.step.Now
		m.hearing.reassure()
		m.voice.Accepted()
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
	}
}

// read takes the position from a player that holds the current play.
func (m *Machine) read(reported *Player, label Label) {
	guild, now := m.saving.Guild(), m.step.Now
	if label.Seeks != guild.Player.Current.Seeks || now.Sub(m.player.positionedAt) < seekTime {
		return
	}
	place, known := m.placeOf(label, reported.Track.Position)
	since := m.unseen.since
	switch until := m.hearing.uncountedUntil; {
	case known && label.Adrift && !until.IsZero(): // listeners have heard all but what it has played since
		m.hearing.uncountedUntil = time.Time{}
		m.correct(max(guild.Player.Current.Position, place-queue.Millis(float64(now.Sub(until).Milliseconds())*label.Speed)))
	case !reported.Connected || reported.Paused || label.Adrift:
		// It may have run on unheard, or not show a seek. But listeners cannot be ahead of it.
		if known && place >= label.Origin && place < guild.Position(now)-driftLimit && !isOgg(&guild.Player.Current.Entry.Track) {
			m.correct(place)
		}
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
	case label.Play != current.ID() && len(track.Follows) > 0:
		m.follow(track)
	case label.Play != current.ID():
		now, play := m.step.Now, label.Play
		m.saving.Apply(func(s *queue.State) error { return s.CatchUp(play, now) })
	}
	if label.Speed == 0 && label.Seeks == 0 { // an older release does not count them
		label.Seeks = current.Seeks
	}
	if label.Play == current.ID() && label.Seeks > current.Seeks { // a seek that was heard and never saved
		seeks := label.Seeks
		m.saving.UpdatePlay(func(s *queue.State) { s.Player.Current.Seeks = seeks })
	}
	return label
}
