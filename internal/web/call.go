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
	"segue/internal/text"
	"segue/internal/web/access"
	"segue/queue"
)

// accessLevel is what a route requires of its caller. Each includes those before it.
type accessLevel int

const (
	// anybody needs no credential.
	anybody accessLevel = iota
	// authenticated has a valid credential.
	authenticated
	// viewer is in the guild, which this process serves. An overlay link goes no further.
	viewer
	// reader is a key or a person.
	reader
	// throttled is counted against the limit on slash commands.
	throttled
	// controller has their roles fetched from Discord for this very request.
	controller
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
	// printer speaks the caller's language.
	printer text.Printer
	// actor has rights only for a controller.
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
	c := &call{server: s, w: w, request: r, ctx: r.Context(), printer: printerFor(r)}
	defer s.contain(w, r)
	err := c.authenticate(route.level)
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

// authenticate makes the checks that need no word from Discord.
func (c *call) authenticate(level accessLevel) (err error) {
	if level == anybody {
		return nil
	}
	c.caller, err = c.server.identify(c.request)
	if err != nil {
		return err
	}
	c.guild = cmp.Or(guildOf(c.request), c.caller.Guild)
	withinRate := c.server.rates.ofRequest(c.request, c.caller).Allow()
	switch {
	case !withinRate:
		return errTooManyCalls
	case c.caller.Kind != access.Key && c.guild != c.caller.Guild:
		return errOtherGuild
	case c.caller.Kind == access.Overlay && level > viewer:
		return errOverlayOnly
	case level >= viewer:
		c.Backend, err = c.server.backendFor(c.request, c.guild)
	}
	return err
}

// authorize asks Discord about the caller, and sets the actor.
func (c *call) authorize(level accessLevel) error {
	switch {
	case level < viewer:
		return nil
	case c.caller.Kind == access.Key:
		c.actor = player.Host(c.guild)
		return nil
	case level >= throttled:
		if err := c.actions.Throttle(c.guild, c.caller.User); err != nil {
			return err
		}
	}
	if level < controller {
		c.actor = player.Actor{Guild: c.guild, User: c.caller.User, Language: c.printer.Code}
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
	c.actor.Language = c.printer.Code
	return nil
}

// Voice is the part of a request that may bring the bot into voice. Its name is
// that of a schema in the OpenAPI document.
type Voice struct {
	Channel queue.ChannelID `json:"channel,omitempty" doc:"With a key, the voice channel to join. A person's own is used."`
}

func (v Voice) channel() queue.ChannelID { return v.Channel }

// useNamedChannel puts a key's actor in the voice channel that an input names, if it names one.
func (c *call) useNamedChannel(input any) error {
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
