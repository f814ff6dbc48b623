package lavalink

import (
	"context"
	"net/http"
	"strings"
)

const rotatingPlanner = "RotatingIpRoutePlanner"

// RoutePlanner is the state of a node's rotation of outgoing addresses.
type RoutePlanner struct {
	Class   string `json:"class"`
	Details struct {
		IPBlock struct {
			Type string `json:"type"`
			Size string `json:"size"`
		} `json:"ipBlock"`
		FailingAddresses []FailingAddress `json:"failingAddresses"`
		// Which of these are set depends on the class.
		RotateIndex         string `json:"rotateIndex,omitempty"`
		IPIndex             string `json:"ipIndex,omitempty"`
		CurrentAddress      string `json:"currentAddress,omitempty"`
		CurrentAddressIndex string `json:"currentAddressIndex,omitempty"`
		BlockIndex          string `json:"blockIndex,omitempty"`
	} `json:"details"`
}

// FailingAddress is an address that the planner no longer uses.
type FailingAddress struct {
	Address string `json:"failingAddress"`
	// Timestamp is in Unix milliseconds.
	Timestamp int64 `json:"failingTimestamp"`
}

// RoutePlanner returns the planner's state, or nil if the node has it off. One
// that has yet to be used may have no details.
func (c *Client) RoutePlanner(ctx context.Context) (*RoutePlanner, error) {
	planner, err := get[*RoutePlanner](ctx, c, "/v4/routeplanner/status")
	// A rotating planner fails to describe itself until it has picked an address.
	if StatusOf(err) == http.StatusInternalServerError && strings.Contains(err.Error(), rotatingPlanner+".getCurrentAddress()") {
		return &RoutePlanner{Class: rotatingPlanner}, nil
	}
	if err != nil || planner == nil || planner.Class == "" {
		return nil, err
	}
	return planner, nil
}

// FreeAddress lets the planner use an address again. It fails with status 500
// if the planner is off.
func (c *Client) FreeAddress(ctx context.Context, address string) error {
	body := map[string]string{"address": address}
	return c.do(ctx, call{method: http.MethodPost, path: "/v4/routeplanner/free/address", body: body})
}

// FreeAllAddresses is [Client.FreeAddress] for every failing address.
func (c *Client) FreeAllAddresses(ctx context.Context) error {
	return c.do(ctx, call{method: http.MethodPost, path: "/v4/routeplanner/free/all"})
}
