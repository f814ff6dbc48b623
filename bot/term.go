package bot

import (
	"context"
	"errors"
	"sync"
	"time"

	"segue/commands"
	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/lavalink"
	"segue/internal/player"
	"segue/internal/process/cluster"
	"segue/internal/process/wait"
	"segue/internal/sources/resolve"
)

const (
	// answerGrace is how long commands under way may take to finish at shutdown.
	answerGrace = time.Second
	// saveGrace keeps the whole shutdown within the 10 seconds that Docker allows.
	saveGrace = 3 * time.Second
	// auditInterval is how often every loaded guild is compared with the store,
	// which finds a loss that nothing announced, such as one master's of a cluster.
	auditInterval = time.Minute
)

// term is the time for which a process holds its leases, and what runs during it.
type term struct {
	*process
	lease      *cluster.Lease
	identifies *cluster.IdentifyLimiter
	gateway    *discord.Gateway
	nodes      *lavalink.Pool
	players    *player.Manager
	router     *commands.Router
	announcer  *commands.Announcer
	// attachWeb has the HTTP server answer for this term, until it is detached.
	attachWeb func() (detach func(context.Context))
	// sessionsChanged asks for the nodes' session ids to be saved.
	sessionsChanged chan struct{}
}

func newTerm(p *process, held *cluster.Lease) *term {
	t := &term{process: p, lease: held, nodes: lavalink.NewPool(p.config.Nodes, p.log), sessionsChanged: make(chan struct{}, 1)}
	t.identifies = cluster.NewIdentifyLimiter(held, p.discord, p.advice.Budget.MaxConcurrency)
	for _, node := range t.nodes.Nodes() {
		node.SetSessionID(held.Inherited().Nodes[node.Name()].Session)
	}
	cache := discord.NewCache(p.identity.User, p.shardCount)
	t.gateway = discord.NewGateway(discord.GatewayOptions{
		Token: p.config.Token, URL: p.advice.URL, Shards: p.shards, Cache: cache, Admit: t.admit, Log: p.log,
	})
	resolver := resolve.New(t.nodes, p.config.Input)
	t.players = player.NewManager(player.Options{
		Store: p.store, Lease: held, Nodes: t.nodes, Gateway: t.gateway, Cache: cache, Discord: p.discord,
		Resolver: resolver, Metrics: p.metrics, Log: p.log,
	})
	service := &actions.Service{Players: t.players, Resolver: resolver, Store: p.store, Nodes: t.nodes, Cache: cache}
	options := commands.Options{Actions: service, Discord: p.discord, SignIn: p.signIn(), Metrics: p.metrics, Log: p.log}
	t.attachWeb = t.prepareWeb(service)
	t.announcer = commands.NewAnnouncer(options)
	t.router = commands.NewRouter(options, t.announcer)
	t.players.Observe(t.announcer)
	t.players.BeforeParting(t.announcer.Farewell)
	return t
}

// serve runs until ctx ends, the lease is lost, or Discord refuses the bot.
func (t *term) serve(ctx context.Context) error {
	t.term.Store(t)
	defer t.term.Store(nil)
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)

	// These outlast the gateway, so that the last commands can still be carried out.
	background, stopBackground := context.WithCancel(context.WithoutCancel(ctx))
	var jobs sync.WaitGroup
	jobs.Go(func() { abort(t.followLease(background)) })
	detachWeb := t.attachWeb()
	err := t.takeOver(ctx)
	if err == nil {
		for _, job := range []func(context.Context){t.runNodes, t.watchStore, t.keepHouse, t.registerCommands} {
			jobs.Go(func() { job(background) })
		}
		err = t.gateway.Run(ctx, t.route)
	}
	if err == nil || errors.Is(err, context.Canceled) {
		err = context.Cause(ctx)
	}

	within(answerGrace, t.router.Close)
	within(answerGrace, detachWeb)
	t.announcer.Close()
	stopBackground()
	jobs.Wait()
	within(saveGrace, t.players.Close)
	if !errors.Is(err, lease.ErrLost) {
		within(saveGrace, func(ctx context.Context) { t.handOver(ctx, err) })
	}
	return err
}

