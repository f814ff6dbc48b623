package doctor

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"segue/deploy"
	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/internal/process/config"
	"segue/internal/sources/resolve"
)

const upgrade = "Discord refuses voice from a node before 4.2: upgrade Lavalink, or point LAVALINK_URL at a newer one"

// examineNode takes nil for withLibraries if there are none.
func (r *report) examineNode(ctx context.Context, address lavalink.Address, withLibraries *config.Config, prefixes []string, query string) {
	client := lavalink.NewClient(address)
	defer client.Close()
	info, err := client.Info(ctx)
	if err != nil {
		r.explainSilence(ctx, client, err)
		return
	}
	r.add(OK, "connection", "it answers, and accepts the password")
	switch version := info.Version; {
	case version.TooOld():
		r.add(Failure, "version", "it is %s, and %s", version.Semver, upgrade)
	case version.Major == 0:
		r.add(Warning, "version", "%q is no release, and %s", version.Semver, upgrade)
	default:
		r.add(OK, "version", "%s", version.Semver)
	}
	r.examineSources(&info)
	r.examinePlugins(&info)
	if withLibraries != nil {
		r.examineMedia(ctx, client, &info, withLibraries)
		prefixes = append([]string{resolve.Library}, prefixes...) // so it is no failure if every other source is down
	}
	r.trySources(ctx, address, &info, prefixes, query)
}

func (r *report) explainSilence(ctx context.Context, client *lavalink.Client, err error) {
	switch status := lavalink.StatusOf(err); {
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		r.add(Failure, "password", "it was refused: set LAVALINK_PASSWORD, or the node's own in LAVALINK_URL, to its lavalink.server.password")
	case errors.Is(err, lavalink.ErrUnreachable):
		r.add(Failure, "connection", "%v: start Lavalink, or correct LAVALINK_URL", err)
	default:
		if version, _ := client.Version(ctx); strings.HasPrefix(version, "3.") {
			r.add(Failure, "version", "it is %s, and %s", terminal.Short(version), upgrade)
		} else {
			r.add(Failure, "connection", "%v: check that LAVALINK_URL leads to Lavalink 4, with no /v4 at its end", err)
		}
	}
}

func (r *report) examineSources(info *lavalink.Info) {
	if len(info.Sources) == 0 {
		r.add(Failure, "sources", "there are none: enable some under lavalink.server.sources in application.yml")
		return
	}
	r.add(OK, "sources", "%s", strings.Join(info.Sources, ", "))
	if !slices.Contains(info.Sources, "http") {
		r.add(Warning, "sources", "attachments, radio and direct links need lavalink.server.sources.http in application.yml")
	}
}

// examinePlugins never advises declaring a plugin in application.yml: the node
// would then not start while the plugin's repository is down.
func (r *report) examinePlugins(info *lavalink.Info) {
	if len(info.Plugins) > 0 {
		r.add(OK, "plugins", "%s", Plugins(info.Plugins))
	}
	for _, plugin := range deploy.Pinned().Plugins {
		if !info.HasPlugin(plugin.Name) {
			r.add(Warning, "plugins", "for %s, fetch %s: restart segue up, or for a node of your own use segue plugins --dir", plugin.Gives, plugin.Name)
		}
	}
	if advice := SeguePluginAdvice(info); advice != "" {
		r.add(Warning, "plugins", "%s", advice)
	}
}

// SeguePluginAdvice says what a node lacks of Segue's own plugin and how to mend that, or nothing if all is well.
func SeguePluginAdvice(info *lavalink.Info) string {
	if info.HasSegue() {
		return ""
	}
	problem := "add " + lavalink.SeguePlugin
	if version := info.PluginVersion(lavalink.SeguePlugin); version != "" {
		problem = fmt.Sprintf("replace %s %s with a version %d", lavalink.SeguePlugin, terminal.Short(version), lavalink.SegueProtocol)
	}
	return "for gapless playback, crossfade, loudness and the node's address guard, " + problem +
		": restart segue up, run docker compose up -d --build, or for a node of your own use segue plugins --dir FOLDER --only-segue and restart it"
}

// Plugins lists plugins with their versions.
func Plugins(plugins []lavalink.Plugin) string {
	names := make([]string, len(plugins))
	for i, plugin := range plugins {
		names[i] = plugin.Name + " " + plugin.Version
	}
	return strings.Join(names, ", ")
}
