package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
)

type plannerView struct {
	Node    string `json:"node"`
	Enabled bool   `json:"enabled"`
	Error   string `json:"error,omitempty"`

	Class     string `json:"class,omitempty"`
	BlockType string `json:"block_type,omitempty"`
	// BlockSize and the indexes are strings, because they can exceed 64 bits.
	BlockSize      string        `json:"block_size,omitempty"`
	BlockIndex     string        `json:"block_index,omitempty"`
	AddressIndex   string        `json:"address_index,omitempty"`
	RotateIndex    string        `json:"rotate_index,omitempty"`
	CurrentAddress string        `json:"current_address,omitempty"`
	Failing        []failingView `json:"failing"`
}

type failingView struct {
	Address  string    `json:"address"`
	FailedAt time.Time `json:"failed_at"`
}

func viewPlanner(node string, planner *lavalink.RoutePlanner) plannerView {
	view := plannerView{Node: node, Enabled: planner != nil, Failing: []failingView{}}
	if planner == nil {
		return view
	}
	details := &planner.Details
	view.Class, view.BlockType, view.BlockSize = planner.Class, details.IPBlock.Type, details.IPBlock.Size
	view.BlockIndex, view.RotateIndex = details.BlockIndex, details.RotateIndex
	view.AddressIndex, view.CurrentAddress = cmp.Or(details.CurrentAddressIndex, details.IPIndex), bareAddress(details.CurrentAddress)
	for _, failing := range details.FailingAddresses {
		view.Failing = append(view.Failing, failingView{bareAddress(failing.Address), moment(time.UnixMilli(failing.Timestamp))})
	}
	return view
}

func (p *plannerView) summary() string {
	switch {
	case p.Error != "":
		return fmt.Sprintf("%s is down: %s", p.Node, p.Error)
	case !p.Enabled:
		return fmt.Sprintf(plannerOff+".", p.Node)
	case p.BlockSize == "":
		return fmt.Sprintf("%s has a route planner that has not been used yet.", p.Node)
	}
	return fmt.Sprintf("%s: %s over %s addresses (%s), now at %s, with %d failing",
		p.Node, p.Class, p.BlockSize, p.BlockType, cmp.Or(p.CurrentAddress, p.AddressIndex, "any"), len(p.Failing))
}

func showPlanners(c *call) error {
	nodes, err := c.nodes()
	if err != nil {
		return err
	}
	var views []plannerView
	var failure error
	shown := page{table: terminal.NewTable("NODE", "FAILING ADDRESS", "SINCE")}
	for _, node := range nodes {
		planner, err := lavalink.NewClient(node).RoutePlanner(c.ctx)
		view := viewPlanner(node.Name(), planner)
		if err != nil {
			view.Error, failure = err.Error(), err
		}
		views, shown.above = append(views, view), append(shown.above, view.summary())
		for _, failing := range view.Failing {
			shown.table.Add(view.Node, failing.Address, terminal.Ago(failing.FailedAt))
		}
	}
	if c.ctx.Err() != nil || !slices.ContainsFunc(views, func(view plannerView) bool { return view.Error == "" }) {
		return cmp.Or(c.ctx.Err(), failure)
	}
	return c.show(views, shown)
}
