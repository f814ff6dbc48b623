package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"segue/internal/discord"
	"segue/internal/process/wait"
	"segue/store"
)

const (
	// Discord allows one identify for each bucket in 5 seconds.
	identifySpacing = 5*time.Second + 200*time.Millisecond
	// scarceBudget is the number of identifies left at which they are rationed.
	scarceBudget = 50
)

// Turnstile paces new gateway sessions, within a process and across processes,
// and keeps them from using up the daily budget, which would reset the token.
type Turnstile struct {
	Store       *store.Store
	Discord     *discord.Client
	Concurrency int
	Log         *slog.Logger

	buckets sync.Map // of a bucket's number to a channel that holds its turn

	mu        sync.Mutex
	advice    discord.Advice
	advisedAt time.Time
}

// Admit returns when a shard may identify. The caller reports when it has.
func (t *Turnstile) Admit(ctx context.Context, shard int) (identified func(), err error) {
	bucket := shard % max(1, t.Concurrency)
	found, _ := t.buckets.LoadOrStore(bucket, make(chan struct{}, 1))
	turn, name := found.(chan struct{}), fmt.Sprint("identify:", bucket)
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if err = t.awaitBudget(ctx); err == nil {
		err = t.awaitOthers(ctx, name)
	}
	if err != nil {
		<-turn
		return nil, err
	}
	return func() {
		// The spacing runs from the identify itself, however long the dial took.
		time.AfterFunc(identifySpacing, func() { <-turn })
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 500*time.Millisecond)
		defer cancel()
		_ = t.Store.Put(ctx, name, shard, identifySpacing) // failing that, the claim below stands
	}, nil
}

// awaitBudget spreads the last identifies over what is left of the day, and never spends the very last.
func (t *Turnstile) awaitBudget(ctx context.Context) error {
	advice, err := t.spend(ctx)
	budget := advice.Budget
	if err != nil || budget.Remaining > scarceBudget {
		return err
	}
	delay := budget.ResetAfter.Duration() / time.Duration(max(1, budget.Remaining-t.Concurrency))
	t.Log.Warn("today's budget of gateway sessions is nearly spent; waiting before the next",
		"remaining", budget.Remaining, "wait", delay.Round(time.Second))
	return wait.For(ctx, delay)
}

// spend returns the budget, and counts one identify against it. Shards that
// start together share one answer, since Discord limits the question too.
func (t *Turnstile) spend(ctx context.Context) (discord.Advice, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if time.Since(t.advisedAt) > identifySpacing {
		fresh, err := t.Discord.Advice(ctx)
		if err != nil {
			return fresh, err
		}
		t.advice, t.advisedAt = fresh, time.Now()
	}
	advice := t.advice
	t.advice.Budget.Remaining--
	return advice, nil
}

func (t *Turnstile) awaitOthers(ctx context.Context, name string) error {
	for {
		_, err := t.Store.Swap(ctx, name, store.Revision{}, nil, identifySpacing+time.Second)
		if !errors.Is(err, store.ErrConflict) {
			return ctx.Err() // without the store, this process's own pacing has to do
		}
		if err := wait.For(ctx, 100*time.Millisecond); err != nil {
			return err
		}
	}
}
