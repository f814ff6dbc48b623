package player

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"segue/queue"
	"segue/store"
)

// ledger keeps the store in step with the state, which is always base with the
// pending changes applied. A change takes effect at once; what waits for the
// store is its confirmation.
type ledger struct {
	loaded bool
	// stored is what the store is believed to hold.
	stored  store.Snapshot
	base    queue.State
	pending []*change
	serial  int
	// doubted holds the failed writes since the last good one. Any may have landed.
	doubted []attempt

	// stale asks for a look at the store before the next write.
	stale bool
	// dirty asks for a write even with nothing pending.
	dirty bool
	// ahead says that the store has lost writes, so memory has the last word.
	ahead bool
	busy  bool
	// outage is why the store cannot be used, if it cannot.
	outage error
	retry  alarm
	// held says that the next save has been put off, until hold at the latest.
	held bool
	hold alarm
}

type change struct {
	apply func(*queue.State) error
	// mustSave changes are taken back if they cannot be saved.
	mustSave bool
	done     func(error)
	serial   int
	// during is the play in which the change was made, if the store had yet to hear of it.
	during *queue.Play
}

// attempt is a write that carried the changes up to a serial.
type attempt struct {
	id   store.WriteID
	upTo int
}

func (c *change) finish(err error) {
	if done := c.done; done != nil {
		c.done = nil
		done(err)
	}
}

func (l *ledger) settled() bool { return len(l.pending) == 0 && !l.dirty && !l.stale }

// apply makes a change of the loop's own, and reports whether the state took it.
func (g *guild) apply(edit func(*queue.State) error) bool { return g.submit(&change{apply: edit}) }

// update is apply for an edit that cannot fail.
func (g *guild) update(edit func(*queue.State)) {
	g.apply(func(s *queue.State) error {
		edit(s)
		return nil
	})
}

// updatePlay is update for an edit that concerns the current play and no later one.
func (g *guild) updatePlay(edit func(*queue.State)) {
	play := g.state.Player.Current.ID()
	g.apply(func(s *queue.State) error {
		if play == "" || play != s.Player.Current.ID() {
			return queue.ErrStalePlay
		}
		edit(s)
		return nil
	})
}

func (g *guild) submit(c *change) bool {
	l := &g.ledger
	if c.mustSave && l.outage != nil {
		c.finish(l.outage)
		return false
	}
	c.during = g.unsavedPlay()
	if !g.try(c) {
		return false
	}
	l.serial++
	c.serial, l.pending = l.serial, append(l.pending, c)
	if l.outage != nil {
		c.finish(nil)
	}
	return true
}

func (g *guild) unsavedPlay() *queue.Play {
	if current := &g.state.Player.Current; current.Number > g.ledger.base.Player.Plays {
		return new(*current)
	}
	return nil
}

func (g *guild) try(c *change) bool {
	next := g.state
	if err := c.apply(&next); err != nil {
		c.finish(err)
		return false
	}
	g.state, g.news.changed = next, true
	return true
}

// afterSave calls done when the changes so far are saved, or cannot be.
func (g *guild) afterSave(done func(error)) {
	if l := &g.ledger; len(l.pending) == 0 && !l.dirty {
		done(nil)
		return
	}
	g.ledger.retry.stop()
	g.afterPending(&change{done: done})
}

// afterPending adds a change that changes nothing, to mark a place among the others.
func (g *guild) afterPending(marker *change) {
	l := &g.ledger
	l.serial++
	marker.apply, marker.serial = func(*queue.State) error { return nil }, l.serial
	l.pending = append(l.pending, marker)
}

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
		// A new owner marks each guild it takes over. So a former owner either
		// conflicts with that mark, or has seen it and is stopped here.
		if from.Revision.Owner() != g.Lease.Holder() {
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

func (g *guild) confirm(upTo int) {
	g.ledger.pending = slices.DeleteFunc(g.ledger.pending, func(c *change) bool {
		if c.serial <= upTo {
			c.finish(nil)
		}
		return c.serial <= upTo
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

// replay applies the pending changes to a new base, dropping those that no longer
// fit. What listeners have heard meanwhile stands, whatever that base would have played.
func (g *guild) replay(base queue.State) {
	l := &g.ledger
	if latest := g.unsavedPlay(); latest != nil {
		g.afterPending(&change{during: latest})
	}
	l.base, g.state, g.news.changed = base, base, true
	l.pending = slices.DeleteFunc(l.pending, func(c *change) bool {
		if c.during != nil {
			g.state.Keep(*c.during)
		}
		return !g.try(c)
	})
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
