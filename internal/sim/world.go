// Package sim runs a strict simulated Discord and Lavalink nodes on loopback,
// for tests, the benchmark and the sandbox.
//
// The simulators are written from the services' documentation and source, with
// their own wire types, and share no code with the bot: a mistake in the client
// cannot agree with itself. The node is held to a real one by
// the contract tests of package lavalink; Discord has not been compared.
//
// What the real service would refuse is refused in the same way and recorded as
// a violation, except where a correct client could not have known better. The
// oracle is what is audible: see [nodesim.Fleet.Audible] and [nodesim.Fleet.Heard].
package sim

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/hub"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/voicesim"
)

// readyGrace lets a bot take in the answers that make it ready, which the
// simulators cannot see it do.
const readyGrace = 50 * time.Millisecond

// Violation is something a client did that the real service would not accept.
type Violation = hub.Violation

// Options configure a world. The zero value gives one node and the real limits.
type Options struct {
	Discord discordsim.Options
	// Nodes has an element for each node; make([]nodesim.Options, 2) gives two plain ones.
	Nodes []nodesim.Options
	// Voice starts voice servers, which a real node needs.
	Voice bool
	// NoLogs sets the option of that name on Discord and on every node.
	NoLogs bool
}

// World is a Discord and the nodes that play into it. The embedded Fleet has
// the nodes, their catalogue, the oracle and the controls over a guild's track.
type World struct {
	*nodesim.Fleet
	Discord *discordsim.Discord
	// Voice is nil unless the options ask for it.
	Voice *voicesim.Server

	hub *hub.Hub
}

// New starts a world with no guilds and an empty catalogue.
func New(options Options) (*World, error) {
	nodes := slices.Clone(options.Nodes)
	if len(nodes) == 0 {
		nodes = make([]nodesim.Options, 1)
	}
	if options.NoLogs {
		options.Discord.NoLogs = true
		for i := range nodes {
			nodes[i].NoLogs = true
		}
	}
	if reader := options.Discord.Reader; reader != nil {
		for i := range nodes {
			nodes[i].Found = func(result nodesim.Result) { giveNames(reader, result) }
		}
	}
	w := &World{hub: hub.New()}
	options.Nodes = nodes
	if err := w.start(options); err != nil {
		w.Close()
		return nil, fmt.Errorf("start the simulators: %w", err)
	}
	return w, nil
}

// giveNames tells a reader of the names that a node has found, though not of its failures, which the bot must word itself.
func giveNames(reader discordsim.Reader, result nodesim.Result) {
	reader.Given(result.Playlist)
	for _, track := range result.Tracks {
		reader.Given(track.Title + " " + track.Author + " " + track.URI)
	}
}

func (w *World) start(options Options) (err error) {
	if options.Voice {
		if w.Voice, err = voicesim.New(w.hub, discordsim.BotID); err != nil {
			return err
		}
		options.Discord.VoiceEndpoints = w.Voice.Endpoints
	}
	if w.Discord, err = discordsim.New(w.hub, options.Discord); err != nil {
		return err
	}
	w.Fleet, err = nodesim.NewFleet(w.hub, options.Nodes)
	return err
}

// Close stops the world. It may be called twice.
func (w *World) Close() { w.hub.Close() }

// Env returns the settings that point a bot at the world, as NAME=value. A node
// whose password differs from the first one's has it in its address.
func (w *World) Env() []string {
	password := w.Nodes[0].Password
	urls := make([]string, len(w.Nodes))
	for i, node := range w.Nodes {
		if urls[i] = node.URL; node.Password != password {
			urls[i] = strings.Replace(node.URL, "://", "://"+url.UserPassword("", node.Password).String()+"@", 1)
		}
	}
	return []string{
		"DISCORD_TOKEN=" + w.Discord.Token,
		"DISCORD_API_URL=" + w.Discord.APIURL,
		"LAVALINK_URL=" + strings.Join(urls, ","),
		"LAVALINK_PASSWORD=" + password,
		"SEGUE_RADIO_URL=off", // its default is on the internet
	}
}

// Violations returns everything that the services have objected to, oldest first.
func (w *World) Violations() []Violation { return w.hub.Violations() }

// TakeViolations returns the violations and forgets them, for a test that
// provokes some on purpose.
func (w *World) TakeViolations() []Violation { return w.hub.TakeViolations() }

// Wait blocks until the condition holds or the context ends. It checks after
// every change in the world, and often enough for conditions outside it.
func (w *World) Wait(ctx context.Context, holds func() bool) error { return w.hub.Wait(ctx, holds) }

// WaitReady waits until a bot has every shard connected, its commands
// registered, and a socket to some node that it has also asked something: clients
// fetch a node's info or set up their session before they use it.
func (w *World) WaitReady(ctx context.Context) error {
	var gateway, commands, node bool
	err := w.Wait(ctx, func() bool {
		gateway, commands = w.Discord.Connected(), len(w.Discord.Commands()) > 0
		node = slices.ContainsFunc(w.Nodes, func(n *nodesim.Node) bool { return n.Connected() && len(n.Counters().Requests) > 0 })
		return gateway && commands && node
	})
	if err != nil {
		return fmt.Errorf("wait for the bot (gateway %t, commands %t, node %t): %w", gateway, commands, node, err)
	}
	w.hub.Sleep(readyGrace)
	return nil
}

// WaitAudible waits until the guild hears a track with that title.
func (w *World) WaitAudible(ctx context.Context, guild, title string) (sound nodesim.Sound, err error) {
	err = w.Wait(ctx, func() (audible bool) {
		sound, audible = w.Audible(guild)
		return audible && sound.Title == title
	})
	if err != nil {
		return sound, fmt.Errorf("wait to hear %q (audible %q, heard %q): %w", title, sound.Title, w.HeardTitles(guild), err)
	}
	return sound, nil
}

// WaitSilent waits until the guild hears nothing.
func (w *World) WaitSilent(ctx context.Context, guild string) error {
	var sound nodesim.Sound
	err := w.Wait(ctx, func() (audible bool) {
		sound, audible = w.Audible(guild)
		return !audible
	})
	if err != nil {
		return fmt.Errorf("wait for silence (audible %q): %w", sound.Title, err)
	}
	return nil
}
