package main

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"segue/internal/lavalink"
)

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
