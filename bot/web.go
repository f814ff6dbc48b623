package bot

import (
	"cmp"
	"context"
	"time"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/lavalink"
	"segue/internal/player"
	"segue/internal/process/cluster"
	"segue/internal/sources/media"
	"segue/internal/web"
	"segue/queue"
)

// listen binds the HTTP address, unless that is off, and settles where nodes fetch library audio.
func (p *process) listen() (err error) {
	audio := &media.Handler{Library: p.library, Log: p.log}
	address := p.config.HTTPAddr
	if address != "" {
		p.server, err = web.Listen(p.webOptions(audio))
		if err != nil {
			return err
		}
		address = p.server.Addr() // the system may have chosen the port
	}
	p.signer = media.NewSigner(p.config.Token, cmp.Or(p.config.MediaURL, media.DefaultBase(address)))
	audio.Signer = p.signer
	return nil
}

// guardRules are the private addresses that this process needs its nodes to reach.
func (p *process) guardRules() lavalink.GuardRules {
	rules := lavalink.GuardRules{AllowHosts: p.config.Input.AllowHosts}
	if len(p.config.Libraries) > 0 {
		rules.MediaFolder = p.signer.Folder()
	}
	return rules
}

func (p *process) webOptions(audio *media.Handler) web.Options {
	leases := new(cluster.Observer)
	owner := func(ctx context.Context, guild queue.GuildID) (string, error) { return p.ownerURL(ctx, leases, guild) }
	return web.Options{
		Addr: p.config.HTTPAddr, PublicURL: p.config.PublicURL, APIKeys: p.config.APIKeys,
		Health: p.health, Owner: owner, Store: p.store, Library: p.library, Media: audio,
		Discord: p.discord, Metrics: p.metrics, Log: p.log,
	}
}

// signIn returns what /dashboard makes its links with, which is nil if HTTP is off.
func (p *process) signIn() func(context.Context, player.Actor) (string, time.Duration, error) {
	if p.server == nil {
		return nil
	}
	return p.server.SignIn
}

// prepareWeb must be called before any guild is loaded.
func (o *owner) prepareWeb(service *actions.Service) (attach func() (detach func(context.Context))) {
	if o.server == nil {
		return func() func(context.Context) { return func(context.Context) {} }
	}
	return o.server.NewBackend(service, o.gateway).Attach
}

// ownerURL reads the count of shards from the settings, because a request may
// come before Discord has advised one. If none is set, one process holds them all.
func (p *process) ownerURL(ctx context.Context, leases *cluster.Observer, guild queue.GuildID) (string, error) {
	holder, err := leases.Holder(ctx, p.store, discord.ShardOf(guild, max(1, p.config.ShardCount)))
	if err != nil || !holder.Live {
		return "", err
	}
	return holder.URL, nil
}

func (p *process) health() web.Health {
	o := p.owner.Load()
	if o == nil {
		return web.Health{Down: []string{*p.obstacle.Load()}}
	}
	health := web.Health{Holder: o.lease.Holder()}
	if !o.gateway.Ready() {
		health.Down = append(health.Down, "gateway")
	}
	if !o.lease.StoreUp() {
		health.Down = append(health.Down, "store")
	}
	if o.nodes.Best() == nil {
		health.Down = append(health.Down, "lavalink")
	}
	return health
}
