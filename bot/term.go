package bot

import (
	"context"
	"errors"
	"sync"
	"time"

	"segue/commands"
	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/lavalink"
	"segue/internal/player"
	"segue/internal/process/cluster"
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
	lease     *cluster.Lease
	gateway   *discord.Gateway
	nodes     *lavalink.Pool
	players   *player.Manager
	router    *commands.Router
	announcer *commands.Announcer
	// attachWeb has the HTTP server answer for this term, until it is detached.
	attachWeb func() (detach func(context.Context))
	// sessionsChanged asks for the nodes' session ids to be saved.
	sessionsChanged chan struct{}
}

func newTerm(p *process, lease *cluster.Lease) *term {
	t := &term{process: p, lease: lease, nodes: lavalink.NewPool(p.config.Nodes, p.log), sessionsChanged: make(chan struct{}, 1)}
	lease.OfferSessions(t.nodes)
	cache := discord.NewCache(p.identity.User, p.shardCount)
	t.gateway = discord.NewGateway(discord.GatewayOptions{
		Token: p.config.Token, URL: p.advice.URL, Shards: p.shards, Cache: cache, Admit: p.turnstile.Admit, Log: p.log,
	})
	resolver := resolve.New(t.nodes, p.config.Input)
	t.players = player.NewManager(player.Options{
		Store: p.store, Lease: lease, Nodes: t.nodes, Gateway: t.gateway, Cache: cache, Discord: p.discord,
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
	jobs.Go(func() {
		if err := t.lease.Keep(background, t.nodes, t.players.Recheck); err != nil {
			abort(err)
		}
	})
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
	if !errors.Is(err, cluster.ErrLost) {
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
	err := t.persist(ctx, "waiting for the store", func() error { return t.players.Restore(ctx) })
	if err == nil {
		t.lease.Restored()
	}
	return err
}

func (t *term) handOver(ctx context.Context, cause error) {
	t.rememberFatal(ctx, cause)
	err := errors.Join(cluster.LeaveSessions(ctx, t.store, t.gateway, t.shards), t.lease.Release(ctx, t.nodes))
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
			t.lease.Renew(ctx, t.nodes)
		case <-drains.C:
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
