// Package player runs one loop for each guild in use. The loop owns the guild's
// state: it applies every change in order, saves it, and makes Discord and
// Lavalink match it. Commands, events, restarts and failures all end in that
// same step, [guild.reconcile].
//
// A loop never waits. Whatever takes time runs beside it and reports back with
// a message.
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
	"segue/internal/lavalink"
	"segue/internal/process/metrics"
	"segue/internal/sources/resolve"
	"segue/queue"
	"segue/store"
)

// Options are the parts that a [Manager] works with.
type Options struct {
	Store    *store.Store
	Lease    Lease
	Nodes    *lavalink.Pool
	Gateway  *discord.Gateway
	Cache    *discord.Cache
	Discord  *discord.Client
	Resolver *resolve.Resolver
	Metrics  *metrics.Metrics
	Log      *slog.Logger
}

// Lease is this process's claim to its guilds.
type Lease interface {
	// Holder names this process.
	Holder() string
	// Confirm asks the store whether this process still owns a guild.
	Confirm(ctx context.Context, guild queue.GuildID) error
	// InDoubt reports whether another process may have taken over unnoticed.
	InDoubt() bool
	// Inherited returns when the guild's previous owner was last known alive.
	Inherited(guild queue.GuildID) time.Time
}

// Manager routes requests and events to the guilds' loops.
type Manager struct {
	options       Options
	observers     []Observer
	beforeParting func(context.Context, queue.GuildID)

	// What befalls the store befalls every guild, and one of them can say so.
	outageWarning, lossWarning rate.Sometimes

	// voiceBacklog is in debt while voice requests have left faster than their answers can be handled.
	voiceBacklog *rate.Limiter

	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	mu     sync.RWMutex
	guilds map[queue.GuildID]*guild
}

// NewManager returns a manager with no guild loaded.
func NewManager(options Options) *Manager {
	ctx, stop := context.WithCancel(context.Background())
	return &Manager{
		options: options, ctx: ctx, stop: stop, guilds: map[queue.GuildID]*guild{},
		beforeParting: func(context.Context, queue.GuildID) {}, voiceBacklog: rate.NewLimiter(500, 100),
		outageWarning: rate.Sometimes{Interval: time.Minute}, lossWarning: rate.Sometimes{Interval: time.Minute},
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
	active, err := m.options.Store.Active(ctx)
	if err != nil {
		return err
	}
	for _, id := range m.options.Cache.Guilds() {
		// The previous process may have stopped between saving a leave and telling Discord.
		if m.options.Cache.Link(id).Channel != "" {
			active = append(active, id)
		}
	}
	slices.Sort(active)
	var group errgroup.Group
	group.SetLimit(32) // more would only queue for the store's connections, and time out there
	for _, id := range slices.Compact(active) {
		if m.options.Gateway.Carries(id) && ctx.Err() == nil {
			group.Go(func() error {
				m.tell(id, func(*guild) {}) // unlike a request, this keeps the guild trying if the store fails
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
	for _, g := range m.loaded() {
		m.awaitSaved(ctx, g.id)
	}
	m.mu.Lock()
	m.stop()
	m.mu.Unlock()
	for _, g := range m.loaded() {
		g.retire()
	}
	m.running.Wait()
	m.options.Metrics.Players.Reset() // the process may go on as a standby
	m.options.Metrics.NodeUp.Reset()
}

// awaitSaved returns when a guild's changes so far are saved, or cannot be.
func (m *Manager) awaitSaved(ctx context.Context, id queue.GuildID) {
	_ = m.ask(ctx, id, func(g *guild, answer func(error)) { g.afterSave(answer) })
}

// Wake loads a guild, or makes a loaded one look for changes in the store.
func (m *Manager) Wake(id queue.GuildID) {
	m.tell(id, func(g *guild) {
		g.recheck()
		g.news.changed = true // a guild loaded just now has the change already
	})
}

// Recheck makes every loaded guild compare its revision with the store's.
// They take turns: thousands at once would time out waiting for a connection.
func (m *Manager) Recheck() {
	m.running.Go(func() {
		pace := rate.NewLimiter(2000, 100)
		for _, g := range m.loaded() {
			if pace.Wait(m.ctx) == nil {
				g.post(message{run: g.recheck})
			}
		}
	})
}

// Reconcile makes every loaded guild look at Discord and the nodes again.
func (m *Manager) Reconcile() {
	for _, g := range m.loaded() {
		g.post(message{run: g.noteOccupants})
	}
}

// HandleGateway takes in a gateway event. It does not block.
func (m *Manager) HandleGateway(event discord.Event) {
	switch event := event.(type) {
	case discord.ShardConnected:
		for _, g := range m.loaded() {
			if discord.ShardOf(g.id, event.ShardCount) == event.Shard {
				g.post(message{run: g.noteOccupants})
			}
		}
	case discord.GuildChanged:
		m.tellIfLoaded(event.Guild, (*guild).noteOccupants)
	case discord.LinkChanged:
		deliver := m.tellIfLoaded
		if event.Link.Channel != "" {
			deliver = m.tell // the bot is in voice, and only the guild's state knows if it should be
		}
		deliver(event.Guild, func(g *guild) { g.onLink(event) })
	}
}

// NodeEvent implements [lavalink.Listener].
func (m *Manager) NodeEvent(node *lavalink.Node, event *lavalink.Event) {
	if event.Type == lavalink.TrackStart {
		return // it comes before any audio is fetched, so it says no more than the request's answer
	}
	if g := m.find(queue.GuildID(event.GuildID)); g != nil {
		g.postHere(message{run: func() { g.onNodeEvent(node, event) }})
	}
}

// NodeResumed implements [lavalink.Listener]. Guilds that have left or moved
// meanwhile must not be left with a player sounding there.
func (m *Manager) NodeResumed(node *lavalink.Node, session lavalink.Session, guilds []string) {
	for _, id := range guilds {
		if !m.options.Gateway.Carries(queue.GuildID(id)) {
			m.running.Go(func() { _ = session.Destroy(m.ctx, id) })
			continue
		}
		m.tell(queue.GuildID(id), func(g *guild) {
			if g.remote.node != node {
				g.destroyPlayer(node, session, nil)
			}
		})
	}
}

// NodeChanged implements [lavalink.Listener].
func (m *Manager) NodeChanged(node *lavalink.Node) {
	up := 1.0
	if node.Down() {
		up = 0
	}
	m.options.Metrics.NodeUp.WithLabelValues(node.Name()).Set(up)
	m.Reconcile()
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

func (m *Manager) tellIfLoaded(id queue.GuildID, run func(*guild)) {
	if g := m.find(id); g != nil {
		g.post(message{run: func() { run(g) }})
	}
}

func (m *Manager) tell(id queue.GuildID, run func(*guild)) { _ = m.deliver(id, run, nil) }

// deliver hands a message to a guild's loop, starting one if need be.
func (m *Manager) deliver(id queue.GuildID, run func(*guild), fail func(error)) error {
	if !m.options.Gateway.Carries(id) {
		return ErrNotOurs
	}
	for g := m.find(id); ; g = m.start(id) {
		if m.ctx.Err() != nil {
			return ErrStopping
		}
		if target := g; target != nil && target.post(message{run: func() { run(target) }, fail: fail}) {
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
