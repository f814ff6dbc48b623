package web

import (
	"context"
	"time"

	"segue/internal/player"
	"segue/internal/web/access"
	"segue/queue"
)

// SignIn returns a link that signs a person in once, and how long it is valid.
// The token is in the fragment, which no preview, proxy or log ever receives.
func (s *Server) SignIn(ctx context.Context, actor player.Actor) (string, time.Duration, error) {
	token, err := s.grants.NewLink(ctx, actor.Guild, actor.User)
	return s.URL() + "/#signin=" + token, access.LinkLifetime, err
}

type session struct {
	Kind  access.Kind   `json:"kind" enum:"key,person,overlay"`
	Guild queue.GuildID `json:"guild,omitempty"`
	User  queue.UserID  `json:"user,omitempty"`
}

func sessionOf(caller access.Caller) session { return session{caller.Kind, caller.Guild, caller.User} }

type signInRequest struct {
	Token string `json:"token"`
}

// signIn checks the origin too, or a page elsewhere could sign its visitors in as its author.
func signIn(c *call, in signInRequest) (session, error) {
	if !c.server.fromDashboard(c.request) {
		return session{}, errForeignOrigin
	}
	var token string
	caller, err := c.server.guarded(c.request, func() (caller access.Caller, err error) {
		token, caller, err = c.server.grants.Redeem(c.ctx, in.Token)
		return caller, err
	})
	if err == nil {
		c.server.setCookie(c.w, caller.Guild, token, int(access.SessionLifetime.Seconds()))
	}
	return sessionOf(caller), err
}

// sessionChoice is read by [guildOf], and is here for the OpenAPI document.
type sessionChoice struct {
	Guild queue.GuildID `json:"guild,omitempty" doc:"Which sign-in is meant, if the browser has several."`
}

func getSession(c *call, _ sessionChoice) (session, error) { return sessionOf(c.caller), nil }

func signOut(c *call, _ sessionChoice) (none, error) {
	if c.caller.Kind != access.Person {
		return none{}, errNeedPerson
	}
	err := c.revoke(c.caller.Credential)
	if err == nil {
		c.server.setCookie(c.w, c.guild, "", -1)
	}
	return none{}, err
}

func (c *call) revoke(credential string) error {
	err := c.server.grants.Revoke(c.ctx, credential)
	if err == nil {
		c.server.sockets.evict(credential)
	}
	return err
}
