package main

import (
	"fmt"
	"strings"

	"segue/internal/lavalink"
)

// nodes returns the node that --node names, or else all of them.
func (c *call) nodes() ([]lavalink.Address, error) {
	wanted := strings.TrimRight(c.cli.String("node"), "/")
	if wanted == "" {
		return c.config.Nodes, nil
	}
	for _, node := range c.config.Nodes {
		if wanted == node.Name() || wanted == node.URL {
			return []lavalink.Address{node}, nil
		}
	}
	// What was typed is not repeated: a node's URL can hold its password.
	return nil, fmt.Errorf("--node names no node in LAVALINK_URL, which has %s", nodeNames(c.config.Nodes))
}

// node returns the node that --node names, or else the only one.
func (c *call) node() (*lavalink.Client, error) {
	nodes, err := c.nodes()
	if err != nil {
		return nil, err
	}
	if len(nodes) > 1 {
		return nil, misuse(c.cli, "choose one of %s with --node", nodeNames(nodes))
	}
	return lavalink.NewClient(nodes[0]), nil
}

func nodeNames(nodes []lavalink.Address) string {
	names := make([]string, len(nodes))
	for i, node := range nodes {
		names[i] = node.Name()
	}
	return strings.Join(names, ", ")
}
