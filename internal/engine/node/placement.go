package node

import (
	"slices"

	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

// failuresBeforeMoving is how many failed requests in a row make a guild try
// another node, although this one's socket is up.
const failuresBeforeMoving = 3

// placement is which node holds the player, and which still hold former ones.
type placement struct {
	node Status
	// connection is the latest of the node's that the player was known on.
	connection int
	// failures counts the failed requests since the player last took an update.
	// A node that only answers questions is no better for it.
	failures int
	// unfit says that the node should be left for another, if there is one.
	unfit bool
	// voiceUnanswered says that the node has credentials that it may yet act on.
	voiceUnanswered bool

	// doomed holds the players to destroy, and destroying the node of each that is being destroyed.
	doomed     []Destroy
	destroying []string
}

// place chooses a node if the guild has none, or has cause to leave its own.
func (m *Machine) place(facts *Facts) {
	p := &m.placement
	if m.state != Unplaced {
		m.track(facts)
	}
	if best, exists := facts.named(facts.Best); exists && m.prefers(best) {
		m.moveTo(best)
	}
	if player, name := &m.saving.Guild().Player, p.node.Name; m.state != Unplaced && player.Joined && player.Node != name {
		m.saving.Update(func(s *queue.State) { s.Player.Node = name })
	}
}

// track follows what has become of the guild's node.
func (m *Machine) track(facts *Facts) {
	p := &m.placement
	status, configured := facts.named(p.node.Name)
	if !configured {
		p.node.Down = true
		m.leave()
		return
	}
	p.node = status
	switch {
	case status.Down:
		m.doubt()
		m.loseSight(status.LostAt)
	case status.Connection != 0 && status.Connection != p.connection:
		p.connection, p.failures, p.unfit = status.Connection, 0, false
		m.distrust()
		m.player.skipsSegments = false // the plugin forgets it
		m.pause.Stop()
		if !status.Resumed {
			m.loseSight(status.LostAt)
			m.forgetPlayer(status.LostAt)
		}
	}
}

func (m *Machine) prefers(best Status) bool {
	p := &m.placement
	switch {
	case m.state == Unplaced:
		return true
	case best.Name == p.node.Name:
		return false
	case p.node.Down:
		return true
	case p.node.Draining:
		return !best.Draining
	}
	return p.unfit || p.failures >= failuresBeforeMoving
}

func (m *Machine) moveTo(node Status) {
	p := &m.placement
	if m.state != Unplaced {
		m.step.Emit(step.FailedOver)
		m.step.Log(step.Info, "moving to another node", "from", p.node.Name, "to", node.Name)
		m.leave()
	}
	p.node, p.connection = node, node.Connection
	m.step.Emit(Placed{To: node.Name})
	m.forgetPlayer(m.step.Now)
}

// leave drops the guild's player. One on a node that is down is found, and
// destroyed, if that node's session ever resumes.
func (m *Machine) leave() {
	if m.state == Unplaced {
		return
	}
	p := &m.placement
	if !p.node.Down {
		p.doomed = append(p.doomed, Destroy{Node: p.node.Name})
	}
	if p.voiceUnanswered && m.voice.Wanted() != "" {
		m.voice.Rejoin(voice.Rejected) // or that node could wake up, and take the call from the next
	}
	m.step.Emit(Placed{From: p.node.Name})
	*p = placement{doomed: p.doomed, destroying: p.destroying}
	m.state, m.player, m.vanished = Unplaced, player{}, ""
	m.pause.Stop()
	m.hearing.reassure()
}

func (m *Machine) destroyDoomed() {
	p := &m.placement
	for _, destroy := range p.doomed {
		m.step.Emit(destroy)
		p.destroying = append(p.destroying, destroy.Node)
	}
	p.doomed = nil
}

// OnDestroyed takes in the answer to a [Destroy].
func (m *Machine) OnDestroyed(destroyed Destroyed) {
	p := &m.placement
	if i := slices.Index(p.destroying, destroyed.Node); i >= 0 {
		p.destroying = slices.Delete(p.destroying, i, i+1)
	}
}

// mustAwaitDestroy reports whether a player is being destroyed that the next
// request could run into: on this node, or sharing its voice on a healthy one.
func (m *Machine) mustAwaitDestroy(facts *Facts) bool {
	return slices.ContainsFunc(m.placement.destroying, func(name string) bool {
		node, _ := facts.named(name)
		return name == m.placement.node.Name || node.Draining && node.Connection != 0
	})
}
