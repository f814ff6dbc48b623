package main

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"segue/internal/lavalink"
	"segue/internal/terminal"
)

const plannerOff = "%s has its route planner off: lavalink.server.ratelimit in application.yml turns it on"

func routePlannerCommand() command {
	return command{
		name: "routeplanner", usage: "look after a node's rotation of outgoing addresses",
		examples: []string{"routeplanner status"},
		subcommands: []command{{
			name: "status", usage: "show the planner, and the addresses that it avoids",
			examples: []string{"routeplanner status --node lavalink-2:2333"},
			needs:    nodeSettings, flags: listing(nodeFlag()), action: showPlanners,
		}, {
			name: "free", usage: "let the planner use failing addresses again",
			examples: []string{"routeplanner free --address 2001:db8::1", "routeplanner free --all"},
			needs:    nodeSettings, required: []string{"address|all"}, action: freeAddresses,
			flags: changing(nodeFlag(), textFlag("address", "the `IP` address to free"), switchFlag("all", "free every address")),
		}},
	}
}

type plannerView struct {
	Node    string `json:"node"`
	Enabled bool   `json:"enabled"`
	*lavalink.RoutePlanner
}

func showPlanners(c *call) error {
	nodes, err := c.nodes()
	if err != nil {
		return err
	}
	var views []plannerView
	shown := page{table: terminal.NewTable("NODE", "FAILING ADDRESS", "SINCE")}
	for _, node := range nodes {
		planner, err := lavalink.NewClient(node).RoutePlanner(c.ctx)
		if err != nil {
			return err
		}
		if views = append(views, plannerView{node.Name(), planner != nil, planner}); planner == nil {
			shown.above = append(shown.above, fmt.Sprintf(plannerOff+".", node.Name()))
			continue
		}
		details := &planner.Details
		shown.above = append(shown.above, fmt.Sprintf("%s: %s over %s addresses (%s), now at %s, with %d failing",
			node.Name(), planner.Class, details.IPBlock.Size, details.IPBlock.Type,
			cmp.Or(bareAddress(details.CurrentAddress), details.CurrentAddressIndex, "any"), len(details.FailingAddresses)))
		for _, failing := range details.FailingAddresses {
			shown.table.Add(node.Name(), bareAddress(failing.Address), terminal.Ago(time.UnixMilli(failing.Timestamp)))
		}
	}
	return c.show(views, shown)
}

// bareAddress drops the host name, mostly empty, that Java writes before a slash.
func bareAddress(address string) string { return address[strings.LastIndex(address, "/")+1:] }

func freeAddresses(c *call) error {
	all := c.cli.Bool("all")
	wanted, err := netip.ParseAddr(bareAddress(c.cli.String("address")))
	if err != nil && !all {
		return misuse(c.cli, "--address takes an IP address, and not %q", c.cli.String("address"))
	}
	node, err := c.node()
	if err != nil {
		return err
	}
	failing, err := c.failingAddresses(node)
	if err != nil {
		return err
	}
	if !all {
		failing = slices.DeleteFunc(failing, func(address string) bool {
			parsed, _ := netip.ParseAddr(address) // an IPv6 address has many spellings
			return parsed != wanted
		})
	}
	switch {
	case !all && len(failing) == 0:
		err = fmt.Errorf("%s is not among the failing addresses of %s", wanted, node.Name())
	case c.dryRun():
	case all:
		err = node.FreeAllAddresses(c.ctx)
	default:
		err = node.FreeAddress(c.ctx, failing[0])
	}
	if err != nil {
		return err
	}
	return c.show(map[string]any{"node": node.Name(), "freed": listOf(failing), "dry_run": c.dryRun()},
		page{above: sentence("%s: freed %s.", node.Name(), cmp.Or(strings.Join(failing, ", "), "nothing, since no address was failing"))})
}

func (c *call) failingAddresses(node *lavalink.Client) (addresses []string, _ error) {
	planner, err := node.RoutePlanner(c.ctx)
	if err != nil {
		return nil, err
	}
	if planner == nil {
		return nil, fmt.Errorf(plannerOff, node.Name())
	}
	for _, failing := range planner.Details.FailingAddresses {
		addresses = append(addresses, bareAddress(failing.Address))
	}
	return addresses, nil
}
