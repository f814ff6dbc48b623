package lavalink

import (
	"context"
	"fmt"
	"slices"
)

// Info describes a node's build and what it has enabled.
type Info struct {
	Version    Version  `json:"version"`
	BuildTime  int64    `json:"buildTime"`
	JVM        string   `json:"jvm"`
	Lavaplayer string   `json:"lavaplayer"`
	Sources    []string `json:"sourceManagers"`
	Filters    []string `json:"filters"`
	Plugins    []Plugin `json:"plugins"`
}

// Version is a node's version.
type Version struct {
	Semver string `json:"semver"`
	Major  int    `json:"major"`
	Minor  int    `json:"minor"`
	Patch  int    `json:"patch"`
}

// TooOld reports whether the node is known to predate 4.2, the first release
// with the voice encryption that Discord demands. Snapshots report 0.0.0.
func (v Version) TooOld() bool { return v.Major > 0 && v.Major < 4 || v.Major == 4 && v.Minor < 2 }

// Plugin is one of a node's plugins.
type Plugin struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

// predatesOggFix reports whether the node has a Lavaplayer before 2.2.7, which mends the position after a seek in an Ogg file.
func (i *Info) predatesOggFix() bool {
	release := make([]int, 3)
	_, err := fmt.Sscanf(i.Lavaplayer, "%d.%d.%d", &release[0], &release[1], &release[2])
	return err == nil && slices.Compare(release, []int{2, 2, 7}) < 0
}

// HasPlugin reports whether the node runs a plugin.
func (i *Info) HasPlugin(name string) bool { return i.plugin(name).Name != "" }

// PluginVersion returns the version of a plugin, which is empty if the node does not run it.
func (i *Info) PluginVersion(name string) string { return i.plugin(name).Version }

func (i *Info) plugin(name string) Plugin {
	for _, plugin := range i.Plugins {
		if plugin.Name == name {
			return plugin
		}
	}
	return Plugin{}
}

// Stats is a node's load.
type Stats struct {
	Players        int `json:"players"`
	PlayingPlayers int `json:"playingPlayers"`
	// Uptime is in milliseconds.
	Uptime int64 `json:"uptime"`
	Memory struct {
		Free       int64 `json:"free"`
		Used       int64 `json:"used"`
		Allocated  int64 `json:"allocated"`
		Reservable int64 `json:"reservable"`
	} `json:"memory"`
	CPU struct {
		Cores        int     `json:"cores"`
		SystemLoad   float64 `json:"systemLoad"`
		LavalinkLoad float64 `json:"lavalinkLoad"`
	} `json:"cpu"`
	// Frames comes only over the socket, once a player has played a whole minute.
	Frames *FrameStats `json:"frameStats"`
}

// FrameStats averages a session's players over a minute, of 3,000 frames.
type FrameStats struct {
	Sent    int `json:"sent"`
	Nulled  int `json:"nulled"`
	Deficit int `json:"deficit"`
}

// Info returns the node's build and what it has enabled.
func (c *Client) Info(ctx context.Context) (Info, error) { return get[Info](ctx, c, "/v4/info") }

// Version returns the node's version. It is the one route that v3 has too.
func (c *Client) Version(ctx context.Context) (string, error) { return get[string](ctx, c, "/version") }

// Stats returns the node's load.
func (c *Client) Stats(ctx context.Context) (Stats, error) { return get[Stats](ctx, c, "/v4/stats") }
