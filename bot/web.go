package bot

import (
	"context"
	"time"

	"segue/internal/actions"
	"segue/internal/player"
	"segue/internal/web"
)

func (p *process) webOptions() web.Options {
	return web.Options{
		Addr: p.config.HTTPAddr, PublicURL: p.config.PublicURL, APIKeys: p.config.APIKeys,
		Health: p.health, Metrics: p.metrics, Log: p.log,
	}
}

func (p *process) health() web.Health {
	t := p.term.Load()
	if t == nil {
		return web.Health{Down: []string{*p.obstacle.Load()}}
	}
	health := web.Health{Holder: t.lease.Holder()}
	if !t.gateway.Connected() {
		health.Down = append(health.Down, "gateway")
	}
	if !t.lease.StoreUp() {
		health.Down = append(health.Down, "store")
	}
	if t.nodes.Best() == nil {
		health.Down = append(health.Down, "lavalink")
	}
	return health
}

func (p *process) signIn() func(context.Context, player.Actor) (string, time.Duration, error) {
	return nil
}

func (t *term) prepareWeb(*actions.Service) (attach func() (detach func(context.Context))) {
	return func() func(context.Context) { return func(context.Context) {} }
}
