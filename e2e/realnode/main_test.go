// Package realnode_test plays audio files through the built binary and a real
// Lavalink, into the simulated Discord's voice server, and judges the decoded sound.
package realnode_test

import (
	"context"
	"os"
	"sync"
	"testing"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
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

// midway leaves a minute-long track audible from its thirtieth second.
func midway(a *rig.Audience, format tone.Format) *tone.File {
	a.T.Helper()
	file := a.Tone(1, 60, format)
	a.Play(file)
	a.Reaches(file, 0)
	a.Do("/seek 0:30")
	a.Reaches(file, 31)
	return file
}
