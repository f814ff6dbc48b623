package e2e_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/icecast"
	"segue/internal/sim/librarytest"
	"segue/internal/sim/radiosim"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

func TestARealStationsSongChangesInABrowser(t *testing.T) {
	librarytest.Need(t, "icecast2")
	directory := radiosim.NewDirectory(t)
	s, p := startInBrowserWith(t, rig.Options{Env: directory.Env()})
	server := icecast.Start(t)
	link, _ := server.Broadcast("/live", tone.Track{Number: 1, Seconds: 10}.WAV())
	s.Catalogue.Add(radiosim.Track("stream", link))
	directory.Put(radiosim.Station{Name: "Harbour FM", URL: link, Tags: "jazz"})
	directory.Put(radiosim.Station{Name: "Polka Party", URL: link + "2", Tags: "polka"})

	p.signIn(s, s.Ada)
	p.click("Radio")
	p.press("A station's name, a genre or a country", "jazz"+kb.Enter)
	p.lists("Harbour FM")
	p.click("Add “Harbour FM” to the queue")
	s.Hears("stream")
	feed := s.key.listen("")
	for _, song := range []string{"Kite - Gust", "Señora Ejemplo - <b>It's 東京</b>"} {
		server.Announce("/live", song)
		p.shows(".player .song", song)
		feed.await("player_changed", "song="+song)
	}
	p.inspect("radio")

	p.click("Save “Harbour FM” in a playlist")
	p.click("Save")
	p.closesDialog()
	s.Do("/playlist show Stations", "Harbour FM")

	p.open(s.key.ok("POST /overlay", nil).at("url"))
	server.Announce("/live", "Kite - Lull")
	p.shows(".overlay h1", "Kite - Lull")
	s.HasHeard("stream")
}
