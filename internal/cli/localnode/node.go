// Package localnode runs the Lavalink node of segue up: it fetches what is
// missing, starts the node, and starts it again when it dies.
//
// The node does not depend on the process that started it. If that crashes the
// node plays on, and the next one to open the folder takes it over.
package localnode

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/lavalink"
	"segue/internal/process/config"
)

// Options configure a node.
type Options struct {
	// Folder holds all that belongs to the node. It is an absolute path.
	Folder   string
	Versions deploy.Versions
	// Jar is a server to run in place of the pinned one.
	Jar string
	// Update moves the YouTube plugin to its newest version.
	Update bool
	// Client fetches files, and tells of the progress.
	Client *download.Client
	// Settings has the host's values for the placeholders in application.yml.
	Settings config.Source
	// Patience is how long a node that was working may go without answering. It defaults to a minute.
	Patience time.Duration
}

// Node is a Lavalink in this process's care. Its methods must not be called concurrently.
type Node struct {
	options Options
	lock    *flock.Flock
	state   state
	env     []string
	heap    string
	// command is nil until the node's files have been checked.
	command []string
	// process is nil while the node is down.
	process *process
}

// Open takes charge of a folder, which only one process can do at a time.
func Open(options Options) (*Node, error) {
	options.Patience = cmp.Or(options.Patience, time.Minute)
	n := &Node{options: options}
	if err := n.readSettings(); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(options.Folder, 0o700); err != nil {
		return nil, fmt.Errorf("%w: set SEGUE_DATA_DIR to a folder that Segue may write to", err)
	}
	n.lock = flock.New(n.path("lock"))
	locked, err := n.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("lock %s: %w", options.Folder, err)
	}
	if !locked {
		return nil, fmt.Errorf("another segue up is running in %s: stop it first, or give this one its own SEGUE_DATA_DIR", filepath.Dir(options.Folder))
	}
	n.state = loadState(options.Folder)
	return n, nil
}

// Close stops the node, and gives up the folder.
func (n *Node) Close() error {
	if n.process != nil {
		n.options.Client.Tell("Stopping Lavalink")
	}
	return cmp.Or(n.stop(), n.lock.Unlock())
}

// Address says how to reach the node. It can change only in [Node.Start].
func (n *Node) Address() lavalink.Address { return n.state.address() }

func (n *Node) path(name string) string { return filepath.Join(n.options.Folder, name) }

// Start returns once the node answers. It takes over one that is running, if
// that is as it should be, and then asks no site for anything.
func (n *Node) Start(ctx context.Context) error {
	n.process = findProcess(n.state.PID, marker(n.options.Folder))
	if n.process != nil && n.takeOver(ctx) {
		return nil
	}
	if err := cmp.Or(n.stop(), ctx.Err()); err != nil {
		return err
	}
	if err := n.prepare(ctx); err != nil {
		return err
	}
	err := n.startOnFreePort(ctx)
	if errors.Is(err, ErrPortTaken) { // another program took it while Java was starting
		err = n.startOnFreePort(ctx)
	}
	return err
}

func (n *Node) startOnFreePort(ctx context.Context) error {
	if err := n.choosePort(); err != nil {
		return err
	}
	n.options.Client.Tell("Starting Lavalink on %s, with its log in %s", n.Address().Name(), n.path(logFile))
	return n.launch(ctx)
}

func (n *Node) takeOver(ctx context.Context) bool {
	if n.options.Update || n.state.Settings != n.fingerprint() {
		n.options.Client.Tell("Stopping the Lavalink that was left running, to start it with new settings or plugins")
		return false
	}
	if err := n.awaitReady(ctx, n.options.Patience); err != nil {
		if ctx.Err() == nil {
			n.options.Client.Tell("Replacing the Lavalink that was left running: %v", err)
		}
		return false
	}
	n.options.Client.Tell("Took over the Lavalink that was left running on %s", n.Address().Name())
	return true
}

func (n *Node) stop() error {
	if n.process == nil {
		return nil
	}
	if err := n.process.stop(); err != nil {
		return fmt.Errorf("stop Lavalink: %w", err)
	}
	n.process, n.state.PID = nil, 0
	return nil
}
