package text

import (
	"segue/internal/actions"
	"segue/internal/lavalink"
)

// MissingPlugin says what a guild goes without, and what the host can do.
func (p Printer) MissingPlugin(missing *actions.SeguePluginError) string {
	var lack string
	found := p.Quote(missing.Version, 40)
	switch {
	case missing.Version == "" && missing.SomeHaveIt:
		lack = p.Say("plugin.missing_on_one")
	case missing.Version == "":
		lack = p.Say("plugin.missing")
	case missing.SomeHaveIt:
		lack = p.Say("plugin.version_on_one", "wanted", lavalink.SegueProtocol, "found", found)
	default:
		lack = p.Say("plugin.version", "wanted", lavalink.SegueProtocol, "found", found)
	}
	return p.Sentences(lack, p.Say("plugin.remedy"))
}
