package web

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/web/access"
	"segue/queue"
)

// demand is what a route asks of its caller. Each includes those before it.
type demand int

const (
	// anybody needs no credential.
	anybody demand = iota
	// holder has a valid credential.
	holder
	// viewer is in the guild, which this process serves. An overlay link goes no further.
	viewer
	// reader is a key or a person.
	reader
	// asker is counted against the limit on slash commands.
	asker
	// commander acts with the roles of this moment.
	commander
)

// call is a request that has been let in.
type call struct {
	*Backend
	server  *Server
	w       http.ResponseWriter
	request *http.Request
	ctx     context.Context
	caller  access.Caller
	guild   queue.GuildID
	// actor has rights only for a commander.
	actor player.Actor
}

// mountAPI dispatches on the method by itself, so that every refusal is JSON.
func (s *Server) mountAPI(mux *http.ServeMux) {
	paths := map[string]map[string]route{}
	for _, listed := range append(routes(), feedRoute()) {
		if paths[listed.Path] == nil {
			paths[listed.Path] = map[string]route{}
		}
		paths[listed.Path][listed.Method] = listed
	}
	for path, methods := range paths {
		mux.HandleFunc(path, func(w http.ResponseWriter, r *http.Request) {
			route, found := methods[r.Method]
			if !found {
				w.Header().Set("Allow", strings.Join(slices.Sorted(maps.Keys(methods)), ", "))
				route = refusing(errWrongMethod)
			}
			s.serveRoute(w, r, route)
		})
	}
	mux.HandleFunc("/api/", func(w http.ResponseWriter, r *http.Request) { s.serveRoute(w, r, refusing(errNoRoute)) })
}

func (s *Server) serveRoute(w http.ResponseWriter, r *http.Request, route route) {
	c := &call{server: s, w: w, request: r, ctx: r.Context()}
	defer s.contain(w, r)
	err := c.admit(route.demand)
	if err == nil && c.Backend != nil {
		var leave func()
		c.ctx, leave, err = c.enter(c.ctx)
		if err == nil {
			defer leave()
		}
	}
	if err == nil {
		err = route.serve(c)
	}
	if errors.Is(err, context.Canceled) && c.ctx.Err() != nil {
		err = context.Cause(c.ctx)
	}
	if errors.Is(err, player.ErrNotInVoice) && c.caller.Kind == access.Key {
		err = errNeedChannel
	}
	if err != nil {
		s.refuse(w, r, err)
	}
}

// admit makes the checks that need no word from Discord.
func (c *call) admit(demanded demand) (err error) {
	if demanded == anybody {
		return nil
	}
	c.caller, err = c.server.identify(c.request)
	if err != nil {
		return err
	}
	c.guild = cmp.Or(guildOf(c.request), c.caller.Guild)
	withinRate := c.server.rates.ofCaller(c.caller).Allow()
	switch {
	case !withinRate:
		return errTooManyCalls
	case c.caller.Kind != access.Key && c.guild != c.caller.Guild:
		return errOtherGuild
	case c.caller.Kind == access.Overlay && demanded > viewer:
		return errOverlayOnly
	case demanded >= viewer:
		c.Backend, err = c.server.backendFor(c.request, c.guild)
	}
	return err
}

// vet asks Discord about the caller, and sets the actor.
func (c *call) vet(demanded demand) error {
	switch {
	case demanded < viewer:
		return nil
	case c.caller.Kind == access.Key:
		c.actor = player.Host(c.guild)
		return nil
	case demanded >= asker:
		if err := c.actions.Throttle(c.guild, c.caller.User); err != nil {
			return err
		}
	}
	if demanded < commander {
		c.actor = player.Actor{Guild: c.guild, User: c.caller.User}
		return c.members.Confirm(c.ctx, c.caller)
	}
	member, err := c.members.Now(c.ctx, c.caller)
	if err != nil {
		return err
	}
	if member.TimedOutUntil.After(time.Now()) {
		return errTimedOut
	}
	c.actor = c.actions.Actor(c.guild, member)
	return nil
}

// voice is the part of a request that may bring the bot into voice.
type voice struct {
	Channel queue.ChannelID `json:"channel,omitempty" doc:"With a key, the voice channel to join. A person's own is used."`
}

func (v voice) channel() queue.ChannelID { return v.Channel }

// standIn puts a key's actor in the voice channel that an input names, if it names one.
func (c *call) standIn(input any) error {
	named, hasVoice := input.(interface{ channel() queue.ChannelID })
	if !hasVoice || named.channel() == "" || c.caller.Kind != access.Key {
		return nil
	}
	if _, exists := c.actions.Cache.VoiceChannel(c.guild, named.channel()); !exists {
		return discord.ErrNoChannel
	}
	c.actor.Voice = named.channel()
	return nil
}

// charge counts a long answer as several requests.
func (c *call) charge(entries int) {
	c.server.rates.ofCaller(c.caller).ReserveN(time.Now(), entries/entriesPerRequest)
}

func (c *call) view() (*player.View, error) { return c.actions.Players.View(c.ctx, c.guild) }
