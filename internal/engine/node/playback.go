package node

import (
	"time"

	"segue/queue"
)

// freshFor is how long a position that the node reported is exact enough to be sent back to it.
const freshFor = 500 * time.Millisecond

// updatePlayback sends whatever differs between the player and the guild's state.
func (m *Machine) updatePlayback() {
	p := &m.player
	if m.mustRefill() && m.step.Now.Sub(p.readAt) > freshFor {
		m.inspect()
		return
	}
	before := p.label
	var change Change
	m.planTrack(&change)
	if p.connected && m.saving.Guild().Player.Joined {
		m.planTuning(&change)
	}
	switch {
	case change.Load != nil:
		m.step.Emit(Update{m.call(Updating, loadRequest), change})
	case change != Change{}:
		m.step.Emit(Update{m.call(Updating, playbackRequest), change})
	case m.cueing() && !p.paused:
		m.pause.Set(m.step.Now.Add(cueInterval))
	default:
		m.endedAt = time.Time{}
	}
	m.request.before = before
}

// mustRefill reports whether the node has audio ready that lacks the present
// filters. It holds seconds of it, which only a seek discards. In an Ogg file
// that would be heard as a jump.
func (m *Machine) mustRefill() bool {
	p, current := &m.player, m.current()
	return p.connected && current.Entry != nil && current.Entry.Track.Seekable && p.label.Seeks == current.Seeks &&
		!p.buffered.Equal(m.saving.Guild().Player.Sound) && p.label.Play == current.ID() && !isOgg(&current.Entry.Track)
}

// planTrack works out the change of track, pause and position, and records it as held.
func (m *Machine) planTrack(change *Change) {
	p, guild, current := &m.player, m.saving.Guild(), m.current()
	want := current.ID()
	// A stuck track is reported once, so the next process must not find one loaded.
	if !guild.Player.Joined || m.rescue.Withholds(want) {
		want = ""
	}
	// Without voice the node runs through a track unheard, so it is paused.
	paused := guild.Player.Pause != queue.NotPaused || !p.connected
	switch {
	case want != "" && want == p.label.Play:
		m.planControls(change, paused)
	case want == "" || paused:
		change.Stop = p.label.Play != ""
		p.label = Label{}
	case m.ranOutUnseen():
		m.rescue.End(queue.Finished)
	default:
		m.planLoad(change)
	}
}

func (m *Machine) planLoad(change *Change) {
	p, track := &m.player, m.current().Entry.Track
	m.exception, m.unseen = exception{}, unseen{}
	change.Load, change.Paused = &track, new(false)
	p.paused, p.opening = false, isOgg(&track)
	if !track.Seekable && m.current().Position != 0 {
		now := m.step.Now
		m.saving.UpdatePlay(func(s *queue.State) { s.Correct(0, now) })
	}
	m.planPosition(change) // always: an encoded track carries a position of its own
	if p.opening && p.label.Origin > 0 {
		p.label.Origin, p.label.Seeks = 0, SeekOwed
		change.Position, change.Label = new(queue.Millis(0)), new(p.label)
	}
}

func (m *Machine) planControls(change *Change, paused bool) {
	p, current := &m.player, m.current()
	mustSeek := p.label.Seeks != current.Seeks || m.mustRefill()
	switch {
	case !mustSeek || !p.connected:
	case !current.Entry.Track.Seekable:
		p.label.Seeks = current.Seeks
	case p.opening:
		p.label.Seeks = SeekOwed
	default:
		m.planPosition(change)
		if m.muted() {
			paused = true
			m.pause.Set(m.step.Now.Add(cueSettling))
		}
	}
	if paused != p.paused {
		p.paused, change.Paused = paused, &paused
		if p.label.Seeks == SeekOwed { // so that a successor does not believe the node's position either
			change.Label = new(p.label)
		}
	}
}

// planPosition gives the node the position at which listeners are.
func (m *Machine) planPosition(change *Change) {
	p, guild := &m.player, m.saving.Guild()
	current, sound := &guild.Player.Current, guild.Player.Sound
	sought := p.label.Play == current.ID() && p.label.Seeks != current.Seeks && p.label.Seeks != SeekOwed
	if sought && !current.Since.IsZero() && m.step.Now.Sub(current.Since) > freshFor {
		m.correct(current.Position) // the clock has run from the seek, which the node had yet to hear of
	}
	p.label = Label{Play: current.ID(), Seeks: current.Seeks, Origin: guild.Position(m.step.Now), Speed: sound.Speed()}
	p.buffered, p.positionedAt, m.hearing.silent = sound, m.step.Now, false
	change.Position, change.Label = new(p.label.Origin), new(p.label)
}

func (m *Machine) planTuning(change *Change) {
	p, player := &m.player, &m.saving.Guild().Player
	volume := player.Volume
	if m.cueing() {
		volume = 0
	}
	if !p.tuned || p.volume != volume {
		change.Volume = &volume
	}
	if !p.tuned || !p.sound.Equal(player.Sound) {
		change.Sound = new(player.Sound)
	}
	p.tuned, p.volume, p.sound = true, volume, player.Sound
}
