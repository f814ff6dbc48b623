package node

import (
	"time"

	"segue/internal/engine/step"
	"segue/queue"
)

// revisitInterval is how often an orphan is asked whether it has gone on to another track, which it cannot report.
const revisitInterval = time.Second

// orphan is a player that sounds in a session that could not be resumed. It is
// left to play until there is voice to replace it with.
type orphan struct {
	destroy Destroy
	// play is empty if there is no orphan.
	play    queue.PlayID
	seeks   int
	foundAt time.Time
	revisit step.Timer
}

// OnFound learns what it can from a player that a node has just been found to
// hold, and has it destroyed unless it is the guild's own.
func (m *Machine) OnFound(found Found) {
	own, destroy := m.isOwn(found.Node), Destroy{found.Node, found.Session}
	sounding := false
	if own || m.isUnseen() {
		sounding = m.salvage(&found)
	}
	switch current := m.current(); {
	case own && !found.Orphaned:
	case sounding && m.orphan.play == "":
		now := m.step.Now
		m.orphan = orphan{destroy: destroy, play: current.ID(), seeks: current.Seeks, foundAt: now}
		m.saving.UpdatePlay(func(s *queue.State) { s.Run(now) })
	default:
		m.placement.doomed = append(m.placement.doomed, destroy)
	}
}

// OnRevisited follows an orphan that has gone on by its plan.
func (m *Machine) OnRevisited(revisited Revisited) {
	o, track := &m.orphan, revisited.Player.Track
	if o.play == "" || Destroy(revisited.Revisit) != o.destroy || track == nil || track.Label.Play == o.play {
		return
	}
	if m.salvage(&Found{Player: revisited.Player}) {
		now := m.step.Now
		o.play, o.seeks = m.current().ID(), m.current().Seeks
		m.saving.UpdatePlay(func(s *queue.State) { s.Run(now) })
	}
}

// watchOrphan keeps asking after an orphan that has a plan.
func (m *Machine) watchOrphan() {
	o, now := &m.orphan, m.step.Now
	if o.revisit.Fire(now) {
		m.step.Emit(Revisit(o.destroy))
	}
	if !o.revisit.Running() {
		o.revisit.Set(now.Add(revisitInterval))
	}
}

// salvage reads a player, and reports whether listeners hear the current play from it.
func (m *Machine) salvage(found *Found) (sounding bool) {
	player := &found.Player
	if player.Track == nil {
		// A resumed session is about to report how the track ended. An orphan never will.
		if found.Orphaned && player.Connected && m.current().Loaded && !m.rescue.Withholds(m.current().ID()) {
			m.onEndMissed(found.LostAt)
		}
		return false
	}
	label := m.identify(player.Track)
	if label.Play != m.current().ID() || m.rescue.Withholds(label.Play) {
		return false
	}
	label.Adrift = label.Adrift || m.player.label.Adrift && m.player.label.Play == label.Play
	m.read(player, label)
	if !player.Connected || !m.inStep(label) {
		return false
	}
	m.unseen = unseen{}
	return !player.Paused
}

// leavesOrphanPlaying reports whether there is an orphan that should play on. One that should not is doomed.
func (m *Machine) leavesOrphanPlaying(facts *Facts) bool {
	o, guild := m.orphan, m.saving.Guild()
	if o.play == "" {
		return false
	}
	current := &guild.Player.Current
	unchanged := o.play == current.ID() && o.seeks == current.Seeks && guild.Player.Pause == queue.NotPaused
	until := m.step.Now
	status, _ := facts.named(o.destroy.Node)
	if status.LostAt.After(o.foundAt) {
		until = status.LostAt // it may have died with its node
	} else if unchanged && guild.Player.Joined && m.voice.Undisturbed() {
		if status.Gapless {
			m.watchOrphan()
		}
		return true
	}
	m.orphan, m.anchor = orphan{}, anchor{}
	m.placement.doomed = append(m.placement.doomed, o.destroy)
	m.saving.Unload(until)
	return false
}

// onEndMissed handles a play whose end was reported to a socket that had closed.
// It has finished, unless this process's own clock shows that it cannot have.
func (m *Machine) onEndMissed(lostAt time.Time) {
	guild, now := m.saving.Guild(), m.step.Now
	track, reached := &guild.Player.Current.Entry.Track, guild.Position(now)
	ranUnseen := m.isUnseen() && !m.unseen.since.IsZero()
	if ranUnseen {
		reached += queue.Millis(float64(now.Sub(m.unseen.since).Milliseconds()) * guild.Player.Sound.Speed())
	}
	if !track.Live && (ranUnseen && m.unseen.inherited || !track.Seekable || reached >= track.Length-driftLimit) {
		m.rescue.End(queue.Finished)
		return
	}
	m.stall(lostAt)
	m.saving.Unload(now)
}
