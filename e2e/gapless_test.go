package e2e_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

// gapless is a node with Segue's plugin.
var gapless = nodesim.Options{Plugins: []string{nodesim.SeguePlugin}}

// planned waits until the node knows of so many tracks after the one that is heard, and returns its plan.
func planned(r *rig.Rig, title string, count int) (plan *nodesim.Plan) {
	r.T.Helper()
	r.Until("the node has a plan for "+title, func() bool {
		plays := r.Plays(r.Guild.ID)
		if len(plays) == 0 || plays[len(plays)-1].Title != title {
			return false
		}
		plan = plays[len(plays)-1].Plan
		return plan != nil && len(plan.Next) == count
	})
	return plan
}

// queueShort queues tracks of which a plan holds several. They are still too long to run out during a test.
func queueShort(r *rig.Rig, titles ...string) {
	r.T.Helper()
	for _, title := range titles {
		r.Do("/play "+r.Catalogue.Song(title, 2*time.Minute).URI, title)
	}
}

func TestTheNodeChangesTracksUnasked(t *testing.T) {
	r := startWith(t, withNodes(gapless))
	r.Queue("A", "B", "C")
	planned(r, "A", 1)
	r.Next("B")
	r.Posts("Now playing\nB")
	planned(r, "B", 1)
	r.Next("C")
	r.Holds("C")
	equal(t, r.Nodes[0].Counters().PlayRequests, 1)

	r.Finish(r.Guild.ID)
	r.Holds()
	r.HasHeard("A", "B", "C")
	r.Do("/history", "A", "B", "C")
}

func TestTheNodePlaysOnWhileTheBotIsDown(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		options.Sim.Nodes = []nodesim.Options{gapless}
		r := rig.Start(t, options)
		queueShort(r, "A", "B", "C", "D", "E")
		planned(r, "A", 3)
		r.Bot.Kill()
		r.Next("B")
		r.Next("C")
		r.Advance(r.Guild.ID, time.Minute)

		r.Start()
		r.Holds("C", "D", "E")
		r.Until("the position is stored", func() bool { return r.Stored().Player.Current.Position >= 60_000 })
		planned(r, "C", 2)
		r.Next("D")
		r.Holds("D", "E")
		r.HasHeard("A", "B", "C", "D")
		r.Do("/history", "A", "B", "C")
	})
}

func TestAnEditThatTheNodeNeverHeardOfLosesNothing(t *testing.T) {
	r := startWith(t, withNodes(gapless))
	queueShort(r, "A", "B", "C", "X")
	planned(r, "A", 3)
	r.Bot.Kill()
	if output, err := r.Command("queue", "move", "--guild", r.Guild.ID, "--from", "3", "--to", "1").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	r.Next("B")
	r.Next("C")
	r.Advance(r.Guild.ID, time.Minute)

	r.Start()
	r.Holds("C", "X")
	planned(r, "C", 1)
	r.Next("X")
	r.HasHeard("A", "B", "C", "X")
}

func TestFailoverBetweenAStockNodeAndOneWithThePlugin(t *testing.T) {
	r := startWith(t, withNodes(gapless, nodesim.Options{}))
	r.Manage("/settings crossfade 4")
	r.Queue("A", "B", "C")
	for _, rest := range [][]string{{"B", "C"}, {"C"}} {
		before := r.Sounds("something", func(nodesim.Sound) bool { return true })
		before.Node.Kill()
		after := r.Sounds("another node", func(sound nodesim.Sound) bool { return sound.Node != before.Node })
		equal(t, after.Title, before.Title)
		r.Next(rest[0])
		r.Holds(rest...)
		before.Node.Restart()
	}
	equal(t, slices.Compact(r.HeardTitles(r.Guild.ID)), []string{"A", "B", "C"})
}

func TestAPluginOfAnotherVersionGetsNoPlan(t *testing.T) {
	other := gapless
	other.PluginVersions = map[string]string{nodesim.SeguePlugin: "2.0.0"}
	r := startWith(t, withNodes(other))
	r.Queue("A", "B")
	if echoed := string(r.Next("B").UserData); strings.Contains(echoed, "segue") {
		t.Fatalf("the node was sent %s", echoed)
	}
	equal(t, r.Nodes[0].Counters().PlayRequests, 2)
}

func TestTracksCrossfadeButNotWithinAnAlbum(t *testing.T) {
	options := rig.WithLibraries(rig.MusicFolder(t))
	options.Sim.Nodes = []nodesim.Options{gapless}
	r := startWith(t, options)
	r.Scanned()
	r.Manage("/settings crossfade 5")
	r.Queue("A")
	r.Do("/library album Sticky Tape Sessions")
	equal(t, planned(r, "A", 1).Next[0].Crossfade, 5000)

	r.Advance(r.Guild.ID, 10*time.Minute-5*time.Second)
	equal(t, planned(r, laundry, 1).Next[0].Crossfade, 0)
	r.Until("the queue has advanced", func() bool { return len(r.Stored().History) == 1 })
	r.Hears(laundry)
	r.HasHeard("A", laundry)
}
