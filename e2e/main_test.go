// Package e2e_test runs the built binary against the simulators and a real store.
package e2e_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func TestMain(m *testing.M) { rig.Main(m) }

// start runs the test in parallel, on a bot with the default settings.
func start(t *testing.T) *rig.Rig { return startWith(t, rig.Options{}) }

func startWith(t *testing.T, options rig.Options) *rig.Rig {
	t.Helper()
	t.Parallel()
	return rig.Start(t, options)
}

func withNodes(nodes ...nodesim.Options) rig.Options {
	return rig.Options{Sim: sim.Options{Nodes: nodes}}
}

func twoNodes() rig.Options { return withNodes(nodesim.Options{}, nodesim.Options{}) }

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

// loads counts the node's loads whose identifier holds some text.
func loads(r *rig.Rig, text string) int {
	return len(slices.DeleteFunc(r.Nodes[0].Loads(), func(identifier string) bool { return !strings.Contains(identifier, text) }))
}

// notices returns the text of what the bot has posted apart from its panel.
func notices(r *rig.Rig) (posted []string) {
	for _, message := range r.Guild.Text.Posts() {
		if len(message.Embeds) == 0 {
			posted = append(posted, message.Content)
		}
	}
	return posted
}
