// Package jellyfinsim simulates Jellyfin on loopback. It refuses what the real
// server refuses, and a request that no client should make fails the test.
package jellyfinsim

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/testkit"
)

// The user who listens, and the server's one API key.
const (
	User = "Listener"
	Key  = "5e6e0a11c0ffee00d15ea5e0ddba11ad"
)

// Server is a simulated Jellyfin.
type Server struct {
	// URL is the server's address, with the user and the key.
	URL *url.URL

	t          testing.TB
	collection *librarytest.Collection
	items      []item

	accountsMade     atomic.Int64
	transcoderBroken atomic.Bool
}

// Start serves a collection until the test ends.
func Start(t testing.TB, collection *librarytest.Collection) *Server {
	s := &Server{t: t, collection: collection, items: scan(collection)}
	const listing = "userId fields enableUserData limit startIndex "
	mux := http.NewServeMux()
	for path, route := range map[string]route{
		"/Users":                     {call.users, ""},
		"/Items":                     {call.query, listing + "includeItemTypes recursive enableTotalRecordCount searchTerm sortBy parentId artistIds genres"},
		"/Items/{id}":                {call.item, "userId"},
		"/Items/{id}/InstantMix":     {call.mix, listing},
		"/Items/{id}/Images/Primary": {call.image, "maxWidth"},
		"/Artists/AlbumArtists":      {call.albumArtists, listing + "includeItemTypes searchTerm sortBy"},
		"/MusicGenres":               {call.genres, listing},
		"/Playlists/{id}/Items":      {call.playlist, listing},
		"/Audio/{id}/Lyrics":         {call.lyrics, ""},
		"/Audio/{id}/stream":         {call.original, "static"},
		"/Audio/{id}/stream.mp3":     {call.converted, "audioCodec audioBitRate maxAudioChannels"},
	} {
		mux.HandleFunc("GET "+path, func(w http.ResponseWriter, r *http.Request) { route.serve(call{s, w, r, r.URL.Query()}) })
	}
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	s.URL = testkit.Must(url.Parse(server.URL))
	s.URL.User = url.UserPassword(User, Key)
	return s
}

// Setting returns the server as SEGUE_LIBRARY takes it.
func (s *Server) Setting() string { return "jellyfin+" + s.URL.String() }

// BreakTranscoder makes every conversion fail, as where ffmpeg cannot read a file.
func (s *Server) BreakTranscoder() { s.transcoderBroken.Store(true) }

// RemakeUser deletes the user and adds one of the same name, who has another id.
func (s *Server) RemakeUser() { s.accountsMade.Add(1) }

func (s *Server) userID() string { return guid(User, strconv.FormatInt(s.accountsMade.Load(), 10)) }

// call is one request.
type call struct {
	*Server
	w          http.ResponseWriter
	r          *http.Request
	parameters url.Values
}

type route struct {
	answer     func(call)
	parameters string
}

var (
	login = regexp.MustCompile(`^MediaBrowser (?:\w+="[^"]*", *)*Token="([^"]*)"`)
	id    = regexp.MustCompile(`^[0-9a-fA-F]{32}$`)
)

func (r route) serve(c call) {
	allowed := strings.Fields(r.parameters)
	for name := range c.parameters {
		if !slices.Contains(allowed, name) {
			c.mistake(http.StatusBadRequest, "this parameter is not simulated: "+name)
			return
		}
	}
	token := login.FindStringSubmatch(c.r.Header.Get("Authorization"))
	switch {
	case token == nil: // the older headers and api_key are off by default
		c.mistake(http.StatusUnauthorized, "there is no token in the Authorization header")
	case token[1] != Key:
		c.w.WriteHeader(http.StatusUnauthorized)
	case c.r.PathValue("id") != "" && !id.MatchString(c.r.PathValue("id")):
		c.mistake(http.StatusBadRequest, "the id is not valid")
	case slices.Contains(allowed, "userId") && !c.parameters.Has("userId"):
		c.mistake(http.StatusBadRequest, "an API key has no user, so without userId it sees everything or nothing")
	case c.parameters.Has("userId") && c.parameters.Get("userId") != c.userID():
		c.notFound()
	default:
		r.answer(c)
	}
}

func (c call) send(status int, answer any) {
	c.w.Header().Set("Content-Type", "application/json; charset=utf-8")
	c.w.WriteHeader(status)
	_ = json.NewEncoder(c.w).Encode(answer) // the client may have gone
}

func (c call) notFound() {
	c.send(http.StatusNotFound, map[string]any{"title": "Not Found", "status": http.StatusNotFound})
}

// mistake refuses a request that no input excuses.
func (c call) mistake(status int, reason string) {
	c.t.Errorf("Jellyfin refused %s: %s", c.r.URL, reason)
	c.send(status, map[string]any{"title": reason, "status": status})
}

func (c call) number(name string, usual int) int {
	if !c.parameters.Has(name) {
		return usual
	}
	number, err := strconv.ParseUint(c.parameters.Get(name), 10, 31)
	if err != nil {
		c.t.Errorf("Jellyfin refused %s: %s: %v", c.r.URL, name, err)
	}
	return int(number)
}
