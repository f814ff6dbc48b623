package e2e_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/nodesim"
)

const cutReason = "Spotify gave only 2 of the 5 tracks in “Party”."

// cutList adds a playlist of which the source gives two tracks in five, and returns its link.
func (s *site) cutList() string {
	const link = "https://open.spotify.com/playlist/abc"
	tracks := []nodesim.Track{s.Catalogue.Add(nodesim.Track{Title: "A", Source: "spotify"}), s.Catalogue.Add(nodesim.Track{Title: "B", Source: "spotify"})}
	s.Catalogue.Answer(link, nodesim.Result{Playlist: "Party", Kind: "playlist", Total: 5, Tracks: tracks})
	return link
}

func TestTheAPIReportsCutListsAndFailingSources(t *testing.T) {
	s := start(t)
	link, facts := s.cutList(), []string{"count=2", "cut.*.playlist=Party", "cut.*.loaded=2", "cut.*.total=5", "cut.*.reason=" + cutReason}
	s.key.ok("POST /queue", object{"query": link, "channel": s.Guild.Voice.ID}, facts...)
	s.key.ok("POST /playlist/add", object{"name": "x", "query": link}, facts...)
	s.key.ok("POST /playlist/import?name=x&link="+url.QueryEscape(link), nil, facts...)

	s.key.refused("POST /queue", object{"query": "https://tidal.com/track/1"}, http.StatusNotImplemented, "Tidal is off")
	s.Catalogue.Fail("scsearch:words", "Read timed out")
	s.key.refused("GET /search?query=words", nil, http.StatusBadGateway, "YouTube found nothing. SoundCloud did not answer.")
}

func TestACutListIsSaidToBeCutInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	link := s.cutList()
	p.signIn(s, s.Ada)
	p.press(searchBox, link+kb.Enter)
	p.shows(".toast", cutReason)

	p.click("Playlists")
	p.click("Import")
	p.press("Or a link", link)
	p.press("Name", "Copy"+kb.Enter)
	p.shows(".toast", "Imported 2 tracks into “Copy”. "+cutReason)
}
