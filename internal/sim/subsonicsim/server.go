// Package subsonicsim simulates Navidrome and gonic on loopback. Each refuses what
// the real server refuses, and a request that no client should make fails the test.
package subsonicsim

import (
	"crypto/md5"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/testkit"
)

// The server's one account. The password needs escaping in an address.
const (
	User     = "listener"
	Password = "sésame & 50%"
)

// The API's error codes.
const (
	codeGeneric          = 0
	codeMissingParameter = 10
	codeWrongLogin       = 40
	codeNotFound         = 70
)

// Server is a simulated music server.
type Server struct {
	// URL is the server's address, with the account.
	URL *url.URL

	t       testing.TB
	dialect dialect
	shelf

	recommended      sync.Map // from a song's id to []child
	transcoderBroken atomic.Bool
}

func start(t testing.TB, collection *librarytest.Collection, dialect dialect) *Server {
	s := &Server{t: t, dialect: dialect, shelf: scan(collection, dialect)}
	server := httptest.NewServer(http.HandlerFunc(s.serve))
	t.Cleanup(server.Close)
	s.URL = testkit.Must(url.Parse(server.URL))
	s.URL.User = url.UserPassword(User, Password)
	return s
}

// Setting returns the server as SEGUE_LIBRARY takes it.
func (s *Server) Setting() string { return "subsonic+" + s.URL.String() }

// BreakTranscoder makes every conversion fail, as where ffmpeg cannot read a file.
func (s *Server) BreakTranscoder() { s.transcoderBroken.Store(true) }

// Recommend stands for Last.fm, without which neither server knows similar songs.
func (s *Server) Recommend(after librarytest.Song, songs ...librarytest.Song) {
	s.recommended.Store(s.song(after).ID, s.songsOf(songs))
}

// call is one request.
type call struct {
	*Server
	w     http.ResponseWriter
	r     *http.Request
	query url.Values
}

// method has the parameters that the API documents for it, besides the login's.
type method struct {
	answer             func(call)
	required, optional string
}

const commonParameters = "u p t s v c f "

var methods = map[string]method{
	"ping":                      {func(c call) { c.send("ok", nil) }, "", ""},
	"getOpenSubsonicExtensions": {call.extensions, "", ""},
	"search3":                   {call.search, "query", "songCount songOffset albumCount albumOffset artistCount artistOffset"},
	"getSong":                   {call.getSong, "id", ""},
	"getAlbum":                  {call.getAlbum, "id", ""},
	"getArtist":                 {call.getArtist, "id", ""},
	"getPlaylist":               {call.getPlaylist, "id", ""},
	"getArtists":                {call.getArtists, "", ""},
	"getPlaylists":              {call.getPlaylists, "", ""},
	"getGenres":                 {call.getGenres, "", ""},
	"getAlbumList2":             {call.getAlbumList, "type", "size offset"},
	"getRandomSongs":            {call.getRandomSongs, "", "size genre"},
	"getSimilarSongs":           {call.getSimilarSongs, "id", "count"},
	"getLyricsBySongId":         {call.getLyrics, "id", ""},
	"getCoverArt":               {call.getCoverArt, "id", "size"},
	"stream":                    {call.stream, "id", "format"},
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	name, inAPI := strings.CutPrefix(strings.TrimSuffix(r.URL.Path, ".view"), "/rest/")
	if !inAPI {
		http.NotFound(w, r)
		return
	}
	c := call{s, w, r, r.URL.Query()}
	method, known := methods[name]
	if !known {
		c.mistake(codeNotFound, "view not found")
		return
	}
	for parameter := range strings.FieldsSeq("u v c " + method.required) {
		if c.query.Get(parameter) == "" {
			c.mistake(codeMissingParameter, "missing parameter: "+parameter)
			return
		}
	}
	allowed := strings.Fields(commonParameters + method.required + " " + method.optional)
	for parameter := range c.query {
		if !slices.Contains(allowed, parameter) {
			c.mistake(codeGeneric, "this parameter is not simulated: "+parameter)
			return
		}
	}
	switch {
	case c.query.Get("f") != "json":
		c.mistake(codeGeneric, "only JSON is simulated")
	case c.query.Has("p") == c.query.Has("t"), c.query.Has("t") && len(c.query.Get("s")) < 6:
		c.mistake(codeMissingParameter, "a login is a password, or a token with a salt of six characters or more")
	case !c.loggedIn():
		c.fail(codeWrongLogin, fmt.Sprintf("wrong login for %q", c.query.Get("u")))
	default:
		method.answer(c)
	}
}

func (c call) loggedIn() bool {
	token := md5.Sum([]byte(Password + c.query.Get("s")))
	passwords := []string{Password, "enc:" + hex.EncodeToString([]byte(Password))}
	return c.query.Get("u") == User && (c.query.Get("t") == hex.EncodeToString(token[:]) || slices.Contains(passwords, c.query.Get("p")))
}

func (c call) number(name string, usual int) int {
	if !c.query.Has(name) {
		return usual
	}
	number, err := strconv.ParseUint(c.query.Get(name), 10, 31)
	if err != nil {
		c.t.Errorf("%s %s: %s: %v", c.dialect.name, c.r.URL.Path, name, err)
	}
	return int(number)
}

func (c call) ok(field string, value any) { c.send("ok", map[string]any{field: value}) }

// fail answers with HTTP 200, as both servers do even in place of a file.
func (c call) fail(code int, message string) {
	c.send("failed", map[string]any{"error": failure{code, message}})
}

// mistake refuses a request that no input excuses.
func (c call) mistake(code int, message string) {
	c.t.Errorf("%s refused %s: %s", c.dialect.name, c.r.URL.Path, message)
	c.fail(code, message)
}

func (c call) send(status string, fields map[string]any) {
	answer := map[string]any{"status": status, "version": c.dialect.apiVersion, "type": c.dialect.name, "openSubsonic": true}
	maps.Copy(answer, fields)
	c.w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(c.w).Encode(map[string]any{"subsonic-response": answer}) // the client may have gone
}
