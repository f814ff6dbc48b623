package e2e_test

import (
	"strings"
	"testing"

	"segue/internal/sim/radiosim"
	"segue/internal/sim/rig"
)

// startWithEverySource gives the bot a music folder, and a directory with one station.
func startWithEverySource(t *testing.T) *site {
	t.Helper()
	directory, stream := radiosim.NewDirectory(t), radiosim.NewStream(t)
	directory.Put(radiosim.Station{Name: "Station", URL: stream.URL, Tags: "jazz,soul", CountryCode: "FR", Favicon: "javascript:alert(1)"})
	stream.SetTitle("Kite - Gust")
	options := rig.WithLibraries(rig.MusicFolder(t))
	options.Env = append(options.Env, directory.Env()...)
	s := startWith(t, options)
	s.Catalogue.Add(radiosim.Track("stream", stream.URL))
	s.Scanned()
	return s
}

func tourRadio(s *site) {
	s.key.refused("GET /stations?query=polka", nil, 404, "no such station")
	found := s.key.ok("GET /stations?query=france", nil, "stations.*.name=Station", "stations.0.genres.*=jazz,soul")
	equal(s.T, strings.Contains(string(found.body), "javascript"), false)
	feed := s.key.listen("")
	s.key.ok("POST /queue", object{"query": found.at("stations.0.query"), "when": "now", "channel": s.Guild.Voice.ID}, "first.title=Station")
	feed.await("player_changed", "song=Kite - Gust")
}
