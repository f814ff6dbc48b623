package web

import (
	"context"
	"net/http"
	"sync"

	"segue/internal/actions"
	"segue/internal/discord"
	voicemachine "segue/internal/engine/voice"
	"segue/internal/player"
	"segue/internal/web/access"
	"segue/internal/web/feed"
	"segue/queue"
)

// Term is what the API works with while the process is in charge of guilds.
type Term struct {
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

// NewTerm makes the feed follow a service's guilds, none of which may be loaded yet.
func (s *Server) NewTerm(service *actions.Service, gateway *discord.Gateway) *Term {
	t := &Term{
		server: s, actions: service, gateway: gateway, members: access.NewMembers(s.options.Discord, service.Cache), hub: feed.NewHub(),
	}
	service.Players.Observe(t.hub)
	service.PlaylistChanged = t.hub.PlaylistChanged
	return t
}

// Attach has the server answer for the term. Detach cuts its requests short,
// closes its sockets, and waits for both until its context ends.
func (t *Term) Attach() (detach func(context.Context)) {
	ctx, stop := context.WithCancelCause(context.Background())
	t.ctx = ctx
	go t.hub.Run(ctx)
	t.server.term.Store(t)
	return func(grace context.Context) {
		t.server.term.Store(nil)
		stop(player.ErrStopping)
		quiet := make(chan struct{})
		go func() {
			t.busy.Lock() // for good: late requests fail to enter
			close(quiet)
		}()
		select {
		case <-quiet:
		case <-grace.Done():
		}
	}
}

// enter returns a context that also ends with the term, unless that is over.
func (t *Term) enter(ctx context.Context) (_ context.Context, leave func(), err error) {
	if !t.busy.TryRLock() {
		return nil, nil, player.ErrStopping
	}
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(t.ctx, func() { cancel(player.ErrStopping) })
	return ctx, func() {
		stop()
		cancel(nil)
		t.busy.RUnlock()
	}, nil
}

// moment returns a guild as it is now, and its place in the feed.
func (t *Term) moment(ctx context.Context, guild queue.GuildID) (feed.Moment, error) {
	answer, err := player.Inspect(ctx, t.actions.Players, guild, t.hub.Mark)
	if err != nil {
		return feed.Moment{}, err
	}
	return answer.Wait(ctx)
}

// elsewhere is the URL to which a request is redirected.
type elsewhere string

func (e elsewhere) Error() string { return player.ErrNotOurs.Error() }

// termFor returns the term that serves a guild, or all of this process's if it is empty.
func (s *Server) termFor(r *http.Request, guild queue.GuildID) (*Term, error) {
	t := s.term.Load()
	switch {
	case guild == "" && t == nil:
		return nil, errNotServing
	case guild == "":
		return t, nil
	case !access.IsID(guild):
		return nil, voicemachine.ErrRemoved
	case t == nil || !t.gateway.Carries(guild):
		owner, err := s.options.Owner(r.Context(), guild)
		if err != nil || owner == "" || owner == s.URL() { // which would be a loop
			return nil, errNotServing
		}
		return nil, elsewhere(owner + r.URL.RequestURI())
	case t.actions.Cache.Standing(guild) == discord.Absent:
		return nil, voicemachine.ErrRemoved
	case t.actions.Cache.Name(guild) == "":
		return nil, errNotServing // Discord has yet to say whether the guild exists
	}
	return t, nil
}
