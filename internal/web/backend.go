package web

import (
	"context"
	"net/http"
	"sync"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/voice"
	"segue/internal/player"
	"segue/internal/web/access"
	"segue/internal/web/feed"
	"segue/queue"
)

// Backend is what the API works with while the process owns guilds. There is a
// new one each time that the process acquires its leases.
type Backend struct {
	server   *Server
	actions  *actions.Service
	gateway  *discord.Gateway
	members  *access.Members
	hub      *feed.Hub
	listings listings

	ctx context.Context
	// busy is read-locked by each request and socket, so that locking it waits for them.
	busy sync.RWMutex
}

// NewBackend makes the feed follow a service's guilds, none of which may be loaded yet.
func (s *Server) NewBackend(service *actions.Service, gateway *discord.Gateway) *Backend {
	b := &Backend{
		server: s, actions: service, gateway: gateway, members: access.NewMembers(s.options.Discord, service.Cache), hub: feed.NewHub(),
	}
	service.Players.Observe(b.hub)
	service.PlaylistChanged = b.hub.PlaylistChanged
	service.UserForgotten = s.signOutEverywhere
	return b
}

// Attach has the server answer from the backend. Detach cuts its requests short,
// closes its sockets, and waits for both until its context ends.
func (b *Backend) Attach() (detach func(context.Context)) {
	ctx, stop := context.WithCancelCause(context.Background())
	b.ctx = ctx
	go b.hub.Run(ctx)
	b.server.backend.Store(b)
	return func(grace context.Context) {
		b.server.backend.Store(nil)
		stop(player.ErrStopping)
		quiet := make(chan struct{})
		go func() {
			b.busy.Lock() // never unlocked, so that late requests fail to enter
			close(quiet)
		}()
		select {
		case <-quiet:
		case <-grace.Done():
		}
	}
}

// enter returns a context that also ends when the backend is detached. It fails if that has happened.
func (b *Backend) enter(ctx context.Context) (_ context.Context, leave func(), err error) {
	if !b.busy.TryRLock() {
		return nil, nil, player.ErrStopping
	}
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(b.ctx, func() { cancel(player.ErrStopping) })
	return ctx, func() {
		stop()
		cancel(nil)
		b.busy.RUnlock()
	}, nil
}

// moment returns a guild as it is now, and its place in the feed.
func (b *Backend) moment(ctx context.Context, guild queue.GuildID) (feed.Moment, error) {
	answer, err := player.Inspect(ctx, b.actions.Players, guild, b.hub.Mark)
	if err != nil {
		return feed.Moment{}, err
	}
	return answer.Wait(ctx)
}

// elsewhere is the URL to which a request is redirected.
type elsewhere string

func (e elsewhere) Error() string { return player.ErrNotOurs.Error() }

// backendFor returns the backend that serves a guild, or all of this process's if it is empty.
func (s *Server) backendFor(r *http.Request, guild queue.GuildID) (*Backend, error) {
	b := s.backend.Load()
	switch {
	case guild == "" && b == nil:
		return nil, errNotServing
	case guild == "":
		return b, nil
	case !access.IsID(guild):
		return nil, voice.ErrRemoved
	case b == nil || !b.gateway.Carries(guild):
		owner, err := s.options.Owner(r.Context(), guild)
		if err != nil || owner == "" || owner == s.URL() { // which would be a loop
			return nil, errNotServing
		}
		return nil, elsewhere(owner + r.URL.RequestURI())
	case !b.actions.Cache.Allows(guild):
		return nil, notListed(guild)
	case b.actions.Cache.Standing(guild) == discord.Absent:
		return nil, voice.ErrRemoved
	case b.actions.Cache.Name(guild) == "":
		return nil, errNotServing // Discord has yet to say whether the guild exists
	}
	return b, nil
}
