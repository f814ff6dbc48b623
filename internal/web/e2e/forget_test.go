package e2e_test

import (
	"net/http"
	"strings"
	"testing"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

func TestForgettingEndsEverySignInOfThatPersonAlone(t *testing.T) {
	s := start(t)
	s.Queue("A", "B")
	other := s.Guild.AddListener("bob")
	ada, laptop, bob := s.signIn(s.Ada), s.signIn(s.Ada), s.signIn(other)
	_, unused := s.link(s.Ada)
	ada.ok("POST /overlay", nil)
	s.Do("/playlist save Mine", "Saved")

	ada.refused("POST /forget", object{"confirm": false}, http.StatusBadRequest, "cannot be undone")
	bob.refused("POST /forget", object{"confirm": true, "user": s.Ada.ID}, http.StatusForbidden, "only your own")
	s.key.refused("POST /forget", object{"confirm": true}, http.StatusBadRequest, "must name the user")
	s.key.refused("POST /forget", object{"confirm": true, "user": "ada"}, http.StatusBadRequest, "user")
	laptop.ok("GET /playlists", nil, "playlists.*.name=Mine")

	ada.ok("POST /forget", object{"confirm": true}, "playlists=1", "sign_ins=4", "guilds=1", "plays=1", "tracks=1", "complete=true")
	equal(t, laptop.do("GET /player", nil).status, http.StatusUnauthorized)
	equal(t, s.stranger().with("Origin", s.Bot.URL).do("POST /api/v1/session", object{"token": unused}).status, http.StatusUnauthorized)
	s.Until("the API shows no requester", func() bool {
		return bob.ok("GET /player", nil, "track.title=A").at("track.requester") != s.Ada.ID
	})
}

func TestAPersonErasesTheirDataInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Queue("A", "B")
	p.signIn(s, s.Ada)
	p.click("Erase my data")
	p.shows("dialog", "cannot be undone")
	p.click("Erase for good")
	p.shows(".gate", "Your data has been erased")
	s.Holds("A")
}

func TestPlaylistsAboveTheSizeLimitCanOnlyShrink(t *testing.T) {
	s := startWith(t, rig.Options{Embedded: true})
	s.Queue("A")
	huge := queue.Track{Encoded: strings.Repeat("x", store.MaxPlaylistBytes), Title: "Huge"}
	owner := store.GuildOwner(s.ID)
	small := &store.Playlist{Name: "Small", Tracks: []queue.Track{{Encoded: "1", Title: "One"}, {Encoded: "2", Title: "Two"}}}
	testkit.Must(0, s.Store().RestorePlaylist(t.Context(), owner, small))
	testkit.Must(0, s.Store().RestorePlaylist(t.Context(), owner, &store.Playlist{Name: "Old", Tracks: []queue.Track{huge}}))

	s.Refused(s.Guild.Owner.Type("/playlist save New scope:server"), "64 MB")
	s.key.refused("POST /playlist/add", object{"name": "Small", "query": "A"}, http.StatusConflict, "64 MB")
	s.key.ok("POST /playlist/remove", object{"name": "Small", "position": 1})
	s.Do("/playlist save Mine", "Saved")
}
