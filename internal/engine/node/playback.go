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
	kind := playbackRequest
	switch {
	case change.Load != nil:
		kind = loadRequest
	case change == Change{}:
		kind = planRequest
	}
	m.planAhead(&change)
	switch {
	case change != Change{}:
		m.step.Emit(Update{m.call(Updating, kind), change})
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
	sound := m.saving.Guild().Player.Sound
	changed := !p.buffered.Equal(sound) || m.speedChanged()
	return changed && p.connected && m.inStep(p.label) && current.Entry.Track.Seekable && !isOgg(&current.Entry.Track)
}

// speedChanged reports whether the label no longer says how to read the node's position.
func (m *Machine) speedChanged() bool {
	speed := m.player.label.Speed
	return speed != 0 && speed != m.saving.Guild().Player.Sound.Speed()
}

// inStep reports whether a node with a label is playing the current play from where it should.
func (m *Machine) inStep(label Label) bool {
	current := m.current()
	return label.Play != "" && label.Play == current.ID() && label.Seeks == current.Seeks && !label.Adrift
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
		p.label.Origin, p.label.Adrift = 0, true
		change.Position, change.Label = new(queue.Millis(0)), new(p.label)
	}
}

func (m *Machine) planControls(change *Change, paused bool) {
	p, current := &m.player, m.current()
	before := p.label
	switch {
	case !p.connected:
	case m.inStep(p.label) && !m.mustRefill():
		if m.speedChanged() {
			p.label.Speed = 0
		}
	case !current.Entry.Track.Seekable:
		p.label.Seeks, p.label.Adrift = current.Seeks, false
	case p.opening:
		p.label.Adrift = true
	default:
		m.planPosition(change)
		if m.muted() {
			paused = true
			m.pause.Set(m.step.Now.Add(cueSettling))
		}
	}
	if paused && !p.paused && p.connected && change.Position == nil {
		m.countOverrun()
	}
	if paused != p.paused {
		p.paused, change.Paused = paused, &paused
	}
	// The node must hear that it is adrift, so that a successor does not believe its position either.
	if p.label != before || p.label.Adrift && change.Paused != nil {
		change.Label = new(p.label)
	}
}

// planPosition gives the node the position at which listeners are.
func (m *Machine) planPosition(change *Change) {
	p, guild := &m.player, m.saving.Guild()
	current, sound := &guild.Player.Current, guild.Player.Sound
	sought := p.label.Play == current.ID() && p.label.Seeks != current.Seeks
	if sought {
		m.rewindToSeek()
	}
	p.label = Label{Play: current.ID(), Seeks: current.Seeks, Origin: guild.Position(m.step.Now), Speed: sound.Speed()}
	p.buffered, p.positionedAt, p.skippedTo = sound, m.step.Now, 0
	m.hearing.silent, m.hearing.uncountedUntil = false, time.Time{}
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
