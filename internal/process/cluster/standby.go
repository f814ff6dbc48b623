package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"time"

	"segue/internal/process/wait"
	"segue/store"
)

const (
	// leaseTimeout is how long a lease must stand still before it can be taken.
	leaseTimeout = 6 * time.Second
	pollInterval = 200 * time.Millisecond

	// HolderHeader is the header in which /healthz names the lease that the process holds.
	HolderHeader = "Segue-Holder"
)

// Candidate is a process that wants some shards.
type Candidate struct {
	Store      *store.Store
	Shards     []int
	ShardCount int
	// Place and URL are as in [Claim]. Either may be empty.
	Place, URL string
	// Waiting hears what stands in the way, whenever that changes.
	Waiting func(reason error)
	Log     *slog.Logger

	heldBefore bool
}

// ErrStandby is the reason for waiting while another process holds a shard.
var ErrStandby = errors.New("another process holds these shards; standing by")

// sighting is the latest change seen in a shard's lease.
type sighting struct {
	claim    Claim
	revision store.Revision
	at       time.Time
}

// Acquire waits until all of the shards are free, and takes them.
func (c *Candidate) Acquire(ctx context.Context) (*Lease, error) {
	lease := &Lease{
		store: c.Store, log: c.Log, inherited: map[int]Claim{}, revisions: map[int]store.Revision{},
		claim: Claim{Holder: rand.Text()[:10], Place: c.Place, URL: c.URL, Shards: c.Shards, ShardCount: c.ShardCount},
	}
	seen := map[int]sighting{}
	for reported := error(nil); ; {
		err := c.watch(ctx, lease, seen)
		if err == nil {
			err = c.checkOtherSplits(ctx)
		}
		if err == nil {
			err = c.take(ctx, lease, seen)
		}
		obstacle := ErrStandby
		switch {
		case err == nil:
			c.heldBefore = true
			lease.storeUp.Store(true)
			lease.awakeAt.Store(time.Now().UnixNano())
			return lease, nil
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case errors.Is(err, store.ErrUnavailable):
			obstacle = store.ErrUnavailable
			for shard, last := range seen { // the holder cannot renew either
				seen[shard] = sighting{last.claim, last.revision, time.Time{}}
			}
		case errors.Is(err, store.ErrConflict):
			err = ErrStandby
		case !errors.Is(err, ErrStandby):
			return nil, err
		}
		if !errors.Is(reported, obstacle) {
			reported = obstacle
			c.Waiting(err)
		}
		if err := wait.For(ctx, pollInterval); err != nil {
			return nil, err
		}
	}
}

// watch looks at every lease, and returns nil if all are free.
func (c *Candidate) watch(ctx context.Context, lease *Lease, seen map[int]sighting) error {
	suspects := map[string]Claim{}
	var verdict error
	for _, shard := range c.Shards {
		claim, revision, err := readClaim(ctx, c.Store, shard)
		if err != nil {
			return err
		}
		last := seen[shard]
		if claim.Holder == "" {
			claim = last.claim // a store that has come back empty says nothing about the holder
		}
		if revision != last.revision || last.at.IsZero() {
			last = sighting{claim, revision, time.Now()}
			seen[shard] = last
		}
		switch {
		case claim.Holder == "" || claim.Holder == lease.Holder() || claim.Released || c.replaces(claim):
		case time.Since(last.at) < leaseTimeout:
			verdict = ErrStandby
		default:
			suspects[claim.Holder] = claim
		}
	}
	for _, claim := range suspects {
		if verdict == nil && stillServes(ctx, claim) {
			verdict = ErrStandby
		}
	}
	return verdict
}

// replaces reports whether this process has a holder's address, which shows that
// it is gone. Twin machines can share one, and must not oust each other in turn.
func (c *Candidate) replaces(claim Claim) bool {
	return claim.Place != "" && claim.Place == c.Place && !c.heldBefore
}

// checkOtherSplits looks for a process with another count of shards, which holds
// some of the same guilds under leases of other numbers.
func (c *Candidate) checkOtherSplits(ctx context.Context) error {
	for shard := 0; ; shard++ {
		claim, err := ReadClaim(ctx, c.Store, shard)
		if err != nil || shard >= c.ShardCount && claim.Holder == "" { // leases are never deleted, so that was the last
			return err
		}
		overlaps := func(own int) bool { return (own-shard)%gcd(c.ShardCount, claim.ShardCount) == 0 }
		if own := slices.Contains(c.Shards, shard); !own && claim.Live(time.Now()) && !c.replaces(claim) && slices.ContainsFunc(c.Shards, overlaps) {
			return fmt.Errorf("%w (its SEGUE_SHARD_COUNT is %d, and this one's is %d)", ErrStandby, claim.ShardCount, c.ShardCount)
		}
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// stillServes tells a holder that has only lost the store from one that has died.
func stillServes(ctx context.Context, claim Claim) bool {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, claim.URL+"/healthz", nil)
	if err != nil {
		return false
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.Header.Get(HolderHeader) == claim.Holder
}

// take claims the shards in order, so that of two candidates one gets them all.
func (c *Candidate) take(ctx context.Context, lease *Lease, seen map[int]sighting) error {
	for _, shard := range c.Shards {
		previous := seen[shard].claim
		if previous.Holder != lease.Holder() {
			lease.inherited[shard] = previous
		}
		claim := lease.claim
		claim.AliveAt, claim.Nodes = lease.inheritedAt(shard), previous.Nodes
		revision, err := c.Store.Swap(ctx, leaseName(shard), seen[shard].revision, claim, 0)
		if err != nil {
			return err
		}
		lease.revisions[shard] = revision
	}
	return nil
}
