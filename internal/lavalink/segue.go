package lavalink

import (
	"strconv"
	"strings"
)

const (
	// SeguePlugin is the name under which Segue's own plugin appears in [Info].
	SeguePlugin = "segue-plugin"
	// SegueProtocol is the major version of that plugin that this program speaks.
	SegueProtocol = 1
)

// HasSegue reports whether the node runs a [SeguePlugin] that speaks [SegueProtocol].
func (i *Info) HasSegue() bool {
	major, _, _ := strings.Cut(i.PluginVersion(SeguePlugin), ".")
	return major == strconv.Itoa(SegueProtocol)
}

// Plan tells [SeguePlugin] how to play a track, and what follows it. Times are in milliseconds.
type Plan struct {
	// Version is [SegueProtocol].
	Version int `json:"version"`
	// Loudness has the track levelled: by Gain, its ReplayGain in decibels, or else by measuring it.
	Loudness bool     `json:"loudness,omitempty"`
	Gain     *float64 `json:"gain,omitempty"`
	// EndsAt is the position that the node will report at the track's end, or zero if that is not known.
	EndsAt int64 `json:"endsAt,omitempty"`
	// Next holds the tracks that follow, in order. Their own plans have none.
	Next []NextTrack `json:"next,omitempty"`
}

// NextTrack is one that the plugin may open early, and start by itself.
type NextTrack struct {
	Encoded  string `json:"encoded"`
	Position int64  `json:"position,omitempty"`
	// Crossfade is how long it overlaps the track before.
	Crossfade int64    `json:"crossfade,omitempty"`
	UserData  UserData `json:"userData"`
}
