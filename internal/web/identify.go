package web

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"segue/internal/web/access"
	"segue/queue"
)

const feedPath = "/ws"

func bearerOf(r *http.Request) string {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token)
	}
	if r.URL.Path == feedPath { // a browser's socket can set no header
		return r.URL.Query().Get("token")
	}
	return ""
}

// guildOf returns the guild that a request names, if any.
func guildOf(r *http.Request) queue.GuildID {
	return queue.GuildID(cmp.Or(r.PathValue("guild"), r.URL.Query().Get("guild")))
}

// identify finds who made a request. Only a cookie needs its origin checked: a
// page elsewhere can make the browser send that, but not a token.
func (s *Server) identify(r *http.Request) (access.Caller, error) {
	if token := bearerOf(r); token != "" {
		if caller, isKey := s.keys.Match(token); isKey {
			return caller, nil
		}
		return s.guarded(r, func() (access.Caller, error) { return s.grants.Overlay(r.Context(), token) })
	}
	token := s.cookieOf(r)
	switch {
	case token == "":
		return access.Caller{}, errNeedCredential
	case !s.fromDashboard(r):
		return access.Caller{}, errForeignOrigin
	}
	return s.guarded(r, func() (access.Caller, error) { return s.grants.Session(r.Context(), token) })
}

// guarded keeps an address that has given many bad tokens away from the store.
func (s *Server) guarded(r *http.Request, lookUp func() (access.Caller, error)) (access.Caller, error) {
	failures := s.rates.ofFailures(r)
	if failures.Tokens() < 1 {
		return access.Caller{}, errTooManyCalls
	}
	caller, err := lookUp()
	if errors.Is(err, access.ErrUnknown) {
		failures.Allow() // spends one of the address's tokens
	}
	return caller, err
}

// fromDashboard reports whether a browser vouches that one of our own pages made
// a request. It leaves Origin out of a page's plain reads of its own site.
func (s *Server) fromDashboard(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		scheme, _, _ := strings.Cut(s.URL(), ":")
		return origin == s.URL() || origin == scheme+"://"+r.Host
	}
	site := r.Header.Get("Sec-Fetch-Site")
	return r.Method == http.MethodGet && r.URL.Path != feedPath && site != "cross-site" && site != "same-site"
}

// cookieName differs by guild, so that a person can be signed in to several.
func (s *Server) cookieName(guild queue.GuildID) string {
	if s.secure() {
		return "__Host-segue_" + string(guild) // which no sibling subdomain can set
	}
	return "segue_" + string(guild)
}

// cookieOf returns the session's token for the guild that a request names, or else the newest.
func (s *Server) cookieOf(r *http.Request) (token string) {
	named := s.cookieName(guildOf(r))
	for _, cookie := range r.Cookies() {
		if cookie.Name == named {
			return cookie.Value
		}
		if strings.HasPrefix(cookie.Name, s.cookieName("")) {
			token = cookie.Value
		}
	}
	return token
}

// setCookie sets a session for a number of seconds, or removes it if that is negative.
func (s *Server) setCookie(w http.ResponseWriter, guild queue.GuildID, token string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: s.cookieName(guild), Value: token, Path: "/", MaxAge: seconds,
		HttpOnly: true, Secure: s.secure(), SameSite: http.SameSiteStrictMode,
	})
}
