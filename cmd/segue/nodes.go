package main

import (
	"errors"
	"slices"
	"sync"

	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/internal/process/cluster"
)

func nodesCommand() command {
	needs := slices.Concat(storeSettings, nodeSettings)
	return command{
		name: "nodes", usage: "show each Lavalink node's version, plugins, load and frame statistics",
		about: "FRAMES is sent/nulled/missing for an average player in a minute, of 3,000. Only a running bot\n" +
			"receives them, once a player has played that long. It exits with 1 if no listed node is up.",
		examples: []string{"nodes", "nodes drain --node lavalink-2:2333"},
		needs:    needs, store: storeRead, flags: listing(nodeFlag()), action: listNodes,
		subcommands: []command{nodesPlayersCommand(needs), nodesDrainCommand(needs), nodesUndrainCommand(needs)},
	}
}

func listNodes(c *call) error {
	addresses, err := c.nodes()
	if err != nil {
		return err
	}
	views, err := c.viewNodes(addresses)
	if err != nil {
		return err
	}
	shown := page{table: terminal.NewTable("NODE", "STATUS", "VERSION", ">PLAYERS", ">PLAYING", ">CPU", "MEMORY", "UPTIME", "FRAMES")}
	for _, view := range views {
		shown.table.Add(view.row()...)
		shown.below = append(shown.below, view.notes()...)
	}
	if err := c.show(views, shown); err != nil {
		return err
	}
	if slices.ContainsFunc(views, func(view nodeView) bool { return view.Up }) {
		return nil
	}
	return errors.New("no node is up")
}

// viewNodes asks all nodes at once, so that those which are down cost one timeout.
func (c *call) viewNodes(addresses []lavalink.Address) ([]nodeView, error) {
	draining, err := cluster.Draining(c.ctx, c.admin.Store)
	if err != nil {
		return nil, err
	}
	bots, _, err := c.admin.Bots(c.ctx)
	if err != nil {
		return nil, err
	}
	views := make([]nodeView, len(addresses))
	var asking sync.WaitGroup
	for i, address := range addresses {
		view := &views[i]
		view.Name, view.Draining = address.Name(), slices.Contains(draining, address.Name())
		asking.Go(func() {
			client := lavalink.NewClient(address)
			info, err := client.Info(c.ctx)
			var stats lavalink.Stats
			if err == nil {
				stats, err = client.Stats(c.ctx)
			}
			if err != nil {
				view.Error = err.Error()
				return
			}
			view.Up, view.nodeReport = true, reportNode(&info, &stats, worstFrames(bots, view.Name))
		})
	}
	asking.Wait()
	return views, c.ctx.Err()
}
