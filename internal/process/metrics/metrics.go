// Package metrics declares everything that /metrics reports.
package metrics

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// Metrics holds one process's collectors.
type Metrics struct {
	Registry *prometheus.Registry

	Players        *prometheus.GaugeVec
	NodeUp         *prometheus.GaugeVec
	Gap            prometheus.Histogram
	CommandLatency *prometheus.HistogramVec
	Plays          *prometheus.CounterVec
	Rescues        prometheus.Counter
	Failovers      prometheus.Counter
	VoiceRejoins   prometheus.Counter
	StoreErrors    prometheus.Counter
	Panics         prometheus.Counter
}

// New registers every collector in a registry of their own.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return with.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	byNode := func(name, help string) *prometheus.GaugeVec {
		return with.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, []string{"node"})
	}
	latency := func(name, help string) prometheus.HistogramOpts {
		return prometheus.HistogramOpts{Name: name, Help: help, Buckets: prometheus.ExponentialBuckets(0.0005, 3, 10)}
	}
	return &Metrics{
		Registry: registry,
		Players:  byNode("segue_players", "Guilds with a player on a node."),
		NodeUp:   byNode("segue_node_up", "Whether a node is connected."),
		Gap:      with.NewHistogram(latency("segue_gap_seconds", "Time from a track's end until the node has accepted the next.")),
		CommandLatency: with.NewHistogramVec(
			latency("segue_command_seconds", "Time from a command's arrival until its answer is ready."), []string{"command"}),
		Plays: with.NewCounterVec(
			prometheus.CounterOpts{Name: "segue_plays_total", Help: "Plays that finished or failed."}, []string{"outcome"}),
		Rescues:      counter("segue_rescues_total", "Attempts to continue a failed play."),
		Failovers:    counter("segue_failovers_total", "Players moved from one node to another."),
		VoiceRejoins: counter("segue_voice_rejoins_total", "Voice connections that had to be replaced."),
		StoreErrors:  counter("segue_store_errors_total", "Failed reads and writes of a guild."),
		Panics:       counter("segue_panics_total", "Panics that were contained."),
	}
}
