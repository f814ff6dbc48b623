// Package realnode_test plays audio files through the built binary and a real
// Lavalink, into the simulated Discord's voice server, and judges the decoded sound.
package realnode_test

import (
	"context"
	"os"
	"sync"
	"testing"

	"segue/deploy"
	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

var sharedNodes sync.Map

func TestMain(m *testing.M) {
	rig.Main(m)
	for node := range sharedNodes.Range {
		node.(*realnode.Node).Close()
	}
}

// A node takes seconds to start, so the tests that do it no harm share these.
var (
	// stockNode has Lavalink's own defaults.
	stockNode = shared(realnode.Options{})
	// segueNode is as segue up runs it: with Segue's plugin and settings.
	segueNode = shared(realnode.Options{Plugin: true, Settings: []byte(deploy.ApplicationYML)})
)

func shared(options realnode.Options) func(*testing.T) *realnode.Node {
	start := sync.OnceValues(func() (*realnode.Node, error) {
		options.Jar = os.Getenv(realnode.JarVariable)
		node, err := realnode.Start(context.Background(), options)
		if err == nil {
			sharedNodes.Store(node, nil)
		}
		return node, err
	})
	return func(t *testing.T) *realnode.Node {
		t.Helper()
		realnode.Jar(t)
		node, err := start()
		if err != nil {
			t.Fatal(err)
		}
		return node
	}
}

// anyNode is for a test that must pass on either kind. SEGUE_TEST_PLUGIN chooses the one with the plugin.
func anyNode(t *testing.T) *realnode.Node {
	t.Helper()
	if os.Getenv("SEGUE_TEST_PLUGIN") != "" {
		return segueNode(t)
	}
	return stockNode(t)
}

// start runs a bot on [anyNode], in parallel with other tests.
func start(t *testing.T) (*rig.Rig, *rig.Audience) {
	t.Helper()
	return startOn(t, anyNode)
}

func startOn(t *testing.T, node func(*testing.T) *realnode.Node) (*rig.Rig, *rig.Audience) {
	t.Helper()
	t.Parallel()
	r := rig.Start(t, rig.OnRealNodes(node(t)))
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
