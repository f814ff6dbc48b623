// Package realnode_test plays audio files through the built binary and a real
// Lavalink, into the simulated Discord's voice server, and judges the decoded sound.
package realnode_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"
	"testing"

	"segue/internal/rig"
	"segue/internal/sim/realnode"
	"segue/internal/sim/tone"
)

var sharedNodes []*realnode.Node

func TestMain(m *testing.M) {
	rig.Main(m)
	for _, node := range sharedNodes {
		node.Close()
	}
}

// A node takes seconds to start, so the tests that do it no harm share one.
// It has Lavalink's own defaults.
var startStockNode = sync.OnceValues(func() (*realnode.Node, error) {
	node, err := realnode.Start(context.Background(), realnode.Options{Jar: os.Getenv(realnode.JarVariable)})
	if err == nil {
		sharedNodes = append(sharedNodes, node)
	}
	return node, err
})

func stockNode(t *testing.T) *realnode.Node {
	t.Helper()
	realnode.Jar(t)
	node, err := startStockNode()
	if err != nil {
		t.Fatal(err)
	}
	return node
}

// start runs a bot on the shared node, in parallel with other tests.
func start(t *testing.T) (*rig.Rig, *rig.Audience) {
	t.Helper()
	t.Parallel()
	r := rig.Start(t, rig.OnRealNodes(stockNode(t)))
	return r, r.Listen()
}

// heardExactly expects these passages and no others, each such as "3:0-14".
func heardExactly(t *testing.T, heard []tone.Passage, want ...string) {
	t.Helper()
	if !slices.EqualFunc(heard, want, func(p tone.Passage, text string) bool { return fmt.Sprint(p) == text }) {
		t.Fatalf("the guild heard %v, not %v", heard, want)
	}
}