func within(limit time.Duration, work func(context.Context)) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	work(ctx)
}

// takeOver loads the guilds before anything connects, so that the events which
// Discord and the nodes have held find them ready.
func (t *term) takeOver(ctx context.Context) error {
	if err := t.recallFatal(ctx); err != nil {
		return err
	}
	if err := cluster.TakeSessions(ctx, t.store, t.gateway, t.shards); err != nil {
		t.log.Warn("cannot read the previous gateway sessions; starting new ones", "error", err)
	}
	t.followDrains(ctx)
	return t.persist(ctx, "waiting for the store", func() error { return t.players.Restore(ctx) })
}

// followLease returns when the lease is lost, or ctx ends.
func (t *term) followLease(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-t.lease.Ended():
			return t.lease.Err()
		case <-t.lease.Rechecks():
			t.players.Recheck()
		}
	}
}

// admit holds a new gateway session back until the nodes have shown where their
// players are, because it ends the voice connections that they play on.
func (t *term) admit(ctx context.Context, shard int) (identified func(), err error) {
	if err := t.awaitLeaseAndNodes(ctx); err != nil {
		return nil, err
	}
	if identified, err = t.identifies.Admit(ctx, shard); err != nil {
		return nil, err
	}
	if err := t.awaitLeaseAndNodes(ctx); err != nil { // the process may have been frozen meanwhile
		identified()
		return nil, err
	}
	return identified, nil
}

func (t *term) awaitLeaseAndNodes(ctx context.Context) error {
	for !t.lease.Held() || !t.nodes.Tried() {
		if err := wait.For(ctx, 10*time.Millisecond); err != nil {
			return err
		}
	}
	return nil
}

// report tells the lease what a successor, and the CLI, need to know.
func (t *term) report() {
	report := lease.Report{Nodes: map[string]lease.NodeStatus{}, SessionsLeft: t.identifies.SessionsLeft()}
	for _, node := range t.nodes.Nodes() {
		status := lease.NodeStatus{Session: node.SessionID()}
		if stats := node.LatestStats(); stats != nil {
			status.Frames = (*lease.Frames)(stats.Frames)
		}
		report.Nodes[node.Name()] = status
	}
	t.lease.Report(report)
}

func (t *term) handOver(ctx context.Context, cause error) {
	t.rememberFatal(ctx, cause)
	t.report()
	err := errors.Join(cluster.LeaveSessions(ctx, t.store, t.gateway, t.shards), t.lease.Release(ctx))
	if err != nil {
		t.log.Warn("cannot hand over; the next start will rejoin voice", "error", err)
	}
}

func (t *term) route(event discord.Event) {
	if interaction, ok := event.(*discord.Interaction); ok {
		t.router.Handle(interaction)
	} else {
		t.players.HandleGateway(event)
	}
}

func (t *term) runNodes(ctx context.Context) {
	t.nodes.Run(ctx, string(t.identity.User), nodeListener{t.players, t.sessionsChanged})
}

type nodeListener struct {
	*player.Manager
	changed chan<- struct{}
}

func (l nodeListener) NodeChanged(node *lavalink.Node) {
	l.Manager.NodeChanged(node)
	select {
	case l.changed <- struct{}{}:
	default:
	}
}

func (t *term) watchStore(ctx context.Context) {
	t.store.Watch(ctx, t.players.Wake, t.players.Recheck)
}

func (t *term) keepHouse(ctx context.Context) {
	drains, audits := time.NewTicker(500*time.Millisecond), time.NewTicker(auditInterval)
	defer drains.Stop()
	defer audits.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-t.sessionsChanged:
			t.report()
		case <-drains.C:
			t.report()
			t.followDrains(ctx)
		case <-audits.C:
			t.players.Recheck()
		}
	}
}

func (t *term) followDrains(ctx context.Context) {
	if names, err := cluster.Draining(ctx, t.store); err == nil && t.nodes.Drain(names) {
		t.log.Info("the set of draining nodes changed", "draining", names)
		t.players.Reconcile()
	}
}
