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

// owner is everything that runs while the process holds its leases, and so owns
// its shards' guilds. None of it is reused once the leases are lost.
type owner struct {
	*process
	lease      *cluster.Lease
	identifies *cluster.IdentifyLimiter
	cache      *discord.Cache
	gateway    *discord.Gateway
	nodes      *lavalink.Pool
	players    *player.Manager
	router     *commands.Router
	announcer  *commands.Announcer
	membership *membership
	// attachWeb has the HTTP server answer for this owner, until it is detached.
	attachWeb func() (detach func(context.Context))
	// sessionsChanged asks for the nodes' session ids to be saved.
	sessionsChanged chan struct{}
}

func newOwner(p *process, held *cluster.Lease) *owner {
	o := &owner{process: p, lease: held, nodes: lavalink.NewPool(p.config.Nodes, p.log), sessionsChanged: make(chan struct{}, 1)}
	o.nodes.Guard(p.guardRules())
	o.identifies = cluster.NewIdentifyLimiter(held, p.discord, p.advice.Budget.MaxConcurrency)
	for _, node := range o.nodes.Nodes() {
		node.SetSessionID(held.Inherited().Nodes[node.Name()].Session)
	}
	cache := discord.NewCache(p.identity.User, p.shardCount)
	cache.Restrict(p.config.Guilds)
	o.cache, o.membership = cache, newMembership(o)
	o.gateway = discord.NewGateway(discord.GatewayOptions{
		Token: p.config.Token, URL: p.advice.URL, Shards: p.shards, Cache: cache, Admit: o.admit, Log: p.log,
		ReadMessages: p.config.RequestChannels && p.identity.MayReadMessages,
	})
	input := p.config.Input
	input.Library = p.library
	resolver := resolve.New(o.nodes, input)
	o.players = player.NewManager(player.Options{
		Store: p.store, Lease: held, Nodes: o.nodes, Gateway: o.gateway, Cache: cache, Discord: p.discord,
		Resolver: resolver, Media: p.signer, Metrics: p.metrics, Log: p.log,
	})
	service := &actions.Service{Players: o.players, Resolver: resolver, Library: p.library, Store: p.store, Nodes: o.nodes, Cache: cache}
	options := commands.Options{
		Actions: service, Discord: p.discord, SignIn: p.signIn(), ReadsMessages: o.gateway.ReadsMessages, Metrics: p.metrics, Log: p.log,
	}
	o.attachWeb = o.prepareWeb(service)
	o.announcer = commands.NewAnnouncer(options)
	o.router = commands.NewRouter(options, o.announcer)
	o.players.Observe(o.announcer)
	if o.gateway.ReadsMessages() {
		o.players.Observe(o.router)
	}
	o.players.BeforeParting(o.announcer.Farewell)
	return o
}

// serve runs until ctx ends, the lease is lost, or Discord refuses the bot.
func (o *owner) serve(ctx context.Context) error {
	o.owner.Store(o)
	defer o.owner.Store(nil)
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)

	// These outlast the gateway, so that the last commands can still be carried out.
	background, stopBackground := context.WithCancel(context.WithoutCancel(ctx))
	var jobs sync.WaitGroup
	jobs.Go(func() { abort(o.followLease(background)) })
	detachWeb := o.attachWeb()
	err := o.takeOver(ctx)
	if err == nil {
		for _, job := range []func(context.Context){o.runNodes, o.watchStore, o.keepHouse, o.registerCommands, o.membership.run} {
			jobs.Go(func() { job(background) })
		}
		err = o.gateway.Run(ctx, o.route)
	}
	if err == nil || errors.Is(err, context.Canceled) {
		err = context.Cause(ctx)
	}

	within(answerGrace, o.router.Close)
	within(answerGrace, detachWeb)
	o.announcer.Close()
	stopBackground()
	jobs.Wait()
	within(saveGrace, o.players.Close)
	if !errors.Is(err, lease.ErrLost) {
		within(saveGrace, func(ctx context.Context) { o.handOver(ctx, err) })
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
func (o *owner) takeOver(ctx context.Context) error {
	if err := o.recallFatal(ctx); err != nil {
		return err
	}
	if err := cluster.TakeSessions(ctx, o.store, o.gateway, o.shards); err != nil {
		o.log.Warn("cannot read the previous gateway sessions; starting new ones", "error", err)
	}
	o.followDrains(ctx)
	return o.retry(ctx, "waiting for the store", func() error { return o.players.Restore(ctx) })
}

// followLease returns when the lease is lost, or ctx ends.
func (o *owner) followLease(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-o.lease.Ended():
			return o.lease.Err()
		case <-o.lease.Rechecks():
			o.players.Recheck()
		}
	}
}

