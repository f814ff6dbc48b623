package e2e_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/store"
)

var (
	chaosFaults  = flag.Int("chaos.faults", 12, "how many faults TestChaos injects")
	chaosSeed    = flag.Uint64("chaos.seed", 1, "the seed of TestChaos's commands and faults")
	chaosOverlap = flag.Bool("chaos.overlap", true, "whether TestChaos injects faults in pairs, the second before the first is recovered from")
	chaosOnly    = flag.String("chaos.only", "", "limits TestChaos to the pairs whose name holds this text")
)

// longRun is the number of faults from which every pair must have overlapped.
const longRun = 500

type chaos struct {
	*rig.Rig
	redis     *redistest.Server
	random    *rand.Rand
	crowds    []*crowd
	commands  atomic.Int64
	deadNodes map[*nodesim.Node]bool

	injected int
	// erasure is set during a pair that could erase guilds, and erased counts those that were.
	erasure *erasure
	erased  int
}

// pair is two faults in order. Two on nodes strike the same one, unless they are apart.
type pair struct {
	first, second fault
	apart         bool
}

func (p pair) String() string {
	if p.apart {
		return fmt.Sprintf("%v, and %s the other", p.first, p.second.verb)
	}
	return fmt.Sprintf("%v, and %v", p.first, p.second)
}

func (p pair) canErase() bool {
	return p.first.victim == theBot && p.second.verb == "empty" || p.first.verb == "empty" && p.second.victim == theBot
}

// allPairs lists every ordered pair, so that each kind of fault is in one of the first few.
func allPairs(faults []fault) (pairs []pair) {
	for distance := 1; distance <= len(faults); distance++ {
		for start := range 2 {
			for i := start; i < len(faults); i += 2 {
				first, second := faults[i], faults[(i+distance)%len(faults)]
				pairs = append(pairs, pair{first: first, second: second})
				if first.victim == aNode && second.victim == aNode {
					pairs = append(pairs, pair{first: first, second: second, apart: true})
				}
			}
		}
	}
	return pairs
}

// aim picks a guild that is playing, and its node.
func (c *chaos) aim() (at target) {
	c.Until("some guild is playing", func() bool {
		for _, i := range c.random.Perm(len(c.crowds)) {
			if sound, audible := c.Audible(c.crowds[i].Guild.ID); audible {
				at = target{sound.Node, c.crowds[i]}
				return true
			}
		}
		return false
	})
	return at
}

// inject strikes, and returns what ends the fault.
func (c *chaos) inject(f fault, at target) (end func()) {
	c.injected++
	f.strike(at)
	return func() {
		if f.end != nil {
			c.pause(f.window)
			f.end(at)
		}
	}
}

// pause takes a random time, so that a fault meets every stage of a recovery.
func (c *chaos) pause(limit time.Duration) {
	time.Sleep(time.Duration(c.random.Int64N(int64(limit) + 1)))
}

// overlap injects a pair, and reports whether the second fault came in time. If not, it is left out.
func (c *chaos) overlap(p pair, delay time.Duration) bool {
	c.erasure = nil
	if p.canErase() {
		c.erasure = c.watchForErasure()
	}
	at := c.aim()
	c.T.Logf("%s %v", time.Now().Format(toTheMillisecond), p)
	ends := []func(){c.inject(p.first, at)}
	c.pause(delay)
	inTime := p.first.end != nil || !p.first.mended(at)
	if inTime {
		if p.apart {
			at.node = c.Nodes[1-slices.Index(c.Nodes, at.node)]
		}
		ends = append(ends, c.inject(p.second, at))
	} else {
		c.T.Log("  the second came too late")
	}
	for _, i := range c.random.Perm(len(ends)) {
		ends[i]()
	}
	c.heal()
	return inTime
}

// meanwhile lets the crowds get on with some commands.
func (c *chaos) meanwhile() {
	target := c.commands.Load() + 1 + c.random.Int64N(30)
	c.Until("more commands have been sent", func() bool { return c.commands.Load() >= target })
}

