package e2e_test

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

const privateLink = "That link leads into a private network"

func guardRules(node *nodesim.Node) []nodesim.GuardRules {
	return slices.Collect(maps.Values(node.GuardRules()))
}

func TestOnlyANodeWithThePluginIsToldWhatLinksMayReach(t *testing.T) {
	newer := nodesim.Options{Plugins: gapless.Plugins, PluginVersions: map[string]string{nodesim.SeguePlugin: "2.0.0"}}
	options := rig.WithLibraries(rig.MusicFolder(t))
	options.Sim.Nodes = []nodesim.Options{gapless, newer, {}}
	options.Env = append(options.Env, "SEGUE_ALLOW_HOSTS=NAS.lan,10.0.0.0/24")
	r := startWith(t, options)
	want := []nodesim.GuardRules{{
		AllowHosts: []string{"nas.lan", "10.0.0.0/24"}, MediaHost: strings.TrimPrefix(r.Bot.URL, "http://"), MediaPath: "/media/",
		Life: 6 * time.Minute,
	}}
	r.Until("every node is connected", func() bool { return strings.Count(r.Bot.Log(), "connected to a node") == 3 })
	equal(t, guardRules(r.Nodes[0]), want)
	equal(t, guardRules(r.Nodes[1]), nil)

	r.Nodes[0].Kill()
	r.Nodes[0].Restart()
	r.Until("the node is connected again", func() bool { return strings.Count(r.Bot.Log(), "connected to a node") == 4 })
	equal(t, guardRules(r.Nodes[0]), want)
}

func TestARestartReplacesWhatANodeWasTold(t *testing.T) {
	options := withNodes(gapless)
	options.Env = []string{"SEGUE_ALLOW_HOSTS=nas.lan"}
	r := startWith(t, options)
	r.Queue("A")
	r.Bot.Stop()
	r.Start("SEGUE_ALLOW_HOSTS=")
	equal(t, guardRules(r.Nodes[0]), []nodesim.GuardRules{{Life: 6 * time.Minute}})
}

func TestANodeWhoseGuardIsBrokenStillPlays(t *testing.T) {
	t.Parallel()
	r := rig.New(t, withNodes(gapless))
	r.Nodes[0].FailRequests("guard", http.StatusInternalServerError, 1)
	r.Start().Logs("did not take the rules for links")
	r.Queue("A")
	equal(t, r.Nodes[0].Counters().Sessions, 1)
}

func TestATrackThatTheNodesGuardRefusesIsSkippedAndNotSoughtAgain(t *testing.T) {
	r := startWith(t, withNodes(gapless))
	tracks := r.Queue("A", "B", "C")
	r.Catalogue.Break(tracks[1], nodesim.Fault{Kind: nodesim.FailsToLoad, Message: nodesim.PrivateAddress})
	before := r.Nodes[0].Counters().Loads
	r.Do("/skip")
	r.Hears("C")
	r.Posts("Skipped **B**", privateLink)
	equal(t, r.Nodes[0].Counters().Loads, before)

	r.Catalogue.Fail("https://soundcloud.com/a/b", nodesim.PrivateAddress)
	r.Refused(r.Ada.Type("/play https://soundcloud.com/a/b"), privateLink)
}
