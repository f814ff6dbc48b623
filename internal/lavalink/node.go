package lavalink

import (
	"context"
	"log/slog"
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// Listener hears from nodes. Its methods must not block.
type Listener interface {
	// NodeEvent receives a node's events in order.
	NodeEvent(node *Node, event *Event)
	// NodeFound lists the players of the session before, ahead of the connection
	// being offered by [Node.Connection].
	NodeFound(node *Node, found Found)
	// NodeChanged says that a node has connected, gone down, or begun to drain.
	NodeChanged(node *Node)
	// MayConnect reports whether a node may be dialled now. Connecting resumes the
	// session, which takes it away from any other process.
	MayConnect() bool
}

// Found is the players that a node has kept from an earlier connection.
type Found struct {
	Session Session
	Players []Player
	// Orphaned says that the node would not resume the session, because it thinks
	// its socket still open. The players sound until they are destroyed.
	Orphaned bool
}

// Connection is one life of a node's socket.
type Connection struct {
	Session
	// Number counts the node's connections from 1.
	Number int
	Info   Info
	// OggSeeksCountFromZero says that after a seek in an Ogg file, the node gives positions from there.
	OggSeeksCountFromZero bool
	// Resumed says that the players of the connection before are still there.
	Resumed bool
	// Context ends when the socket closes, so that no request waits on a dead node.
	Context context.Context
}

// Node keeps a session with one Lavalink server.
//
// Between connections a node is at first neither up nor down: a dropped socket
// usually resumes at once, with its players untouched. It is down once an
// attempt to connect has failed.
type Node struct {
	*Client
	log *slog.Logger
	// guard is nil unless [Pool.Guard] has been called.
	guard *guardian

	connection  atomic.Pointer[Connection]
	connections atomic.Int64
	down        atomic.Bool
	draining    atomic.Bool
	stats       atomic.Pointer[Stats]
	players     atomic.Int64
	// heardAt and lostAt are in Unix nanoseconds.
	heardAt, lostAt atomic.Int64

	mu        sync.Mutex
	sessionID string
	trouble   float64
	troubleAt time.Time
}

// Connection returns the current connection, or nil.
func (n *Node) Connection() *Connection { return n.connection.Load() }

// Down reports whether the latest attempt to connect failed.
func (n *Node) Down() bool { return n.down.Load() }

// LostAt returns when the node was last heard before its latest disconnection.
func (n *Node) LostAt() time.Time { return time.Unix(0, n.lostAt.Load()) }

// Draining reports whether the host wants this node's players moved away.
func (n *Node) Draining() bool { return n.draining.Load() }

// LatestStats returns the stats that the node last pushed, or nil.
func (n *Node) LatestStats() *Stats { return n.stats.Load() }

// CountPlayers records players placed here, or taken away if delta is negative.
// The node's own count is a minute old, too old to spread a burst.
func (n *Node) CountPlayers(delta int64) { n.players.Add(delta) }

// SessionID returns the id with which the next connection tries to resume.
func (n *Node) SessionID() string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.sessionID
}

// SetSessionID offers a session, left by another process, to resume.
func (n *Node) SetSessionID(id string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.sessionID = id
}

// Weights of recent trouble in a node's penalty.
const (
	exceptionTrouble = 10
	stuckTrouble     = 100
	requestTrouble   = 10_000
)

// ReportFailure steers new players away from a node whose requests fail.
func (n *Node) ReportFailure() { n.addTrouble(requestTrouble) }

func (n *Node) addTrouble(weight float64) {
	n.mu.Lock()
	defer n.mu.Unlock()
	now := time.Now()
	n.trouble, n.troubleAt = decayed(n.trouble, now.Sub(n.troubleAt))+weight, now
}

func (n *Node) recentTrouble() float64 {
	n.mu.Lock()
	defer n.mu.Unlock()
	return decayed(n.trouble, time.Since(n.troubleAt))
}

// decayed halves trouble for every half minute of its age.
func decayed(trouble float64, age time.Duration) float64 {
	return trouble * math.Exp2(-age.Seconds()/30)
}

// Penalty is the node's load by the formula of Lavalink's own client, plus its
// recent trouble. New players go where it is lowest.
func (n *Node) Penalty() float64 {
	stats := n.stats.Load()
	if stats == nil {
		stats = &Stats{}
	}
	penalty := float64(max(int64(stats.PlayingPlayers), n.players.Load()))
	penalty += 10 * (math.Pow(1.05, 100*stats.CPU.SystemLoad) - 1)
	if frames := stats.Frames; frames != nil {
		penalty += 600 * (math.Pow(1.03, float64(max(0, frames.Deficit))/6) - 1)
		penalty += 1200 * (math.Pow(1.03, float64(max(0, frames.Nulled))/6) - 1)
	}
	return penalty + n.recentTrouble()
}
