package actions

import (
	"slices"

	"segue/internal/lavalink"
	"segue/queue"
)

// PluginError names a plugin that the node lacks.
type PluginError struct{ Plugin string }

func (e *PluginError) Error() string { return "the node lacks " + e.Plugin }

// SeguePluginError says that a guild's node cannot play gaplessly, crossfade or
// level, because it lacks [lavalink.SeguePlugin] or has one of another protocol.
type SeguePluginError struct {
	// Version is the plugin's, or empty if the node has none.
	Version string
	// SomeHaveIt says that the guild is on no node, and that another which it may get has the plugin.
	SomeHaveIt bool
}

func (e *SeguePluginError) Error() string {
	if e.Version == "" {
		return "the node lacks " + lavalink.SeguePlugin
	}
	return "the node has " + lavalink.SeguePlugin + " " + e.Version + ", which speaks another protocol"
}

// MissingPlugin returns what a guild's node lacks of Segue's plugin. It returns
// nil if that is nothing, or if no node is connected to say.
func (s *Service) MissingPlugin(state *queue.State) *SeguePluginError {
	nodes := s.candidates(state)
	lacking := slices.IndexFunc(nodes, func(info *lavalink.Info) bool { return !info.HasSegue() })
	if lacking < 0 {
		return nil
	}
	return &SeguePluginError{
		Version:    nodes[lacking].PluginVersion(lavalink.SeguePlugin),
		SomeHaveIt: slices.ContainsFunc(nodes, (*lavalink.Info).HasSegue),
	}
}

// candidates describes the guild's own node while it is in voice, and otherwise each that it may be placed on.
func (s *Service) candidates(state *queue.State) []*lavalink.Info {
	var ready, draining []*lavalink.Info
	for _, node := range s.Nodes.Nodes() {
		connection := node.Connection()
		switch {
		case connection == nil:
		case state.Player.Joined && node.Name() == state.Player.Node:
			return []*lavalink.Info{&connection.Info}
		case node.Draining():
			draining = append(draining, &connection.Info)
		default:
			ready = append(ready, &connection.Info)
		}
	}
	if len(ready) == 0 {
		return draining
	}
	return ready
}

// checkPlugins refuses to turn on what the guild's node cannot do. What is on
// already stays so, since the guild may move to a node that can.
func (s *Service) checkPlugins(state *queue.State, wanted queue.Settings) error {
	before := state.Settings
	if wanted.SponsorBlock && !before.SponsorBlock {
		if node := s.nodeFor(state); node != nil && !node.Info.HasPlugin(lavalink.SponsorBlockPlugin) {
			return &PluginError{lavalink.SponsorBlockPlugin}
		}
	}
	fades := wanted.CrossfadeSeconds > 0 && wanted.CrossfadeSeconds != before.CrossfadeSeconds
	if fades || wanted.Loudness && !before.Loudness {
		if missing := s.MissingPlugin(state); missing != nil && !missing.SomeHaveIt {
			return missing
		}
	}
	return nil
}
