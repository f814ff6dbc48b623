package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/process/wait"
	"segue/store"
)

// IdentifyLimiter paces one term's new gateway sessions, within the process and
// across processes, and keeps them from using up the daily budget.
type IdentifyLimiter struct {
	held    *Lease
	store   *store.Store
	discord *discord.Client
	log     *slog.Logger
	// turns holds a place for each bucket, which one shard has at a time.
	turns []chan struct{}

	// fetching guards budget, and is held while Discord is asked.
	fetching  sync.Mutex
	budget    lease.Budget
	fetchedAt time.Time

	mu    sync.Mutex
	pacer *lease.Pacer
}

// NewIdentifyLimiter returns the limiter for a lease that has just been acquired.
func NewIdentifyLimiter(held *Lease, client *discord.Client, buckets int) *IdentifyLimiter {
	l := &IdentifyLimiter{held: held, store: held.candidate.Store, discord: client, log: held.candidate.Log, pacer: lease.NewPacer(time.Now(), held.Inherited())}
	for range max(1, buckets) {
		l.turns = append(l.turns, make(chan struct{}, 1))
	}
	return l
}

// SessionsLeft returns the count that the lease should report.
func (l *IdentifyLimiter) SessionsLeft() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.pacer.SessionsLeft(time.Now())
}

// Admit returns when a shard may identify. The caller reports when it has.
func (l *IdentifyLimiter) Admit(ctx context.Context, shard int) (identified func(), err error) {
	bucket := shard % len(l.turns)
	turn, record := l.turns[bucket], fmt.Sprint("identify:", bucket)
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	budget, err := l.spend(ctx)
	if err == nil {
		err = l.awaitTurn(ctx, bucket, budget)
	}
	if err == nil {
		err = l.awaitOthers(ctx, record)
	}
	if err != nil {
		<-turn
		return nil, err
	}
	return func() {
		// The spacing runs from the identify itself, however long the dial took.
		l.mu.Lock()
		l.pacer.Started(time.Now(), bucket, budget)
		l.mu.Unlock()
		<-turn
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 500*time.Millisecond)
		defer cancel()
		_ = l.store.Put(ctx, record, shard, lease.IdentifySpacing) // failing that, the claim of awaitOthers stands
	}, nil
}

// spend returns the budget, and counts one identify against it. Shards that
// start together share one answer, since Discord limits the question too.
func (l *IdentifyLimiter) spend(ctx context.Context) (lease.Budget, error) {
	l.fetching.Lock()
	defer l.fetching.Unlock()
	if time.Since(l.fetchedAt) > lease.IdentifySpacing {
		advice, err := l.discord.Advice(ctx)
		if err != nil {
			return lease.Budget{}, err
		}
		fresh := advice.Budget
		l.budget = lease.Budget{Total: fresh.Total, Remaining: fresh.Remaining, ResetAfter: fresh.ResetAfter.Duration(), Concurrency: len(l.turns)}
		l.fetchedAt = time.Now()
	}
	budget := l.budget
	l.budget.Remaining--
	return budget, nil
}

func (l *IdentifyLimiter) awaitTurn(ctx context.Context, bucket int, budget lease.Budget) error {
	l.mu.Lock()
	l.pacer.Regained(l.held.term.Load().RegainedAt)
	earliest := l.pacer.Earliest(bucket, budget)
	l.mu.Unlock()
	delay := budget.Delay()
	if delay > 0 {
		l.log.Warn("today's budget of gateway sessions is nearly spent; waiting before the next",
			"remaining", budget.Remaining, "wait", delay.Round(time.Second))
	}
	return wait.For(ctx, max(delay, time.Until(earliest)))
}

// awaitOthers keeps the spacing with processes that hold other shards.
func (l *IdentifyLimiter) awaitOthers(ctx context.Context, record string) error {
	for {
		_, err := l.store.Swap(ctx, record, store.Revision{}, nil, lease.IdentifySpacing+time.Second)
		if !errors.Is(err, store.ErrConflict) {
			return ctx.Err() // without the store, this process's own pacing has to do
		}
		if err := wait.For(ctx, 100*time.Millisecond); err != nil {
			return err
		}
	}
}
