package main

import (
	"fmt"
	"slices"
	"time"

	"segue/internal/cli/terminal"
	"segue/internal/process/cluster"
	"segue/internal/process/wait"
)

func nodesDrainCommand(needs settings) command {
	wait := timeFlag("wait", "the `TIME` to wait for the players to move; 0 returns at once", "1m")
	return command{
		name: "drain", usage: "move a node's players to the others, and keep new ones off it",
		about:    "Each track continues where it was. The node stays drained, across restarts, until nodes undrain.",
		examples: []string{"nodes drain --node lavalink-2:2333"},
		needs:    needs, store: storeWritten, flags: changing(nodeFlag(), wait), required: []string{"node"}, action: drain,
	}
}

func nodesUndrainCommand(needs settings) command {
	return command{
		name: "undrain", usage: "let a drained node take new players again",
		examples: []string{"nodes undrain --node lavalink-2:2333"},
		needs:    needs, store: storeWritten, flags: changing(nodeFlag()), required: []string{"node"}, action: undrain,
	}
}

func drain(c *call) error {
	node, err := c.node()
	if err != nil {
		return err
	}
	name := node.Name()
	views, err := c.viewNodes(c.config.Nodes)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(views, func(other nodeView) bool { return other.Name != name && other.Up && !other.Draining }) {
		return fmt.Errorf("no other node in LAVALINK_URL is up and undrained, so the players of %s have nowhere to go", name)
	}
	placed, err := c.placedGuilds()
	if err != nil {
		return err
	}
	count, verb := len(placed[name]), "moving"
	if err := c.setDraining(name, true); err != nil {
		return err
	}
	if limit := c.duration("wait"); limit > 0 && !c.dryRun() {
		if err := c.awaitEmpty(name, limit); err != nil {
			return err
		}
		verb = "moved"
	}
	return c.show(map[string]any{"node": name, "draining": true, "players": count, "dry_run": c.dryRun()},
		page{above: sentence("Drained %s: %s %s away.", name, verb, terminal.Count(count, "player"))})
}

func (c *call) awaitEmpty(node string, limit time.Duration) error {
	step, done := c.progress("Moving players", terminal.Unknown)
	defer done()
	deadline := time.Now().Add(limit)
	for {
		placed, err := c.placedGuilds()
		if err != nil || len(placed[node]) == 0 {
			return err
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("%s is draining, but still has %s after %v: see segue nodes players", node, terminal.Count(len(placed[node]), "player"), limit)
		}
		if err := wait.For(c.ctx, 250*time.Millisecond); err != nil {
			return err
		}
		step()
	}
}

func undrain(c *call) error {
	draining, err := cluster.Draining(c.ctx, c.admin.Store)
	if err != nil {
		return err
	}
	name := c.cli.String("node")
	if !slices.Contains(draining, name) { // one that is draining need not be in LAVALINK_URL any more
		node, err := c.node()
		if err != nil {
			return err
		}
		name = node.Name()
	}
	if err := c.setDraining(name, false); err != nil {
		return err
	}
	return c.show(map[string]any{"node": name, "draining": false, "dry_run": c.dryRun()}, page{above: sentence("%s takes new players.", name)})
}

func (c *call) setDraining(node string, draining bool) error {
	if c.dryRun() {
		return nil
	}
	return cluster.SetDraining(c.ctx, c.admin.Store, node, draining)
}
