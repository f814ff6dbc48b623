package e2e_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func withPlugins(names ...string) rig.Options {
	return rig.Options{Sim: sim.Options{Nodes: []nodesim.Options{{Plugins: append([]string{}, names...)}}}}
}

func TestCrossfadeAndLoudnessByTheAPI(t *testing.T) {
	s := startWith(t, withPlugins(nodesim.SeguePlugin))
	s.key.ok("GET /settings/access", nil, "missing_plugin=<nil>")
	s.key.ok("GET /settings", nil, "crossfade_seconds=0", "loudness=false")
	s.key.ok("PATCH /settings", object{"crossfade_seconds": 12, "loudness": true}, "crossfade_seconds=12", "loudness=true")
	for _, seconds := range []int{-1, 13} {
		s.key.refused("PATCH /settings", object{"crossfade_seconds": seconds, "loudness": false}, 400, "from 0 to 12")
	}
	s.Manage("/settings show", "Crossfade: 12 s", "Even loudness: on")
}

func TestTheDashboardAndTheAPISayThatThePluginIsMissing(t *testing.T) {
	const lack = "need Segue's plugin, which my audio server lacks. The host can restart segue up"
	s, p := startInBrowserWith(t, withPlugins())
	s.key.refused("PATCH /settings", object{"crossfade_seconds": 3, "fair": true}, 501, lack)
	s.key.refused("PATCH /settings", object{"loudness": true}, 501, lack)
	s.key.ok("PATCH /settings", object{"crossfade_seconds": 0, "loudness": false}, "fair=false")

	p.signIn(s, s.Guild.Owner)
	p.click("Settings")
	p.shows(".lacking", lack)
	p.press("Crossfade", "3"+kb.Enter)
	p.shows(".toast.failure", lack)
	p.holds("Crossfade", "")
}