// heal waits until every service is back, and the store holds every guild.
func (c *chaos) heal() {
	c.meanwhile()
	c.Bot.Ready()
	c.Until("both nodes are up", func() bool { return c.Bot.Metric("segue_node_up") == 2 })
	for _, crowd := range c.crowds {
		c.Until(crowd.Guild.Name+" is stored", func() bool {
			if crowd.mustJoin.Load() {
				loaded, err := c.Store().Load(c.T.Context(), crowd.ID)
				return err == nil && loaded.State.Player.Joined
			}
			revision, err := c.Store().Revision(c.T.Context(), crowd.ID)
			return err == nil && revision != store.Revision{}
		})
		crowd.mustJoin.Store(false)
	}
	c.meanwhile()
}

func (c *chaos) injectSingly(faults []fault) {
	for c.injected < *chaosFaults {
		next, at := faults[c.injected%len(faults)], c.aim()
		c.T.Logf("%s %v", time.Now().Format(toTheMillisecond), next)
		c.inject(next, at)()
		c.heal()
	}
}

func (c *chaos) injectInPairs(faults []fault) {
	pairs := slices.DeleteFunc(allPairs(faults), func(p pair) bool { return !strings.Contains(p.String(), *chaosOnly) })
	if len(pairs) == 0 {
		c.T.Fatalf("no pair's name holds %q", *chaosOnly)
	}
	done := 0
	for late := false; c.injected < *chaosFaults; {
		next := pairs[done%len(pairs)]
		delay := next.first.window
		if late {
			delay = 0
		}
		late = !c.overlap(next, delay)
		if !late {
			done++
		}
	}
	c.T.Logf("%d overlaps, of %d different pairs out of %d", done, min(done, len(pairs)), len(pairs))
	if done == 0 || *chaosFaults >= longRun && done < len(pairs) {
		c.T.Errorf("these never overlapped: %q", pairs[done:])
	}
}

// addCrowds adds guilds that send commands until they are told to stop.
func (c *chaos) addCrowds(guilds uint64) (stop func()) {
	var acting sync.WaitGroup
	ctx, cancel := context.WithCancel(c.T.Context())
	stop = func() {
		cancel()
		acting.Wait()
	}
	c.T.Cleanup(stop)
	for i := range guilds {
		crowd := &crowd{Room: c.AddRoom(fmt.Sprintf("guild %02d", i)), random: rand.New(rand.NewPCG(*chaosSeed, i+1)), confirmed: map[string]bool{}}
		crowd.Do("/join")
		c.crowds = append(c.crowds, crowd)
		acting.Go(func() {
			for pace := time.Tick(time.Duration(1200+10*i) * time.Millisecond); ctx.Err() == nil; <-pace {
				crowd.act(c.Rig)
				c.commands.Add(1)
			}
		})
	}
	return stop
}

func TestChaos(t *testing.T) {
	// A short log of writes keeps Redis's restarts quick.
	options, redis := withNodes(gapless, nodesim.Options{}), redistest.Start(t, "auto-aof-rewrite-min-size 4mb")
	options.RedisURL = redis.URL()
	options.Sim.Discord = discordsim.Options{NoLogs: true}
	c := &chaos{Rig: rig.Start(t, options), redis: redis, random: rand.New(rand.NewPCG(*chaosSeed, 0)), deadNodes: map[*nodesim.Node]bool{}}
	stop := c.addCrowds(50)

	faults := c.faults()
	c.random.Shuffle(len(faults), func(a, b int) { faults[a], faults[b] = faults[b], faults[a] })
	if *chaosOverlap {
		c.injectInPairs(faults)
	} else {
		c.injectSingly(faults)
	}
	stop()

	confirmed, plays, excused := 0, 0, 0
	for _, crowd := range c.crowds {
		crowd.Do("/resume")
		c.Until(crowd.Guild.Name+" plays on, or has run out", func() bool {
			_, audible := c.Audible(crowd.Guild.ID)
			return audible || len(crowd.Stored().Entries()) == 0
		})
		excused += crowd.verify(c.Rig)
		confirmed, plays = confirmed+len(crowd.confirmed), plays+len(c.Heard(crowd.Guild.ID))
	}
	t.Logf("%d faults, %d commands, %d tracks to account for, %d plays", c.injected, c.commands.Load(), confirmed, plays)
	t.Logf("a guild was left with no copy %d times, which cost %d tracks", c.erased, excused)
}
