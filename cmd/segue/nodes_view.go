package main

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize"

	"segue/internal/cli/doctor"
	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/internal/process/cluster"
)

type nodeView struct {
	Name     string `json:"name"`
	Up       bool   `json:"up"`
	Draining bool   `json:"draining"`
	Error    string `json:"error,omitempty"`
	// nodeReport is nil while the node is down.
	*nodeReport
}

// nodeReport has names of its own, so that scripts do not depend on Lavalink's.
type nodeReport struct {
	Version    string            `json:"version"`
	JVM        string            `json:"jvm"`
	Lavaplayer string            `json:"lavaplayer"`
	Sources    []string          `json:"sources"`
	Filters    []string          `json:"filters"`
	Plugins    []lavalink.Plugin `json:"plugins"`
	// Gapless says that the node has Segue's plugin, in a version that fits.
	Gapless      bool        `json:"gapless"`
	Players      int         `json:"players"`
	Playing      int         `json:"playing"`
	Uptime       int64       `json:"uptime_ms"`
	Cores        int         `json:"cores"`
	SystemLoad   float64     `json:"system_load"`
	LavalinkLoad float64     `json:"lavalink_load"`
	MemoryUsed   int64       `json:"memory_used_bytes"`
	MemoryLimit  int64       `json:"memory_limit_bytes"`
	Frames       *framesView `json:"frames"`

	pluginAdvice string
}

type framesView struct {
	Sent    int `json:"sent"`
	Nulled  int `json:"nulled"`
	Missing int `json:"missing"`
}

func reportNode(info *lavalink.Info, stats *lavalink.Stats, frames *framesView) *nodeReport {
	return &nodeReport{
		Version: info.Version.Semver, JVM: info.JVM, Lavaplayer: info.Lavaplayer,
		Sources: listOf(info.Sources), Filters: listOf(info.Filters), Plugins: listOf(info.Plugins),
		Gapless: info.HasSegue(), pluginAdvice: doctor.SeguePluginAdvice(info),
		Players: stats.Players, Playing: stats.PlayingPlayers, Uptime: stats.Uptime,
		Cores: stats.CPU.Cores, SystemLoad: stats.CPU.SystemLoad, LavalinkLoad: stats.CPU.LavalinkLoad,
		MemoryUsed: stats.Memory.Used, MemoryLimit: stats.Memory.Reservable, Frames: frames,
	}
}

// worstFrames picks among the bots' sessions, which a node measures apart.
func worstFrames(bots []cluster.Claim, node string) (worst *framesView) {
	for _, bot := range bots {
		if frames := bot.Nodes[node].Frames; frames != nil && (worst == nil || frames.Sent < worst.Sent) {
			worst = &framesView{frames.Sent, frames.Nulled, frames.Deficit}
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
	frames := "-"
	if n.Frames != nil {
		frames = fmt.Sprintf("%d/%d/%d", n.Frames.Sent, n.Frames.Nulled, n.Frames.Missing)
	}
	return []any{
		n.Name, status, n.Version, n.Players, n.Playing, fmt.Sprintf("%.0f%%", 100*n.SystemLoad),
		humanize.IBytes(uint64(n.MemoryUsed)) + " of " + humanize.IBytes(uint64(n.MemoryLimit)),
		terminal.Duration(time.Duration(n.Uptime) * time.Millisecond), frames,
	}
}

// notes returns what the table has no room for.
func (n *nodeView) notes() (lines []string) {
	if !n.Up {
		return []string{fmt.Sprintf("%s is down: %s", n.Name, n.Error)}
	}
	if len(n.Plugins) > 0 {
		lines = append(lines, fmt.Sprintf("%s has %s", n.Name, doctor.Plugins(n.Plugins)))
	}
	if n.pluginAdvice != "" {
		lines = append(lines, fmt.Sprintf("On %s, %s", n.Name, n.pluginAdvice))
	}
	return lines
}
