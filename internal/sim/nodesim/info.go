package nodesim

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"time"

	"segue/internal/sim/internal/hub"
)

const framesPerMinute = 3000

var pluginVersions = map[string]string{
	"youtube-plugin": "1.18.2", "lavasrc-plugin": "4.8.3", LyricsPlugin: "1.1.0", SponsorBlockPlugin: "3.0.1",
}

// Load is what a node's stats claim beyond its own players.
type Load struct {
	// Players are added to both player counts, as if another bot had them.
	Players int
	// CPU is the system load, from 0 to 1.
	CPU float64
	// Nulled and Deficit are frames per minute; frameStats is null while both are zero.
	Nulled, Deficit int
}

// SetLoad changes the node's stats and sends them to every session at once.
func (n *Node) SetLoad(load Load) {
	n.hub.Update(func() {
		n.load = load
		for _, s := range n.sessions {
			s.sendJSON(n.statsMessage())
		}
	})
}

func (n *Node) stats() hub.Object {
	players, playing := n.load.Players, n.load.Players
	for _, s := range n.sessions {
		if s.parked() {
			continue
		}
		players += len(s.players)
		for _, p := range s.players {
			if p.play != nil && !p.paused {
				playing++
			}
		}
	}
	return hub.Object{
		"players":        players,
		"playingPlayers": playing,
		"uptime":         time.Since(n.started).Milliseconds(),
		"memory":         hub.Object{"free": 128 << 20, "used": 128 << 20, "allocated": 256 << 20, "reservable": 1 << 30},
		"cpu":            hub.Object{"cores": 4, "systemLoad": n.load.CPU, "lavalinkLoad": n.load.CPU / 2},
	}
}

func (n *Node) statsMessage() hub.Object {
	message := n.stats()
	message["op"], message["frameStats"] = "stats", nil
	if l := n.load; l.Nulled != 0 || l.Deficit != 0 {
		message["frameStats"] = hub.Object{"sent": framesPerMinute - l.Nulled - l.Deficit, "nulled": l.Nulled, "deficit": l.Deficit}
	}
	return message
}

type wireVersion struct {
	Semver     string  `json:"semver"`
	Major      int     `json:"major"`
	Minor      int     `json:"minor"`
	Patch      int     `json:"patch"`
	PreRelease *string `json:"preRelease"`
}

var semver = regexp.MustCompile(`^(\d+)\.(\d+)\.(\d+)(?:-(.+))?$`)

// parseVersion reports a build that is not named by semver as 0.0.0.
func parseVersion(text string) wireVersion {
	version := wireVersion{Semver: text}
	if parts := semver.FindStringSubmatch(text); parts != nil {
		version.Major, _ = strconv.Atoi(parts[1])
		version.Minor, _ = strconv.Atoi(parts[2])
		version.Patch, _ = strconv.Atoi(parts[3])
		version.PreRelease = &parts[4]
	}
	return version
}

func (v wireVersion) lacksDAVE() bool { return v.Major == 3 || (v.Major == 4 && v.Minor < 2) }

func (n *Node) getInfo(*request) response {
	filters := append([]string{"volume", "equalizer"}, slices.Sorted(maps.Keys(effectDefaults))...)
	filters = slices.DeleteFunc(filters, func(name string) bool { return slices.Contains(n.options.DisabledFilters, name) })
	plugins := []hub.Object{}
	for _, name := range n.options.Plugins {
		plugins = append(plugins, hub.Object{"name": name, "version": cmp.Or(n.options.PluginVersions[name], pluginVersions[name], "1.0.0")})
	}
	built := time.Date(2026, time.March, 7, 0, 0, 0, 0, time.UTC).UnixMilli()
	return ok(hub.Object{
		"version":        n.version,
		"buildTime":      built,
		"git":            hub.Object{"branch": "simulated", "commit": "0000000", "commitTime": built},
		"jvm":            "21.0.0",
		"lavaplayer":     "2.2.6",
		"sourceManagers": n.options.Sources,
		"filters":        filters,
		"plugins":        plugins,
	})
}
