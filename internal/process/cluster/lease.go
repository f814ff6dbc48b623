// Package cluster is how processes that share a store keep out of each other's
// way: leases on shards, the pacing of new gateway sessions, and what one
// process leaves for the next.
package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"segue/internal/discord"
	"segue/internal/lavalink"
	"segue/queue"
	"segue/store"
)

const (
	renewInterval = time.Second
	// freezeLimit is the longest that the process can stand still and be sure
	// that no standby has taken over.
	freezeLimit = leaseTimeout - 2*renewInterval
)

// ErrLost means that another process has taken over.
var ErrLost = errors.New("another process has taken over this one's shards")

// Claim is what a shard's lease says. Its revision changes every second while
// the holder lives, so nobody needs to trust another's clock to see it die.
type Claim struct {
	Holder string `json:"holder"`
	// Place names the holder's machine and listening address.
	Place string `json:"place,omitempty"`
	// URL is where the holder serves HTTP.
	URL        string `json:"url,omitempty"`
	Shards     []int  `json:"shards"`
	ShardCount int    `json:"shard_count"`
	// AliveAt is when the holder's guilds were last known to be playing.
	AliveAt  time.Time `json:"alive_at"`
	Released bool      `json:"released,omitempty"`
	// Nodes is keyed by node name.
	Nodes map[string]NodeStatus `json:"nodes,omitempty"`
}

// NodeStatus is what only the holder of a node's session knows.
type NodeStatus struct {
	// Session is a secret.
	Session string               `json:"session,omitempty"`
	Frames  *lavalink.FrameStats `json:"frames,omitempty"`
}

// Live reports whether the holder seems to be running, by this host's clock.
func (c *Claim) Live(now time.Time) bool {
	return c.Holder != "" && !c.Released && now.Sub(c.AliveAt) < leaseTimeout
}

func leaseName(shard int) string { return fmt.Sprint("lease:", shard) }

// ReadClaim returns a shard's lease, which is the zero value if it was never held.
func ReadClaim(ctx context.Context, from *store.Store, shard int) (Claim, error) {
	claim, _, err := readClaim(ctx, from, shard)
	return claim, err
}

func readClaim(ctx context.Context, from *store.Store, shard int) (claim Claim, revision store.Revision, err error) {
	revision, err = from.Get(ctx, leaseName(shard), &claim)
	if revision != (store.Revision{}) {
		err = nil // one that cannot be read is held by nobody
	}
	return claim, revision, err
}

// Lease is a process's hold on its shards.
type Lease struct {
	store *store.Store
	log   *slog.Logger
	// claim is this process's, less what changes from one renewal to the next.
	claim     Claim
	inherited map[int]Claim
	restored  atomic.Bool
	storeUp   atomic.Bool
	// awakeAt is when the process last knew that it had not been frozen, in Unix nanoseconds.
	awakeAt atomic.Int64

	mu        sync.Mutex
	revisions map[int]store.Revision
}

// Holder names this process.
func (l *Lease) Holder() string { return l.claim.Holder }

// StoreUp reports whether the latest renewal reached the store.
func (l *Lease) StoreUp() bool { return l.storeUp.Load() }

// InDoubt reports whether the process has just been frozen, as a suspended
// machine is, and has yet to ask the store whether it still holds the lease.
func (l *Lease) InDoubt() bool { return time.Since(time.Unix(0, l.awakeAt.Load())) > freezeLimit }

// Inherited returns when a guild's previous owner was last known alive.
func (l *Lease) Inherited(guild queue.GuildID) time.Time {
	return l.inheritedAt(discord.ShardOf(guild, l.claim.ShardCount))
}

func (l *Lease) inheritedAt(shard int) time.Time {
	if at := l.inherited[shard].AliveAt; !at.IsZero() {
		return at
	}
	return l.inherited[l.claim.Shards[0]].AliveAt // the shard count has grown
}

// Restored says that every guild has been taken over. Until then the lease
// passes on the previous owner's time, which their positions are reckoned from.
func (l *Lease) Restored() { l.restored.Store(true) }

