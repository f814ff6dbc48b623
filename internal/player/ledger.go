package player

import (
	"slices"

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

func (g *guild) confirm(upTo int) {
	g.ledger.pending = slices.DeleteFunc(g.ledger.pending, func(c *change) bool {
		if c.serial <= upTo {
			c.finish(nil)
		}
		return c.serial <= upTo
	})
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
