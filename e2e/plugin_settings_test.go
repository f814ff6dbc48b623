package e2e_test

import (
	"strings"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
)

const needsThePlugin = "Gapless playback, crossfade and even loudness need Segue's plugin"

func nodeWithPluginVersion(version string) nodesim.Options {
	return nodesim.Options{Plugins: []string{nodesim.SeguePlugin}, PluginVersions: map[string]string{nodesim.SeguePlugin: version}}
}

func lacksNothing(t *testing.T, reply discordsim.Reply) {
	t.Helper()
	if strings.Contains(reply.Text(), needsThePlugin) {
		t.Errorf("the plugin is said to be missing: %s", reply.Text())
	}
}

func TestCrossfadeAndLoudnessAreSavedAndBackedUp(t *testing.T) {
	r := startWith(t, withNodes(nodeWithPluginVersion("1.7.3")))
	lacksNothing(t, r.Manage("/settings show", "Crossfade: off", "Even loudness: off"))
	r.Manage("/settings crossfade 12", "Crossfade: 12 s")
	lacksNothing(t, r.Manage("/settings loudness true", "Crossfade: 12 s", "Even loudness: on"))
	testkit.Must(r.Command("backup", "--output", "saved").Output())

	r.Manage("/settings crossfade 0")
	r.Manage("/settings loudness false", "Crossfade: off", "Even loudness: off")
	testkit.Must(r.Command("restore", "--file", "saved", "--yes").Output())
	settings := r.Stored().Settings
	equal(t, []any{settings.CrossfadeSeconds, settings.Loudness}, []any{12, true})
}

func TestSettingsSayWhatANodeLacksOfThePlugin(t *testing.T) {
	t.Parallel()
	for name, node := range map[string]struct {
		options nodesim.Options
		lack    string
	}{
		"stock":           {nodesim.Options{Plugins: []string{}}, ", which my audio server lacks."},
		"another version": {nodeWithPluginVersion("2.0.1"), " in version 1, and my audio server has 2.0.1."},
	} {
		t.Run(name, func(t *testing.T) {
			r := startWith(t, withNodes(node.options))
			r.Refused(r.Guild.Owner.Type("/settings crossfade 3"), needsThePlugin+node.lack)
			r.Refused(r.Guild.Owner.Type("/settings loudness true"), "The host can restart segue up")
			for _, line := range []string{"/settings show", "/settings crossfade 0", "/settings loudness false", "/settings fair true"} {
				r.Manage(line, needsThePlugin+node.lack, "Crossfade: off", "Even loudness: off")
			}
		})
	}
}

func TestAmongMixedNodesTheGuildsOwnDecides(t *testing.T) {
	r := startWith(t, withNodes(nodeWithPluginVersion("1.0.0"), nodesim.Options{Plugins: []string{}}))
	r.Until("both nodes are up", func() bool { return r.Bot.Metric("segue_node_up") == 2 })
	r.Manage("/settings crossfade 4", "Crossfade: 4 s", "which one of my audio servers lacks")

	r.Nodes[1].SetLoad(nodesim.Load{Players: 100})
	r.Queue("A")
	equal(t, r.Hears("A").Node.Name, "node1")
	lacksNothing(t, r.Manage("/settings crossfade 5", "Crossfade: 5 s"))

	testkit.Must(r.Command("nodes", "drain", "--node", r.Nodes[0].URL).Output())
	r.Sounds("the stock node", func(sound nodesim.Sound) bool { return sound.Node.Name == "node2" })
	testkit.Must(r.Command("nodes", "undrain", "--node", r.Nodes[0].URL).Output())
	r.Refused(r.Guild.Owner.Type("/settings loudness true"), "which my audio server lacks")
	r.Manage("/settings fair true", "Crossfade: 5 s", "which my audio server lacks")
	r.Manage("/settings crossfade 0", "Crossfade: off")
}
