// Package player runs the engine for each guild in use. A guild has a mailbox,
// whose messages become the engine's events, in order. The engine's effects
// become calls to Discord, the nodes and the store, which run beside the mailbox
// and report back to it. Nothing here decides what should be heard.
package player

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/time/rate"

	"segue/internal/discord"
	"segue/internal/engine"
	"segue/internal/engine/lease"
	"segue/internal/lavalink"
	"segue/internal/process/metrics"
	"segue/internal/sources/media"
	"segue/internal/sources/radio"
	"segue/internal/sources/resolve"
	"segue/queue"
	"segue/store"
)

// storeWidth is how many guilds use the store at once. More would only queue for its connections, and time out there.
const storeWidth = 32

// Options are the parts that a [Manager] works with.
type Options struct {
	Store    *store.Store
	Lease    Lease
	Nodes    *lavalink.Pool
	Gateway  *discord.Gateway
	Cache    *discord.Cache
	Discord  *discord.Client
	Resolver *resolve.Resolver
	Media    *media.Signer
	Metrics  *metrics.Metrics
	Log      *slog.Logger
}

// Lease is this process's claim to its guilds.
type Lease interface {
	// Holder names this process.
	Holder() string
	// Confirm asks the store whether this process still owns a guild.
	Confirm(ctx context.Context, guild queue.GuildID) error
	// Held reports whether this process may act: no other can have taken over.
	Held() bool
	// Predecessors lists the processes that held the guilds before.
	Predecessors() lease.Predecessors
}

// Manager routes requests and events to the guilds' loops.
type Manager struct {
	Options
	observers     []Observer
	beforeParting func(context.Context, queue.GuildID)
	titles        *radio.Titles

	// voiceBacklog is in debt while voice requests have left faster than their answers can be handled.
	voiceBacklog *rate.Limiter

	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	mu     sync.RWMutex
	guilds map[queue.GuildID]*guild
	// loggedAt is when each warning that all guilds share was last logged.
	loggedAt map[string]time.Time
}

// NewManager returns a manager with no guild loaded.
func NewManager(options Options) *Manager {
	ctx, stop := context.WithCancel(context.Background())
	return &Manager{
		Options: options, ctx: ctx, stop: stop, guilds: map[queue.GuildID]*guild{}, loggedAt: map[string]time.Time{},
		beforeParting: func(context.Context, queue.GuildID) {}, voiceBacklog: rate.NewLimiter(500, 100),
		titles: options.Resolver.NewTitles(options.Log),
	}
}

// Observe adds an observer. It must be called before anything else.
func (m *Manager) Observe(observer Observer) { m.observers = append(m.observers, observer) }

// BeforeParting sets what to do, briefly, before the bot leaves a voice channel
// of its own accord. It must be called before anything else.
func (m *Manager) BeforeParting(farewell func(context.Context, queue.GuildID)) {
	m.beforeParting = farewell
}

// Restore takes over every guild in which the bot is or belongs in voice, and
// returns once each has been loaded and marked as this process's.
func (m *Manager) Restore(ctx context.Context) error {
	active, err := m.Store.Active(ctx)
	if err != nil {
		return err
	}
	for _, id := range m.Cache.Guilds() {
		// The previous process may have stopped between saving a leave and telling Discord.
		if m.Cache.Link(id).Channel != "" {
			active = append(active, id)
		}
	}
	slices.Sort(active)
	var group errgroup.Group
	group.SetLimit(storeWidth)
	for _, id := range slices.Compact(active) {
		if m.Gateway.Carries(id) && ctx.Err() == nil {
			group.Go(func() error {
				m.tell(id, func(g *guild) { g.step(engine.Restore{}) })
				m.awaitSaved(ctx, id)
				return nil
			})
		}
	}
	_ = group.Wait()
	return ctx.Err()
}

// Close waits until ctx ends for unsaved changes, then stops every loop. The
// players and voice connections are left as they are, for the next process.
func (m *Manager) Close(ctx context.Context) {
	var group errgroup.Group
	group.SetLimit(storeWidth)
	for _, g := range m.loaded() {
		group.Go(func() error {
			g.post(g.event(engine.HandOver{}))
			m.awaitSaved(ctx, g.id)
			return nil
		})
	}
	_ = group.Wait()
	m.mu.Lock()
	m.stop()
	m.mu.Unlock()
	for _, g := range m.loaded() {
		g.retire()
	}
	m.titles.Close()
	m.running.Wait()
	m.Metrics.Players.Reset() // the process may go on as a standby
	m.Metrics.NodeUp.Reset()
}

// awaitSaved returns when a guild's changes so far are saved, or cannot be.
func (m *Manager) awaitSaved(ctx context.Context, id queue.GuildID) {
	_ = m.ask(ctx, id, func(g *guild, answer func(error)) { g.step(engine.Flush{ID: g.expect(answer)}) })
}

// Wake loads a guild, or makes a loaded one look for changes in the store.
func (m *Manager) Wake(id queue.GuildID) {
	m.tell(id, func(g *guild) {
		g.step(engine.Check{})
		g.news.forced = true // a guild that is loaded only now has the change already
	})
}

// Recheck makes every loaded guild compare its revision with the store's.
// They take turns: thousands at once would time out waiting for a connection.
func (m *Manager) Recheck() {
	m.running.Go(func() {
		pace := rate.NewLimiter(2000, 100)
		for _, g := range m.loaded() {
			if pace.Wait(m.ctx) == nil {
				g.post(g.event(engine.Check{}))
			}
		}
	})
}

// Reconcile makes every loaded guild look at Discord and the nodes again.
func (m *Manager) Reconcile() {
	for _, g := range m.loaded() {
		g.wake()
	}
}

func (m *Manager) loaded() []*guild {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return slices.Collect(maps.Values(m.guilds))
}

func (m *Manager) find(id queue.GuildID) *guild {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.guilds[id]
}

func (m *Manager) tell(id queue.GuildID, run func(*guild)) { _ = m.deliver(id, run, nil) }

// deliver hands a message to a guild's loop, starting one if need be.
func (m *Manager) deliver(id queue.GuildID, run func(*guild), fail func(error)) error {
	if !m.Gateway.Carries(id) {
		return ErrNotOurs
	}
	for g := m.find(id); ; g = m.start(id) {
		if m.ctx.Err() != nil {
			return ErrStopping
		}
		target := g
		if target != nil && target.post(message{run: func() { run(target) }, fail: fail}) {
			return nil
		}
	}
}

func (m *Manager) start(id queue.GuildID) *guild {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.guilds[id] == nil && m.ctx.Err() == nil {
		m.guilds[id] = newGuild(m, id)
	}
	return m.guilds[id]
}

// ask runs question in a guild's loop, and waits for the first answer.
func (m *Manager) ask(ctx context.Context, id queue.GuildID, question func(g *guild, answer func(error))) error {
	answered := make(chan error, 1)
	answer := func(err error) {
		select {
		case answered <- err:
		default:
		}
	}
	if err := m.deliver(id, func(g *guild) { question(g, answer) }, answer); err != nil {
		return err
	}
	select {
	case err := <-answered:
		return err
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-m.ctx.Done():
		return ErrStopping
	}
}
