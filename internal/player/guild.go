package player

import (
	"context"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/node"
	"segue/internal/engine/saving"
	"segue/internal/engine/voice"
	"segue/queue"
	"segue/store"
)

// guild runs one guild's engine. It has a goroutine only while it has messages.
type guild struct {
	id queue.GuildID
	m  *Manager

	mu    sync.Mutex
	inbox []message
	loop  loopState

	// The rest belongs to the running loop.
	engine *engine.Engine
	// stored is the latest snapshot read or written, which the next write is planned against.
	stored   store.Snapshot
	nodes    node.Facts
	room     room
	news     news
	alarm    alarm
	followed followed
	// waiting holds the requests that came before the guild was loaded.
	waiting []message
	// afterTurn holds the requests that read what this turn will have published.
	afterTurn []message
	// answers and approaches hold whoever waits for the engine, under ids that lastID counts.
	answers    map[saving.RequestID]func(error)
	approaches map[voice.ApproachID]*Approach
	lastID     int
	// inFlight closes when the latest request to a node has returned.
	inFlight chan struct{}
	// tasks counts the work running beside the loop.
	tasks int
}

type loopState int

const (
	loopAsleep loopState = iota
	loopRunning
	// loopRetired takes no more messages.
	loopRetired
)

type message struct {
	run func()
	// fail marks a request, which needs the guild loaded. It hears why run could not be completed.
	fail func(error)
}

func newGuild(m *Manager, id queue.GuildID) *guild {
	return &guild{
		id: id, m: m, answers: map[saving.RequestID]func(error){}, approaches: map[voice.ApproachID]*Approach{},
		engine: engine.New(engine.Config{
			Saving: saving.Config{
				Owner: m.Lease.Holder(), WritePrefix: string(store.NewWriteID()), RetryAfter: 500*time.Millisecond + rand.N(time.Second),
			},
			Link:         voice.Link(m.Cache.Link(id)),
			Predecessors: m.Lease.Predecessors(),
		}),
	}
}

func (g *guild) log() *slog.Logger { return g.m.Log.With("guild", g.id) }

// event returns a message that gives the engine an event.
func (g *guild) event(event engine.Event) message { return message{run: func() { g.step(event) }} }

// post queues a message, unless the loop has retired.
func (g *guild) post(sent message) bool {
	found := g.enqueue(sent)
	if found == loopAsleep {
		g.m.running.Go(g.drain)
	}
	return found != loopRetired
}

// postHere is post, except that the caller runs the loop's one turn itself if
// nobody else is. Waking a thread costs more than a turn for an event does.
func (g *guild) postHere(sent message) {
	if g.enqueue(sent) != loopAsleep {
		return
	}
	more := g.turn()
	if more {
		g.m.running.Go(g.drain)
	}
}

// enqueue returns the state that it found. If that is loopAsleep, the caller must see to it that the loop runs.
func (g *guild) enqueue(sent message) loopState {
	g.mu.Lock()
	defer g.mu.Unlock()
	found := g.loop
	if found != loopRetired {
		g.inbox, g.loop = append(g.inbox, sent), loopRunning
	}
	return found
}

func (g *guild) drain() {
	for more := true; more; {
		more = g.turn()
	}
}

// turn handles the waiting messages, and then gives the engine the facts. It reports whether more have come.
func (g *guild) turn() (more bool) {
	// The nodes are read first: a connection must not show before the players found on it have been handled.
	g.nodes = g.m.nodeFacts()
	g.mu.Lock()
	batch := g.inbox
	g.inbox = nil
	g.mu.Unlock()

	if !g.m.Lease.Held() {
		_ = g.contain(g.reconcile)
	}
	for _, received := range batch {
		g.handle(received)
	}
	_ = g.contain(g.reconcile)
	for _, request := range g.afterTurn {
		g.handle(request)
	}
	g.afterTurn = nil
	if g.tasks == 0 && len(g.waiting) == 0 && g.engine.Idle() {
		g.retireIfQuiet()
	}

	g.mu.Lock()
	defer g.mu.Unlock()
	if g.loop == loopRunning && len(g.inbox) == 0 {
		g.loop = loopAsleep
	}
	return len(g.inbox) > 0
}

func (g *guild) handle(received message) {
	if received.fail != nil && !g.engine.Loaded() {
		g.waiting = append(g.waiting, received)
		g.step(engine.Open{})
		return
	}
	if err := g.contain(received.run); err != nil && received.fail != nil {
		received.fail(err)
	}
}

// onOpened runs or refuses the requests that were waiting for the guild to be loaded.
func (g *guild) onOpened(err error) {
	if err == nil && !g.engine.Guild().Player.Joined {
		g.publish() // so that observers see what those requests change
	}
	waiting := g.waiting
	g.waiting = nil
	for _, request := range waiting {
		if err != nil {
			request.fail(err)
		} else {
			g.handle(request)
		}
	}
}

func (g *guild) step(event engine.Event) {
	reused := g.engine.Step(time.Now(), event)
	effects := slices.Clone(reused) // carrying out an effect may take another step
	clear(reused)                   // or the engine would keep a whole state alive
	for _, effect := range effects {
		g.perform(effect)
	}
}

// contain keeps a panic to this guild. State is changed on copies, so it stays whole.
func (g *guild) contain(run func()) error { return g.m.Metrics.Contain(g.m.Log, g.id, run) }

// beside runs work outside the loop, and then then inside it. A panic is work's error.
func (g *guild) beside(ctx context.Context, work func(context.Context) error, then func(error)) {
	g.tasks++
	g.m.running.Go(func() {
		var err error
		if panicked := g.contain(func() { err = work(ctx) }); panicked != nil {
			err = panicked
		}
		g.postHere(message{run: func() {
			g.tasks--
			then(err)
		}})
	})
}

func (g *guild) retireIfQuiet() {
	g.m.mu.Lock()
	defer g.m.mu.Unlock()
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.inbox) == 0 {
		g.loop = loopRetired
		delete(g.m.guilds, g.id)
	}
}

func (g *guild) retire() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.loop = loopRetired
}

// alarm wakes the loop at the engine's deadline.
type alarm struct {
	timer *time.Timer
	at    time.Time
}

func (g *guild) setAlarm(at time.Time) {
	a := &g.alarm
	switch {
	case at.Equal(a.at):
	case at.IsZero():
		a.timer.Stop()
	case a.timer == nil:
		a.timer = time.AfterFunc(time.Until(at), func() { g.post(message{run: func() { a.at = time.Time{} }}) })
	default:
		a.timer.Reset(time.Until(at))
	}
	a.at = at
}
