package text

import (
	"fmt"

	"segue/internal/actions"
	"segue/internal/lavalink"
)

const (
	needsPlugin  = "Gapless playback, crossfade and even loudness need Segue's plugin"
	bringsPlugin = "The host can restart segue up, rebuild Compose's services, " +
		"or for a Lavalink of their own run segue plugins --dir FOLDER --only-segue and restart it."
)

// MissingPlugin says what a guild goes without, and what the host can do. It is plain text.
func MissingPlugin(missing *actions.SeguePluginError) string {
	server := "my audio server"
	if missing.SomeHaveIt {
		server = "one of my audio servers"
	}
	if missing.Version == "" {
		return fmt.Sprintf("%s, which %s lacks. %s", needsPlugin, server, bringsPlugin)
	}
	return fmt.Sprintf("%s in version %d, and %s has %s. %s", needsPlugin, lavalink.SegueProtocol, server, Cut(Plain(missing.Version), 40), bringsPlugin)
}
