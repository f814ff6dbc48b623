package web

import (
	"net/http"

	"segue/internal/web/access"
	"segue/queue"
)

type forgetRequest struct {
	Confirm bool         `json:"confirm" doc:"Must be true. This cannot be undone."`
	User    queue.UserID `json:"user,omitempty" doc:"With a key, the person to forget. A person can forget only themselves."`
}

type erasure struct {
	Playlists       int  `json:"playlists" doc:"The person's own, which were deleted."`
	ServerPlaylists int  `json:"server_playlists" doc:"Those that stay, without their creator."`
	SignIns         int  `json:"sign_ins" doc:"Sign-in links, sessions and overlay links."`
	Guilds          int  `json:"guilds" doc:"Those that named the person."`
	Plays           int  `json:"plays" doc:"Past and current plays that lost the name."`
	Tracks          int  `json:"tracks" doc:"Waiting tracks that were removed."`
	Complete        bool `json:"complete" doc:"False if data of a newer format may still name the person."`
}

func forget(c *call, in forgetRequest) (erasure, error) {
	user := c.caller.User
	if c.caller.Kind == access.Key {
		user = in.User
	}
	switch {
	case user == "":
		return erasure{}, badRequest(forgetNeedsUser)
	case !access.IsID(user):
		return erasure{}, badRequest(badField, "user")
	case in.User != "" && in.User != user:
		return erasure{}, refusal{http.StatusForbidden, forgetOnlyYourself}
	case !in.Confirm:
		return erasure{}, badRequest(forgetNeedsConfirm)
	}
	erased, err := c.actions.Forget(c.ctx, user)
	if err == nil && c.caller.Kind == access.Person {
		c.server.setCookie(c.w, c.guild, "", -1)
	}
	return erasure{
		Playlists: erased.Playlists, ServerPlaylists: erased.ServerPlaylists, SignIns: erased.SignIns,
		Guilds: erased.Guilds, Plays: erased.Plays, Tracks: erased.Tracks, Complete: len(erased.LeftOut) == 0,
	}, err
}

// signOutEverywhere ends at once what a forgotten person has open in this process.
// Other processes find the sign-ins gone when they next check them.
func (s *Server) signOutEverywhere(user queue.UserID) {
	s.grants.DropCached(user)
	s.sockets.evictUser(user)
}

func (s *sockets) evictUser(user queue.UserID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for caller, end := range s.open {
		if caller.User == user {
			end(access.ErrUnknown)
		}
	}
}
