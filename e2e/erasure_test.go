package e2e_test

import (
	"syscall"

	"segue/internal/process/cluster"
	"segue/internal/sim/testkit"
	"segue/store"
)

// A guild is kept in two places, the bot and Redis. If the bot ends and Redis is
// emptied, with no time for either to pass the guild on, no program could bring
// it back. That is all that TestChaos excuses: for the guilds to which it is seen
// to happen, the loss of the tracks that were waiting then.

// erasure follows one pair of faults that could erase guilds.
type erasure struct {
	// holder is the bot's lease before either fault.
	holder            string
	botEnded, emptied bool
	waiting           map[*crowd][]string
	asked             map[*crowd]int64
}

// watchForErasure notes what is waiting, so that no earlier loss is excused.
func (c *chaos) watchForErasure() *erasure {
	claim := testkit.Must(cluster.ReadClaim(c.T.Context(), c.Store(), 0))
	e := &erasure{holder: claim.Holder, waiting: map[*crowd][]string{}, asked: map[*crowd]int64{}}
	for _, crowd := range c.crowds {
		e.asked[crowd] = crowd.asked.Load()
		for _, entry := range crowd.Stored().Entries() {
			e.waiting[crowd] = append(e.waiting[crowd], entry.Track.Title)
		}
	}
	return e
}

// noteBotsEnd finds the guilds that the bot had not written again to an emptied Redis.
func (c *chaos) noteBotsEnd() {
	if c.erasure == nil {
		return
	}
	c.erasure.botEnded = true
	if c.erasure.emptied {
		c.erase(func(stored store.Revision) bool { return stored == store.Revision{} })
	}
}

// noteEmptying finds the guilds that a new bot has yet to take over, and calls kill while that is so.
func (c *chaos) noteEmptying(kill func()) {
	if c.erasure != nil {
		c.erasure.emptied = true
		if c.erasure.botEnded {
			c.Bot.Freeze()
			defer c.Bot.Signal(syscall.SIGCONT)
			c.erase(func(stored store.Revision) bool { return stored.Owner() == c.erasure.holder })
		}
	}
	kill()
}

func (c *chaos) erase(isLost func(stored store.Revision) bool) {
	count := 0
	for _, crowd := range c.crowds {
		if !isLost(testkit.Must(c.Store().Revision(c.T.Context(), crowd.ID))) {
			continue
		}
		crowd.erased = append(crowd.erased, c.erasure.waiting[crowd]...)
		for number := c.erasure.asked[crowd]; number <= crowd.asked.Load(); number++ {
			crowd.erased = append(crowd.erased, crowd.title(number))
		}
		crowd.mustJoin.Store(true)
		count++
	}
	c.T.Logf("  %d guilds have no copy left", count)
	c.erased += count
}
