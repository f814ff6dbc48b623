package lavalink

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
)

// ErrNoNode means that no node is up.
var ErrNoNode = errors.New("no Lavalink node is available")

// Pool is the set of nodes.
type Pool struct{ nodes []*Node }

// NewPool returns a pool that has not yet connected. Its REST calls work
// without [Pool.Run].
func NewPool(addresses []Address, log *slog.Logger) *Pool {
	pool := &Pool{}
	for _, address := range addresses {
		pool.nodes = append(pool.nodes, &Node{Client: NewClient(address), log: log.With("node", address.Name())})
	}
	return pool
}

// Run keeps every node connected until ctx ends. The sessions are then left for
// another process to resume.
func (p *Pool) Run(ctx context.Context, userID string, listener Listener) {
	var running sync.WaitGroup
	for _, node := range p.nodes {
		running.Go(func() { node.run(ctx, userID, listener) })
	}
	running.Wait()
}

// Tried reports whether every node has either connected or failed to.
func (p *Pool) Tried() bool {
	return !slices.ContainsFunc(p.nodes, func(node *Node) bool { return node.connections.Load() == 0 && !node.Down() })
}

// Nodes returns the nodes in the order they were configured.
func (p *Pool) Nodes() []*Node { return p.nodes }

// Named returns the node with a name, or nil.
func (p *Pool) Named(name string) *Node {
	for _, node := range p.nodes {
		if node.Name() == name {
			return node
		}
	}
	return nil
}

// Drain sets which nodes are draining, and reports whether that is a change.
func (p *Pool) Drain(names []string) (changed bool) {
	for _, node := range p.nodes {
		draining := slices.Contains(names, node.Name())
		wasDraining := node.draining.Swap(draining)
		changed = changed || wasDraining != draining
	}
	return changed
}

// Best returns the connected node on which to place a player, or nil. A
// draining node is a last resort, and one too old for voice comes after that.
func (p *Pool) Best() *Node {
	for _, node := range p.ranked() {
		if node.Connection() != nil {
			return node
		}
	}
	return nil
}

// ranked returns the nodes that are not down, best first.
func (p *Pool) ranked() []*Node {
	const lastResort = 1e12
	penalties := map[*Node]float64{}
	var usable []*Node
	for _, node := range p.nodes {
		if node.Down() {
			continue
		}
		usable, penalties[node] = append(usable, node), node.Penalty()
		if node.Draining() {
			penalties[node] += lastResort
		}
		if connection := node.Connection(); connection != nil && connection.Info.Version.TooOld() {
			penalties[node] += 2 * lastResort
		}
	}
	slices.SortStableFunc(usable, func(a, b *Node) int { return cmp.Compare(penalties[a], penalties[b]) })
	return usable
}

// Load is [Client.Load] on the best node that answers.
func (p *Pool) Load(ctx context.Context, identifier string) (Loaded, error) {
	failure := ErrNoNode
	for _, node := range p.ranked() {
		loaded, err := node.load(ctx, identifier)
		if !errors.Is(err, ErrUnreachable) || ctx.Err() != nil {
			return loaded, err
		}
		failure = err
	}
	return Loaded{}, failure
}

// load gives up when the node's socket does, which is sooner than its own timeout.
func (n *Node) load(ctx context.Context, identifier string) (Loaded, error) {
	if connection := n.Connection(); connection != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(connection.Context, cancel)()
	} else if err := n.guardLoad(ctx, identifier); err != nil {
		return Loaded{}, err
	}
	return n.Load(ctx, identifier)
}
