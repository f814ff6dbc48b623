package cluster

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/singleflight"

	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/engine/step"
	"segue/internal/process/wait"
	"segue/queue"
	"segue/store"
)

// HolderHeader is the header in which /healthz names the lease that the process holds.
const HolderHeader = "Segue-Holder"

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

// Lease is a process's hold on its shards. It renews itself until it is lost, released or closed.
type Lease struct {
	candidate *Candidate
	holder    string
	machine   *lease.Machine
	events    chan lease.Event
	term      atomic.Pointer[lease.Term]
	rechecks  chan struct{}
	restoring singleflight.Group

	// inherited is set before acquired closes, and err before ended does.
	inherited       lease.Acquired
	err             error
	acquired, ended chan struct{}
	stop            context.CancelFunc
	running         sync.WaitGroup
}

// Acquire waits until all of the shards are free, and takes them. The caller must close the lease.
func (c *Candidate) Acquire(ctx context.Context) (*Lease, error) {
	identity := Claim{Holder: rand.Text()[:10], Place: c.Place, URL: c.URL, Shards: c.Shards, ShardCount: c.ShardCount}
	// The lease outlasts ctx, so that the process can still save and hand over.
	running, stop := context.WithCancel(context.WithoutCancel(ctx))
	l := &Lease{
		candidate: c, holder: identity.Holder, stop: stop,
		machine: lease.New(lease.Config{Identity: identity, Deposed: c.heldBefore, Volatile: c.Store.Volatile()}),
		events:  make(chan lease.Event), rechecks: make(chan struct{}, 1), acquired: make(chan struct{}), ended: make(chan struct{}),
	}
	l.running.Go(func() { l.run(running) })
	select {
	case <-l.acquired:
		c.heldBefore = true
		return l, nil
	case <-l.ended:
		l.Close()
		return nil, l.err
	case <-ctx.Done():
		l.Close()
		return nil, ctx.Err()
	}
}

func (l *Lease) run(ctx context.Context) {
	defer close(l.ended)
	timer := time.NewTimer(0)
	defer timer.Stop()
	for l.machine.State() != lease.Ended {
		var event lease.Event = lease.Tick{}
		select {
		case <-ctx.Done():
			l.err = ctx.Err()
			return
		case event = <-l.events:
		case <-timer.C:
		}
		effects := l.machine.Step(time.Now(), event)
		l.term.Store(new(l.machine.Term()))
		for _, effect := range effects {
			l.perform(ctx, effect)
		}
		timer.Stop()
		if deadline := l.machine.Deadline(); !deadline.IsZero() {
			timer.Reset(time.Until(deadline))
		}
	}
}

func (l *Lease) perform(ctx context.Context, effect step.Effect) {
	c := l.candidate
	switch effect := effect.(type) {
	case lease.Read:
		l.running.Go(func() {
			records, err := readRecords(ctx, c.Store, c.ShardCount)
			l.send(lease.ReadDone{Records: records, Err: err})
		})
	case lease.Write:
		l.running.Go(func() {
			written, err := writeRecords(ctx, c.Store, effect.Records)
			l.send(lease.WriteDone{Revisions: written, Err: err})
		})
	case lease.Probe:
		l.running.Go(func() {
			alive := slices.ContainsFunc(effect.Claims, func(claim Claim) bool { return stillServes(ctx, claim) })
			l.send(lease.ProbeDone{AnyAlive: alive})
		})
	case lease.Waiting:
		c.Waiting(effect.Reason)
	case lease.Acquired:
		l.inherited = effect
		close(l.acquired)
	case lease.Recheck:
		select {
		case l.rechecks <- struct{}{}:
		default:
		}
	case lease.Over:
		l.err = effect.Err
	case step.Log:
		c.Log.Log(ctx, slog.Level(effect.Level), effect.Message, effect.Details...)
	default:
		panic(fmt.Sprintf("cluster: %T is no effect", effect))
	}
}

func (l *Lease) send(event lease.Event) {
	select {
	case l.events <- event:
	case <-l.ended:
	}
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

// Holder names this process.
func (l *Lease) Holder() string { return l.holder }

// Held reports whether the process may act: no other can have taken over.
func (l *Lease) Held() bool { return l.term.Load().Held(time.Now()) }

// StoreUp reports whether the latest renewal reached the store.
func (l *Lease) StoreUp() bool { return l.term.Load().StoreUp }

// Predecessors lists the processes that held the shards before.
func (l *Lease) Predecessors() lease.Predecessors { return l.inherited.Predecessors }

// Inherited returns what the previous holder of the same shards last reported.
func (l *Lease) Inherited() lease.Report { return l.inherited.Report }

// Report replaces what the lease says of this process.
func (l *Lease) Report(report lease.Report) { l.send(lease.Reported{Report: report}) }

// Rechecks gets a value whenever the guilds should look at the store again.
func (l *Lease) Rechecks() <-chan struct{} { return l.rechecks }

// Ended closes when the lease is no longer held. [Lease.Err] then says why.
func (l *Lease) Ended() <-chan struct{} { return l.ended }

// Err returns why the lease has ended.
func (l *Lease) Err() error { return l.err }

// Confirm returns once the store holds this process's claim to a guild, or with
// [lease.ErrLost] if it shows a later holder.
//
// A store that has lost its data gets the claim back before any guild. The claim
// names the nodes' sessions, without which a successor would have a guild, and
// no way to learn how far it had played.
func (l *Lease) Confirm(ctx context.Context, guild queue.GuildID) error {
	shard := discord.ShardOf(guild, l.candidate.ShardCount)
	stored, err := l.isStored(ctx, shard)
	if err != nil || stored {
		return err
	}
	_, err, _ = l.restoring.Do(leaseName(shard), func() (any, error) { return nil, l.restore(ctx, shard) })
	return err
}

func (l *Lease) isStored(ctx context.Context, shard int) (bool, error) {
	claim, err := ReadClaim(ctx, l.candidate.Store, shard)
	if err == nil && l.term.Load().Yields(&claim, time.Now()) {
		err = lease.ErrLost
	}
	return claim.Holder == l.holder, err
}

// restore has the claim written again, and waits for that.
func (l *Lease) restore(ctx context.Context, shard int) error {
	l.send(lease.Missed{})
	for deadline := time.Now().Add(lease.Grace); time.Now().Before(deadline); {
		if err := wait.For(ctx, 2*time.Millisecond); err != nil {
			return err
		}
		stored, err := l.isStored(ctx, shard)
		if err != nil || stored {
			return err
		}
	}
	return fmt.Errorf("%w: it has not taken the lease back", store.ErrUnavailable)
}

// Release lets a standby take over at once.
func (l *Lease) Release(ctx context.Context) error {
	l.send(lease.Release{})
	select {
	case <-l.ended:
		return l.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Close stops renewing the lease.
func (l *Lease) Close() {
	l.stop()
	l.running.Wait()
}
