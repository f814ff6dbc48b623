package player

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"segue/store"
)

func (g *guild) recheck() {
	g.ledger.stale = true
	g.ledger.retry.stop()
}

func (g *guild) reconcileStore() {
	switch l := &g.ledger; {
	case l.busy || l.retry.armed():
	case l.stale || !l.loaded && len(g.early) > 0:
		g.load()
	case l.dirty || len(l.pending) > 0:
		if !g.holdSave() {
			g.save()
		}
	}
}

// holdSave puts a save off until the next tick of a clock that all guilds share,
// if nobody waits for it or the node is about to answer. One write then carries
// a track change and the start of its clock, and many guilds' writes share one
// waking of the process. A crash in between is caught up with from the node.
func (g *guild) holdSave() bool {
	const tick = 50 * time.Millisecond
	l := &g.ledger
	awaited := slices.ContainsFunc(l.pending, func(c *change) bool { return c.done != nil })
	if awaited && g.remote.inFlight == nil || l.held && !l.hold.armed() {
		l.hold.stop()
		l.held = false
		return false
	}
	if now := time.Now(); !l.held {
		l.held = true
		g.at(&l.hold, now.Add(tick-time.Duration(now.UnixNano())%tick), nil)
	}
	return true
}

func (g *guild) save() {
	l := &g.ledger
	from, next := l.stored, g.state
	write := attempt{store.NewWriteID(), l.serial}
	var saved store.Snapshot
	l.busy = true
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		// A new owner marks each guild in which the bot is in voice. There a former
		// owner either conflicts with that mark, or has seen it and is stopped here.
		if from.Revision.Owner() != g.Lease.Holder() || !from.State.Player.Joined {
			if err := g.Lease.Confirm(ctx, g.id); err != nil {
				return err
			}
		}
		saved, err = g.Store.Save(ctx, from, next, store.Write{ID: write.id, Owner: g.Lease.Holder()})
		return err
	}, func(err error) {
		l.busy = false
		if err == nil {
			l.stored, l.base, l.doubted, l.dirty, l.ahead = saved, next, nil, false, false
			g.confirm(write.upTo)
			g.setOutage(nil)
			return
		}
		const mostDoubted = 64
		l.doubted = append(l.doubted[max(0, len(l.doubted)-mostDoubted):], write)
		// Dirty, so that a later write overtakes this one should it still be on its way.
		l.stale, l.dirty = true, true
		if !errors.Is(err, store.ErrConflict) {
			g.storeFailed(err)
		}
	})
}

func (g *guild) load() {
	l := &g.ledger
	found, first := l.stored, !l.loaded
	l.busy, l.stale = true, false
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		if !first {
			if revision, err := g.Store.Revision(ctx, g.id); err != nil || revision == found.Revision {
				return err
			}
		}
		found, err = g.Store.Load(ctx, g.id)
		return err
	}, func(err error) {
		l.busy = false
		switch {
		case err != nil && first:
			g.neverLoaded(err)
		case err != nil:
			l.stale = true
			g.storeFailed(err)
		case first:
			g.open(found)
		default:
			g.merge(found)
		}
	})
}

func (g *guild) open(found store.Snapshot) {
	l := &g.ledger
	l.loaded, l.base, g.state = true, found.State, found.State
	g.accept(found)
	if g.state.Player.Joined {
		g.takeOver()
	} else {
		g.publish() // so that observers see what the waiting requests change
	}
	early := g.early
	g.early = nil
	for _, received := range early {
		g.handle(received)
	}
}

// merge takes in what a look at the store has found.
func (g *guild) merge(found store.Snapshot) {
	l := &g.ledger
	ours := slices.ContainsFunc(l.doubted, func(write attempt) bool { return found.Revision.MadeBy(write.id) })
	switch {
	case found.Revision == l.stored.Revision || ours:
	case l.ahead || !found.Revision.Follows(l.stored.Revision):
		g.m.lossWarning.Do(func() { g.log().Warn("the store has lost writes; saving them again") })
		l.ahead, l.dirty = true, true
	default:
		for _, write := range l.doubted {
			if found.Revision.Includes(write.id) {
				g.confirm(write.upTo)
			}
		}
		g.replay(found.State)
	}
	g.accept(found)
	if l.settled() {
		g.setOutage(nil)
	}
}

func (g *guild) accept(found store.Snapshot) {
	g.ledger.stored = found
	if len(found.Damage) > 0 {
		g.log().Error("setting aside stored data that cannot be read", "damage", found.Damage)
		g.ledger.dirty = true
	}
}

// storeFailed refuses the changes that must be saved, and confirms the rest from memory.
func (g *guild) storeFailed(err error) {
	l := &g.ledger
	g.setOutage(err)
	count := len(l.pending)
	l.pending = slices.DeleteFunc(l.pending, func(c *change) bool {
		if c.mustSave {
			c.finish(err)
		}
		return c.mustSave
	})
	if len(l.pending) < count {
		g.replay(l.base)
	}
	for _, c := range l.pending {
		c.finish(nil)
	}
	g.retryLater()
}

// neverLoaded refuses the waiting requests. Events wait for another try, unless that is hopeless.
func (g *guild) neverLoaded(err error) {
	hopeless := !errors.Is(err, store.ErrUnavailable)
	if hopeless {
		g.log().Error("cannot load a guild", "error", err)
	}
	g.early = slices.DeleteFunc(g.early, func(waiting message) bool {
		if waiting.fail != nil {
			waiting.fail(err)
		}
		return hopeless || waiting.fail != nil
	})
	g.retryLater()
}

func (g *guild) retryLater() {
	g.Metrics.StoreErrors.Inc()
	g.after(&g.ledger.retry, 500*time.Millisecond+rand.N(time.Second), nil)
}

func (g *guild) setOutage(err error) {
	if err != nil && g.ledger.outage == nil && g.m.ctx.Err() == nil {
		g.m.outageWarning.Do(func() { g.log().Warn("cannot save; playing on from memory", "error", err) })
	}
	g.ledger.outage = err
}
