package e2e_test

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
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
	chaosOverlap = flag.Bool("chaos.overlap", false, "whether TestChaos injects a second fault before the first is recovered from")
)

// crowd sends one guild's commands, and remembers what it was told.
type crowd struct {
	rig.Room
	random *rand.Rand
	asked  int
	// confirmed holds the tracks that were said to be queued, less those said to be skipped or removed.
	confirmed map[string]bool
	// unanswered counts the skips and removals that may or may not have happened.
	unanswered int
}

var droppedTitle = regexp.MustCompile(`^(?:Skipped|Removed) \*\*(.+?)\*\*`)

func (c *crowd) act(r *rig.Rig) {
	line, title := "", ""
	switch roll := c.random.IntN(100); {
	case roll < 40:
		c.asked++
		title = fmt.Sprintf("%s track %05d", c.Guild.Name, c.asked)
		line = "/play " + r.Catalogue.Song(title, time.Duration(4000+c.random.IntN(3000))*time.Millisecond).URI
	default:
		lines := []string{"/skip", "/remove 2", "/pause", "/resume", "/resume", "/resume", "/volume 60", "/queue", "/filter preset 8d", "/filter reset"}
		line = lines[c.random.IntN(len(lines))]
	}
	// A bot that was killed after deferring never answers.
	ctx, cancel := context.WithTimeout(c.T.Context(), 25*time.Second)
	defer cancel()
	reply, err := c.Ada.Type(line).Wait(ctx)
	uncertain := err != nil || strings.Contains(reply.Content, "restarting")
	switch dropped := droppedTitle.FindStringSubmatch(reply.Content); {
	case uncertain && (line == "/skip" || line == "/remove 2"):
		c.unanswered++
	case dropped != nil:
		delete(c.confirmed, dropped[1])
	case title != "" && err == nil && len(reply.Embeds) > 0:
		c.confirmed[title] = true
	}
}

// verify checks that each confirmed track was heard once, in order, or still waits.
func (c *crowd) verify(r *rig.Rig) {
	missing := maps.Clone(c.confirmed)
	for _, entry := range c.Stored().Entries() {
		delete(missing, entry.Track.Title)
	}
	var previous nodesim.Play
	for _, play := range r.Heard(c.Guild.ID) {
		delete(missing, play.Title)
		switch {
		case play.Title < previous.Title:
			c.T.Errorf("%s was heard after %s", play.Title, previous.Title)
		case play.Title == previous.Title && (play.From-previous.To).Abs() > 3*time.Second:
			c.T.Errorf("%s broke off at %v (%s), and went on at %v, at %s", play.Title, previous.To, previous.End, play.From, play.Began.Format(time.TimeOnly))
		}
		previous = play
	}
	if len(missing) > c.unanswered {
		c.T.Errorf("lost: %q", slices.Sorted(maps.Keys(missing)))
	}
}

type chaos struct {
	*rig.Rig
	redis    *redistest.Server
	random   *rand.Rand
	crowds   []*crowd
	commands atomic.Int64
	// overlap, if set, strikes before the present fault has been recovered from.
	overlap func()
}

// meanwhile lets the crowds get on with some commands.
func (c *chaos) meanwhile() {
	if strike := c.overlap; strike != nil {
		c.overlap = nil
		time.Sleep(time.Duration(c.random.IntN(600)) * time.Millisecond) // to meet every stage of a recovery
		strike()
	}
	target := c.commands.Load() + 1 + c.random.Int64N(40)
	c.Until("more commands have been sent", func() bool { return c.commands.Load() >= target })
}

func (c *chaos) node() *nodesim.Node { return c.Nodes[c.random.IntN(len(c.Nodes))] }

type fault struct {
	name, victim string
	strike       func()
}