// OfferSessions has the nodes resume the previous holder's sessions. A session
// carries all of a process's guilds, so only one with the same shards can use it.
func (l *Lease) OfferSessions(nodes *lavalink.Pool) {
	previous := l.inherited[l.claim.Shards[0]]
	if previous.ShardCount == l.claim.ShardCount && slices.Equal(previous.Shards, l.claim.Shards) {
		for _, node := range nodes.Nodes() {
			node.SetSessionID(previous.Nodes[node.Name()].Session)
		}
	}
}

// Confirm returns [ErrLost] if the store names another holder for a guild.
func (l *Lease) Confirm(ctx context.Context, guild queue.GuildID) error {
	claim, err := ReadClaim(ctx, l.store, discord.ShardOf(guild, l.claim.ShardCount))
	if err == nil && claim.Holder != "" && claim.Holder != l.Holder() {
		return ErrLost
	}
	return err
}

// Keep renews the lease until ctx ends, or returns [ErrLost]. A store that
// cannot be reached ends nothing. It calls doubt when the guilds should look at the store again.
func (l *Lease) Keep(ctx context.Context, nodes *lavalink.Pool, doubt func()) error {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return everySecond(ctx, func() error { return l.renew(ctx, nodes, doubt) }) })
	// Apart from the renewals, so that a slow store is not taken for a freeze.
	group.Go(func() error {
		return everySecond(ctx, func() error {
			if l.InDoubt() {
				if err := l.renew(ctx, nodes, doubt); err != nil {
					return err
				}
				defer doubt()
			}
			l.awakeAt.Store(time.Now().UnixNano())
			return nil
		})
	})
	return group.Wait()
}

func everySecond(ctx context.Context, work func() error) error {
	ticker := time.NewTicker(renewInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
			if err := work(); err != nil {
				return err
			}
		}
	}
}

func (l *Lease) renew(ctx context.Context, nodes *lavalink.Pool, doubt func()) error {
	mended, err := l.write(ctx, l.describe(nodes))
	if errors.Is(err, ErrLost) {
		return err
	}
	switch wasUp := l.storeUp.Swap(err == nil); {
	case err != nil && wasUp && ctx.Err() == nil:
		l.log.Warn("the store is down; playing on from memory", "error", err)
	case err == nil && (mended || !wasUp):
		l.log.Info("the store is back; checking every guild against it")
		doubt()
	}
	return nil
}

// Renew writes the lease now, so that a new node session is not lost to a crash.
func (l *Lease) Renew(ctx context.Context, nodes *lavalink.Pool) {
	_, _ = l.write(ctx, l.describe(nodes)) // Keep tries again, and reports
}

// Release lets a standby take over at once.
func (l *Lease) Release(ctx context.Context, nodes *lavalink.Pool) error {
	claim := l.describe(nodes)
	claim.Released = true
	_, err := l.write(ctx, claim)
	return err
}

func (l *Lease) describe(nodes *lavalink.Pool) Claim {
	claim := l.claim
	claim.Nodes = map[string]NodeStatus{}
	for _, node := range nodes.Nodes() {
		status := NodeStatus{Session: node.SessionID()}
		if stats := node.LatestStats(); stats != nil {
			status.Frames = stats.Frames
		}
		claim.Nodes[node.Name()] = status
	}
	return claim
}

// write stores a claim for each shard, and reports whether any was not as this process left it.
func (l *Lease) write(ctx context.Context, claim Claim) (mended bool, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, shard := range claim.Shards {
		if claim.AliveAt = time.Now(); !l.restored.Load() {
			claim.AliveAt = l.inheritedAt(shard)
		}
		revision, err := l.store.Swap(ctx, leaseName(shard), l.revisions[shard], claim, 0)
		if errors.Is(err, store.ErrConflict) {
			mended = true
			revision, err = l.reclaim(ctx, shard, claim)
		}
		if err != nil {
			return mended, err
		}
		l.revisions[shard] = revision
	}
	return mended, nil
}

func (l *Lease) reclaim(ctx context.Context, shard int, claim Claim) (store.Revision, error) {
	stored, revision, err := readClaim(ctx, l.store, shard)
	if err != nil {
		return revision, err
	}
	if stored.Holder != "" && stored.Holder != claim.Holder {
		return revision, ErrLost
	}
	return l.store.Swap(ctx, leaseName(shard), revision, claim, 0)
}
