package player

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"segue/queue"
)

// guild is one guild's loop. It has a goroutine only while it has messages.
type guild struct {
	id queue.GuildID
	m  *Manager
	*Options

	mu                sync.Mutex
	inbox             []message
	draining, retired bool

	// The rest belongs to the loop.
	state    queue.State
	ledger   ledger
	voice    voice
	remote   remote
	presence presence
	recovery recovery
	news     news
	// early holds the messages that came before the state was loaded.
	early []message
	// tasks counts the work running beside the loop.
	tasks int
}

type message struct {
	run func()
	// fail, if set, hears why run could not be completed. Requests have it; events wait instead.
	fail func(error)
	// own marks the loop's messages to itself, which do not wait for the state.
	own bool
}

func newGuild(m *Manager, id queue.GuildID) *guild {
	g := &guild{id: id, m: m, Options: &m.options}
	g.voice.link = g.Cache.Link(id)
	return g
}

func (g *guild) log() *slog.Logger { return g.Log.With("guild", g.id) }

// post queues a message, unless the loop has retired.
func (g *guild) post(sent message) bool {
	accepted, first := g.enqueue(sent)
	if first {
		g.m.running.Go(g.drain)
	}
	return accepted
}

// postHere is post, except that the caller runs the loop's one turn itself if
// nobody else is. Waking a thread costs more than a turn for an event does.
func (g *guild) postHere(sent message) {
	if _, first := g.enqueue(sent); first && g.turn() {
		g.m.running.Go(g.drain)
	}
}

// enqueue reports first if the caller must see to it that the loop runs.
func (g *guild) enqueue(sent message) (accepted, first bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.retired {
		return false, false
	}
	first = !g.draining
	g.inbox, g.draining = append(g.inbox, sent), true
	return true, first
}

func (g *guild) drain() {
	for more := true; more; {
		more = g.turn()
	}
}

// turn handles the waiting messages and reconciles. It reports whether more have come.
func (g *guild) turn() (more bool) {
	g.mu.Lock()
	batch := g.inbox
	g.inbox = nil
	g.mu.Unlock()

	for _, received := range batch {
		g.handle(received)
	}
	_ = g.contain(g.reconcile)
	if g.idle() {
		g.retireIfQuiet()
	}

	g.mu.Lock()
	defer g.mu.Unlock()
	g.draining = len(g.inbox) > 0
	return g.draining
}

func (g *guild) handle(received message) {
	if !g.ledger.loaded && !received.own {
		g.early = append(g.early, received)
	} else if err := g.contain(received.run); err != nil && received.fail != nil {
		received.fail(err)
	}
}

// reconcile makes the world match the state. Each part starts at most one slow
// step, whose completion brings the loop back here. The audible comes first.
func (g *guild) reconcile() {
	if g.ledger.loaded {
		// A former owner's writes are refused, but Discord and the nodes would still obey it.
		if !g.Lease.InDoubt() {
			g.reconcilePresence()
			g.reconcileVoice()
			g.reconcileRemote()
			g.reconcileClock()
			g.reconcileAutoplay()
		}
		g.publish()
	}
	g.reconcileStore()
}

// contain keeps a panic to this guild. State is changed on copies, so it stays whole.
func (g *guild) contain(run func()) error { return g.Metrics.Contain(g.Log, g.id, run) }

// beside runs work outside the loop, and then then inside it.
func (g *guild) beside(ctx context.Context, work func(context.Context) error, then func(error)) {
	g.tasks++
	g.m.running.Go(func() {
		var err error
		if panicked := g.contain(func() { err = work(ctx) }); panicked != nil {
			err = panicked
		}
		g.postHere(message{own: true, run: func() {
			g.tasks--
			then(err)
		}})
	})
}

// idle reports whether the guild needs nothing in memory.
func (g *guild) idle() bool {
	return g.tasks == 0 && len(g.early) == 0 && g.ledger.settled() &&
		g.wantedChannel() == "" && g.voice.waiting == notWaiting && (g.voice.link.Channel == "" || !g.ledger.loaded)
}

func (g *guild) retireIfQuiet() {
	g.m.mu.Lock()
	defer g.m.mu.Unlock()
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.inbox) == 0 {
		g.retired = true
		delete(g.m.guilds, g.id)
	}
}

func (g *guild) retire() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.retired = true
}

// alarm is a timer that fires inside the loop, and never after it is stopped.
type alarm struct {
	timer *time.Timer
	at    time.Time
}

func (a *alarm) armed() bool { return a.timer != nil }

func (a *alarm) stop() {
	if a.timer != nil {
		a.timer.Stop()
	}
	*a = alarm{}
}

// after sets an alarm. With a nil ring, it only makes the loop reconcile.
func (g *guild) after(a *alarm, wait time.Duration, ring func()) { g.at(a, time.Now().Add(wait), ring) }

// at sets an alarm, leaves it if it is set for that time, or stops it for the zero time.
func (g *guild) at(a *alarm, when time.Time, ring func()) {
	if a.at.Equal(when) {
		return
	}
	if a.stop(); when.IsZero() {
		return
	}
	a.at = when
	a.timer = time.AfterFunc(time.Until(when), func() {
		g.post(message{own: true, run: func() {
			if a.at.Equal(when) {
				if a.stop(); ring != nil {
					ring()
				}
			}
		}})
	})
}
