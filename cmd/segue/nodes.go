package main

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"segue/internal/cluster"
	"segue/internal/doctor"
	"segue/internal/lavalink"
	"segue/internal/terminal"
)

func nodesCommand() command {
	needs := slices.Concat(storeSettings, nodeSettings)
	return command{
		name: "nodes", usage: "show each Lavalink node's version, plugins, load and frame statistics",
		about: "FRAMES is sent/nulled/missing for an average player in a minute, of 3,000. Only a running bot\n" +
			"receives them, once a player has played that long.",
		examples: []string{"nodes", "nodes drain --node lavalink-2:2333"},
		needs:    needs, flags: listing(nodeFlag()), action: listNodes,
		subcommands: []command{nodesPlayersCommand(needs), nodesDrainCommand(needs), nodesUndrainCommand(needs)},
	}
}

type nodeView struct {
	Name     string          `json:"name"`
	Up       bool            `json:"up"`
	Draining bool            `json:"draining"`
	Error    string          `json:"error,omitempty"`
	Info     *lavalink.Info  `json:"info"`
	Stats    *lavalink.Stats `json:"stats"`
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
		if !view.Up {
			shown.below = append(shown.below, fmt.Sprintf("%s is down: %s", view.Name, view.Error))
		} else if plugins := view.Info.Plugins; len(plugins) > 0 {
			shown.below = append(shown.below, fmt.Sprintf("%s has %s", view.Name, doctor.Plugins(plugins)))
		}
	}
	return c.show(views, shown)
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
			stats.Frames = worstFrames(bots, view.Name)
			view.Up, view.Info, view.Stats = true, &info, &stats
		})
	}
	asking.Wait()
	return views, c.ctx.Err()
}

// worstFrames picks among the bots' sessions, which a node measures apart.
func worstFrames(bots []cluster.Claim, node string) (worst *lavalink.FrameStats) {
	for _, bot := range bots {
		if frames := bot.Nodes[node].Frames; frames != nil && (worst == nil || frames.Sent < worst.Sent) {
			worst = frames
		}
	}
	return worst
}

func (n *nodeView) row() []any {
	status := "up"
	if !n.Up {
		status = "down"
	}
	if n.Draining {
		status += ", draining"
	}
	if !n.Up {
		return []any{n.Name, status}
	}
	stats, frames := n.Stats, "-"
	if stats.Frames != nil {
		frames = fmt.Sprintf("%d/%d/%d", stats.Frames.Sent, stats.Frames.Nulled, stats.Frames.Deficit)
	}
	return []any{
		n.Name, status, n.Info.Version.Semver, stats.Players, stats.PlayingPlayers, fmt.Sprintf("%.0f%%", 100*stats.CPU.SystemLoad),
		humanize.IBytes(uint64(stats.Memory.Used)) + " of " + humanize.IBytes(uint64(stats.Memory.Reservable)),
		terminal.Duration(time.Duration(stats.Uptime) * time.Millisecond), frames,
	}
}
