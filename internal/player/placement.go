package player

import (
	"context"
	"time"

	"github.com/cenkalti/backoff/v5"

	"segue/internal/lavalink"
	"segue/queue"
)

// failuresBeforeMoving is how many failed requests in a row make a guild try
// another node, although this one's socket is up.
const failuresBeforeMoving = 3

// takeOver starts from what the guild's previous owner left. Its node may have
// played on, but until that is seen, the music stopped when that owner did.
func (g *guild) takeOver() {
	g.ledger.dirty = true // to mark the guild as ours
	if node := g.Nodes.Named(g.state.Player.Node); node != nil {
		g.setNode(node)
	}
	g.freeze(g.Lease.Inherited(g.id))
}

// freeze stops the clock at the time when the node was last known to be playing.
func (g *guild) freeze(at time.Time) {
	if since := g.state.Player.Current.Since; !since.IsZero() {
		if g.remote.frozenAt = at; at.Before(since) {
			g.remote.frozenAt = since
		}
		g.updatePlay(func(s *queue.State) { s.Stall(at) })
	}
}

// place chooses a node if the guild has none, or has cause to leave its own.
func (g *guild) place() {
	r := &g.remote
	old := r.node
	if old != nil && old.Down() {
		r.known = false
		g.freeze(old.LostAt())
	} else if old != nil && !old.Draining() && r.failures < failuresBeforeMoving {
		return
	}
	best := g.Nodes.Best()
	if best == nil || best == old || old != nil && best.Draining() && old.Draining() && !old.Down() {
		return
	}
	if old != nil {
		g.Metrics.Failovers.Inc()
		g.log().Info("moving to another node", "from", old.Name(), "to", best.Name())
	}
	g.leaveNode()
	g.setNode(best)
	r.connection = best.Connection()
	g.forgetPlayer(time.Now())
}

// follow switches to a new connection of the same node.
func (g *guild) follow(connection *lavalink.Connection) {
	r := &g.remote
	r.connection, r.known, r.failures = connection, false, 0
	r.holds.skipsSegments = false
	r.pause.stop()
	if !connection.Resumed {
		g.forgetPlayer(r.node.LostAt())
	}
}

// forgetPlayer records that the node has held nothing for this guild since a time.
func (g *guild) forgetPlayer(since time.Time) {
	r := &g.remote
	r.known, r.holds, r.frozenAt = true, holding{}, time.Time{}
	r.clearSuspicion()
	if g.state.Player.Current.Loaded {
		g.updatePlay(func(s *queue.State) { s.Unload(since) })
	}
}

func (g *guild) setNode(node *lavalink.Node) {
	g.remote.node = node
	g.countPlayer(node, 1)
}

func (g *guild) countPlayer(node *lavalink.Node, delta int64) {
	node.CountPlayers(delta)
	g.Metrics.Players.WithLabelValues(node.Name()).Add(float64(delta))
}

// leaveNode drops the guild's player. One on a node that is down is found, and
// destroyed, if that node's session ever resumes.
func (g *guild) leaveNode() {
	r := &g.remote
	if r.node == nil {
		return
	}
	if id := r.node.SessionID(); !r.node.Down() && id != "" {
		g.destroyPlayer(r.node, r.node.Session(id), r.inFlight)
	}
	g.countPlayer(r.node, -1)
	r.pause.stop()
	r.clearSuspicion()
	*r = remote{vacating: r.vacating}
}

// destroyPlayer waits for any request in flight, which would otherwise create the player again.
func (g *guild) destroyPlayer(node *lavalink.Node, session lavalink.Session, inFlight <-chan struct{}) {
	r := &g.remote
	if r.vacating == nil {
		r.vacating = map[*lavalink.Node]int{}
	}
	r.vacating[node]++
	g.beside(g.m.ctx, func(ctx context.Context) error {
		if inFlight != nil {
			<-inFlight
		}
		_, err := backoff.Retry(ctx, func() (none struct{}, err error) {
			// Not node.Down: a node that has just resumed counts as down until after its sweep.
			if id := node.SessionID(); id != "" && node.Session(id) != session {
				return none, nil // the session is gone
			}
			return none, session.Destroy(ctx, string(g.id))
		}, backoff.WithMaxTries(4))
		return err
	}, func(err error) {
		if r.vacating[node]--; r.vacating[node] == 0 {
			delete(r.vacating, node)
		}
		if err != nil && g.m.ctx.Err() == nil {
			g.log().Warn("cannot destroy a player", "node", node.Name(), "error", err)
		}
	})
}

// mustVacateFirst reports whether a player is being destroyed that the next
// request could run into: on this node, or sharing its voice on a healthy one.
func (r *remote) mustVacateFirst() bool {
	for node := range r.vacating {
		if node == r.node || node.Draining() && node.Connection() != nil {
			return true
		}
	}
	return false
}