// admit holds a new gateway session back until the nodes have shown where their
// players are, because it ends the voice connections that they play on.
func (o *owner) admit(ctx context.Context, shard int) (identified func(), err error) {
	if err := o.awaitLeaseAndNodes(ctx); err != nil {
		return nil, err
	}
	identified, err = o.identifies.Admit(ctx, shard)
	if err != nil {
		return nil, err
	}
	if err := o.awaitLeaseAndNodes(ctx); err != nil { // the process may have been frozen meanwhile
		identified()
		return nil, err
	}
	return identified, nil
}

func (o *owner) awaitLeaseAndNodes(ctx context.Context) error {
	for !o.lease.Held() || !o.nodes.Tried() {
		if err := wait.For(ctx, 10*time.Millisecond); err != nil {
			return err
		}
	}
	return nil
}

// report tells the lease what a successor, and the CLI, need to know.
func (o *owner) report() {
	report := lease.Report{Nodes: map[string]lease.NodeStatus{}, SessionsLeft: o.identifies.SessionsLeft()}
	for _, node := range o.nodes.Nodes() {
		status := lease.NodeStatus{Session: node.SessionID()}
		if stats := node.LatestStats(); stats != nil {
			status.Frames = (*lease.Frames)(stats.Frames)
		}
		report.Nodes[node.Name()] = status
	}
	o.lease.Report(report)
}

func (o *owner) handOver(ctx context.Context, cause error) {
	o.rememberFatal(ctx, cause)
	o.report()
	err := errors.Join(cluster.LeaveSessions(ctx, o.store, o.gateway, o.shards), o.lease.Release(ctx))
	if err != nil {
		o.log.Warn("cannot hand over; the next start will rejoin voice", "error", err)
	}
}

func (o *owner) route(event discord.Event) {
	switch event := event.(type) {
	case *discord.Interaction:
		o.router.Handle(event)
	case *discord.MessageCreated:
		o.router.HandleMessage(event)
	case discord.ReplyCreated:
		o.router.HandleReply(event)
	case discord.VoiceStatusChanged:
		o.announcer.VoiceStatusChanged(event.Guild)
	default:
		o.players.HandleGateway(event)
		o.membership.observe(event)
	}
}

func (o *owner) runNodes(ctx context.Context) {
	o.nodes.Run(ctx, string(o.identity.User), nodeListener{o.players, o.sessionsChanged})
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

func (o *owner) watchStore(ctx context.Context) {
	o.store.Watch(ctx, o.players.Wake, func() {
		o.players.Recheck()
		o.membership.requestSweep() // the store may have come back empty
	})
}

func (o *owner) keepHouse(ctx context.Context) {
	drains, audits := time.NewTicker(500*time.Millisecond), time.NewTicker(auditInterval)
	defer drains.Stop()
	defer audits.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-o.sessionsChanged:
			o.report()
		case <-drains.C:
			o.report()
			o.followDrains(ctx)
		case <-audits.C:
			o.players.Recheck()
		}
	}
}

func (o *owner) followDrains(ctx context.Context) {
	if names, err := cluster.Draining(ctx, o.store); err == nil && o.nodes.Drain(names) {
		o.log.Info("the set of draining nodes changed", "draining", names)
		o.players.Reconcile()
	}
}