func (c *chaos) faults() []fault {
	return []fault{
		{"kill", "the bot", func() { c.Bot.Kill(); c.Launch() }},
		{"restart", "the bot", func() { c.Bot.Stop(); c.Launch() }},
		{"kill", "a node", func() { node := c.node(); node.Kill(); c.meanwhile(); node.Restart() }},
		{"hang", "a node", func() { node := c.node(); node.Hang(); c.meanwhile(); node.Unhang() }},
		{"drop the socket of", "a node", func() { c.node().DropSockets() }},
		{"refuse a resume on", "a node", func() { c.node().HalfOpenSockets() }},
		{"kill", "Redis", func() { c.redis.Kill(); c.meanwhile(); c.redis.Restart() }},
		{"hang", "Redis", func() { c.redis.Hang(); c.meanwhile(); c.redis.Unhang() }},
		{"empty", "Redis", c.emptyRedis},
		{"drop", "the gateway", func() { c.Discord.DropSockets() }},
		{"invalidate", "the gateway", func() { c.Discord.InvalidateSessions() }},
		{"close", "a voice socket", func() { c.crowds[c.random.IntN(len(c.crowds))].Guild.CloseVoice(4006) }},
	}
}

// survivable excludes the bot and Redis together, which leaves no copy of the latest changes.
func survivable(a, b fault) bool {
	both := a.victim + b.victim
	return a.victim != b.victim && (!strings.Contains(both, "the bot") || !strings.Contains(both, "Redis"))
}

// emptyRedis spares the note of the latest identify. Without it, a restart in the
// next 5 seconds would identify too soon, and have to try again.
func (c *chaos) emptyRedis() {
	c.Until("the latest identify is 5 seconds old", func() bool {
		revision, err := c.Store().Get(c.T.Context(), "identify:0", new(any))
		return err == nil && revision == store.Revision{}
	})
	c.redis.Kill()
	c.redis.Wipe()
	c.redis.Restart()
}

// heal waits until every service is back, and the store holds every guild.
func (c *chaos) heal() {
	c.meanwhile()
	c.Bot.Ready()
	c.Until("both nodes are up", func() bool { return c.Bot.Metric("segue_node_up") == 2 })
	for _, crowd := range c.crowds {
		c.Until("the guild is stored", func() bool {
			revision, err := c.Store().Revision(c.T.Context(), crowd.ID)
			return err == nil && revision != store.Revision{}
		})
	}
	c.meanwhile()
}

func TestChaos(t *testing.T) {
	const guilds = 50
	options, redis := twoNodes(), redistest.Start(t)
	options.RedisURL = redis.URL()
	options.Sim.Discord = discordsim.Options{NoLogs: true}
	c := &chaos{Rig: rig.Start(t, options), redis: redis, random: rand.New(rand.NewPCG(*chaosSeed, 0))}
	var acting sync.WaitGroup
	ctx, stop := context.WithCancel(t.Context())
	defer acting.Wait()
	defer stop()
	for i := range uint64(guilds) {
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

	faults := c.faults()
	for i := range *chaosFaults {
		if i%len(faults) == 0 { // every kind comes up, even in a short run
			c.random.Shuffle(len(faults), func(a, b int) { faults[a], faults[b] = faults[b], faults[a] })
		}
		first, second := faults[i%len(faults)], faults[c.random.IntN(len(faults))]
		t.Logf("%s %s %s", time.Now().Format(time.TimeOnly), first.name, first.victim)
		if *chaosOverlap && survivable(first, second) {
			t.Logf("  and %s %s", second.name, second.victim)
			c.overlap = second.strike
		}
		first.strike()
		c.heal()
	}
	stop()
	acting.Wait()

	confirmed, plays := 0, 0
	for _, crowd := range c.crowds {
		crowd.Do("/resume")
		c.Until("the guild plays on, or has run out", func() bool {
			_, audible := c.Audible(crowd.Guild.ID)
			return audible || len(crowd.Stored().Entries()) == 0
		})
		crowd.verify(c.Rig)
		confirmed, plays = confirmed+len(crowd.confirmed), plays+len(c.Heard(crowd.Guild.ID))
	}
	t.Logf("%d faults, %d commands, %d tracks to account for, %d plays", *chaosFaults, c.commands.Load(), confirmed, plays)
}
