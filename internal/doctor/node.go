package doctor

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/lavalink"
	"segue/internal/resolve"
	"segue/internal/terminal"
)

const upgrade = "Discord refuses voice from a node before 4.2: upgrade Lavalink, or point LAVALINK_URL at a newer one"

func (r *report) examineNode(ctx context.Context, address lavalink.Address, prefixes []string, query string) {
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
	r.trySearches(ctx, client, info.Sources, prefixes, query)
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

var optionalPlugins = []struct{ name, gives string }{
	{lavalink.YouTubePlugin, "YouTube"},
	{lavalink.LavaSrcPlugin, "Spotify, Apple Music and Deezer links"},
	{lavalink.LyricsPlugin, "/lyrics"},
	{lavalink.SponsorBlockPlugin, "/settings sponsorblock"},
}

func (r *report) examinePlugins(info *lavalink.Info) {
	if len(info.Plugins) > 0 {
		r.add(OK, "plugins", "%s", Plugins(info.Plugins))
	}
	for _, plugin := range optionalPlugins {
		if !info.HasPlugin(plugin.name) {
			r.add(Warning, "plugins", "for %s, add %s under lavalink.plugins in application.yml", plugin.gives, plugin.name)
		}
	}
}

// Plugins lists plugins with their versions.
func Plugins(plugins []lavalink.Plugin) string {
	names := make([]string, len(plugins))
	for i, plugin := range plugins {
		names[i] = plugin.Name + " " + plugin.Version
	}
	return strings.Join(names, ", ")
}

// trySearches fails only if every source does, since the bot falls back from one to the next.
func (r *report) trySearches(ctx context.Context, client *lavalink.Client, sources, prefixes []string, query string) {
	first, answered := len(r.findings), false
	for _, prefix := range prefixes {
		if source, known := resolve.SourceOf(prefix); known && !slices.Contains(sources, source) {
			r.add(Warning, prefix, "the node lacks the %s source: enable it in application.yml, or take %s out of SEGUE_SEARCH", source, prefix)
			continue
		}
		answered = r.trySearch(ctx, client, prefix, query) || answered
	}
	for i := first; i < len(r.findings) && !answered; i++ {
		r.findings[i].Level = Failure
	}
}

func (r *report) trySearch(ctx context.Context, client *lavalink.Client, prefix, query string) (answered bool) {
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	loaded, err := client.Load(ctx, prefix+":"+query)
	switch {
	case err != nil:
		r.add(Warning, prefix, "the search failed (%v): %s, or put another source first in SEGUE_SEARCH", err, searchRemedy(err))
	case len(loaded.Tracks) == 0:
		r.add(Warning, prefix, "nothing was found for %q: check that application.yml allows this search, or take it out of SEGUE_SEARCH", query)
	default:
		r.add(OK, prefix, "found %s", terminal.Short(loaded.Tracks[0].Info.Title))
	}
	return err == nil
}

func searchRemedy(err error) string {
	switch resolve.Diagnose(err) {
	case resolve.SignInDemanded:
		return "update the source's plugin, and for YouTube see to plugins.youtube.remoteCipher and plugins.youtube.oauth in application.yml"
	case resolve.RateLimited:
		return "wait, set lavalink.server.ratelimit in application.yml"
	}
	return "look in the node's log"
}
