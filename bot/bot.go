// Package bot assembles Segue's parts and runs them.
package bot

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/process/cluster"
	"segue/internal/process/config"
	"segue/internal/process/metrics"
	"segue/internal/sources/catalog"
	"segue/internal/sources/catalog/configured"
	"segue/internal/sources/media"
	"segue/internal/web"
	"segue/store"
)

// process is what lasts from start to exit. Each time that it acquires its
// shards' leases, it runs a new [owner].
type process struct {
	config  *config.Config
	log     *slog.Logger
	metrics *metrics.Metrics
	store   *store.Store
	discord *discord.Client
	// server is nil if HTTP is off.
	server  *web.Server
	library *catalog.Catalog
	signer  *media.Signer

	identity   discord.Identity
	advice     discord.Advice
	shards     []int
	shardCount int

	// owner is nil while the process holds no lease.
	owner atomic.Pointer[owner]
	// obstacle names what the process waits for while it has no owner.
	obstacle atomic.Pointer[string]
}

// Run runs the bot until ctx ends, and then leaves the music playing for the
// next process to take over. It waits for whatever service is not up yet, and
// fails only for what waiting cannot cure.
func Run(ctx context.Context, settings *config.Config, log *slog.Logger) error {
	p := &process{config: settings, log: log, metrics: metrics.New(), discord: discord.NewClient(settings.Token, settings.DiscordAPI)}
	defer p.discord.Close()
	p.obstacle.Store(new("gateway"))
	if err := settings.CheckLibraries(); err != nil {
		return err
	}
	libraries, err := configured.Open(settings.Libraries, settings.IndexDir, log)
	if err != nil {
		return err
	}
	defer libraries.Close()
	p.library = libraries.Catalog
	p.store, err = store.Open(ctx, settings.Store)
	if err != nil {
		return err
	}
	defer p.store.Close()

	// The server outlasts ctx, to answer for the process until it has handed over.
	serving, stopServing := context.WithCancel(context.WithoutCancel(ctx))
	defer stopServing()
	group, ctx := errgroup.WithContext(ctx)
	if err := p.listen(); err != nil {
		return err
	}
	if p.server != nil {
		log.Info("serving HTTP", "url", p.server.URL())
		group.Go(func() error { return p.server.Serve(serving) })
	}
	group.Go(func() error {
		p.runLibraries(ctx, libraries)
		return nil
	})
	group.Go(func() error {
		defer stopServing()
		if err := p.run(ctx); !errors.Is(err, context.Canceled) {
			return err
		}
		return nil
	})
	return group.Wait()
}

func (p *process) run(ctx context.Context) error {
	if err := p.loadIdentity(ctx); err != nil {
		return err
	}
	candidate := p.candidate()
	for {
		held, err := candidate.Acquire(ctx)
		if err != nil {
			return err
		}
		p.log.Info("took charge of the guilds", "store", p.store.String(), "shards", len(p.shards), "of", p.shardCount)
		err = newOwner(p, held).serve(ctx)
		held.Close()
		if !errors.Is(err, lease.ErrLost) {
			return err
		}
		p.log.Warn("another process has taken over")
	}
}

func (p *process) candidate() *cluster.Candidate {
	candidate := &cluster.Candidate{Store: p.store, Shards: p.shards, ShardCount: p.shardCount, Log: p.log}
	candidate.Waiting = func(reason error) {
		if errors.Is(reason, lease.ErrStandby) {
			p.obstacle.Store(new("standby"))
			p.log.Info(reason.Error())
		} else {
			p.obstacle.Store(new("store"))
			p.log.Warn("waiting for the store", "error", reason)
		}
	}
	if p.server != nil {
		candidate.Place, candidate.URL = cluster.Place(p.server.Addr()), p.server.URL()
	}
	return candidate
}
