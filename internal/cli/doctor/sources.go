package doctor

import (
	"context"
	"errors"
	"log/slog"
	"regexp"
	"slices"
	"strings"
	"time"

	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

const (
	trialTimeout = 20 * time.Second
	// spotifyAlbum is the album that Spotify's API reference takes as its example.
	spotifyAlbum = "https://open.spotify.com/album/4aawyAB9vmqN3uQ7FjRGTy"

	youTubeRemedy = "update the plugin (segue up --update, or segue plugins --dir FOLDER --update), " +
		"or set YOUTUBE_CIPHER_URL and YOUTUBE_OAUTH, which are plugins.youtube.remoteCipher and plugins.youtube.oauth in application.yml"
)

// trial tries one node's sources, as /play would.
type trial struct {
	*report
	pool  *lavalink.Pool
	info  *lavalink.Info
	query string
}

// trySources searches with each prefix of SEGUE_SEARCH, and then on the node's
// other sources. Only the former can be a failure, and only if all of them fail,
// since the bot falls back from one to the next.
func (r *report) trySources(ctx context.Context, address lavalink.Address, info *lavalink.Info, prefixes []string, query string) {
	t := trial{r, lavalink.NewPool([]lavalink.Address{address}, slog.New(slog.DiscardHandler)), info, query}
	defer t.pool.Nodes()[0].Close()

	first, anyWorks := len(r.findings), false
	for _, prefix := range prefixes {
		works := prefix == resolve.Library || t.tryDefault(ctx, prefix) // libraries have checks of their own
		anyWorks = anyWorks || works
	}
	for i := first; i < len(r.findings) && !anyWorks; i++ {
		if r.findings[i].Level == Warning {
			r.findings[i].Level = Failure
		}
	}
	for _, source := range resolve.Sources() {
		tried := slices.ContainsFunc(source.Prefixes, func(prefix string) bool { return slices.Contains(prefixes, prefix) })
		if t.has(source.Name) && len(source.Prefixes) > 0 && !tried {
			t.trySearch(ctx, source.Prefixes[0])
		}
	}
	t.trySpotifyAlbum(ctx)
	t.examineLavaplayer()
}

func (t *trial) has(source string) bool { return slices.Contains(t.info.Sources, source) }

// resolver returns a new resolver, so that no trial is answered from a cache.
func (t *trial) resolver(prefixes ...string) *resolve.Resolver {
	return resolve.New(t.pool, resolve.Options{Search: prefixes})
}

func (t *trial) tryDefault(ctx context.Context, prefix string) (works bool) {
	name, known := resolve.SourceOf(prefix)
	if known && !t.has(name) {
		t.add(Warning, prefix, "the node lacks the %s source. %s Or take %s out of SEGUE_SEARCH",
			name, text.English.HowToTurnOn(resolve.SourceNamed(name)), prefix)
		return false
	}
	return t.trySearch(ctx, prefix)
}

func (t *trial) trySearch(ctx context.Context, prefix string) (works bool) {
	ctx, cancel := context.WithTimeoutCause(ctx, trialTimeout, resolve.ErrSourceSlow)
	defer cancel()
	source, _ := resolve.SourceOf(prefix)
	tracks, err := t.resolver(prefix).Search(ctx, t.query, "")
	switch {
	case errors.Is(err, resolve.ErrNothingFound) && source == resolve.Bandcamp:
		t.add(Warning, prefix, "nothing was found for %q: Bandcamp is reported to keep programs out of its search, which leaves its links", t.query)
	case errors.Is(err, resolve.ErrNothingFound):
		t.add(Warning, prefix, "nothing was found for %q: check that application.yml allows this search, or try another --query", t.query)
	case err != nil:
		t.addFailed(prefix, source, err)
		return false
	default:
		t.add(OK, prefix, "found %s", terminal.Short(tracks[0].Title))
		return t.tryAudio(ctx, prefix, &tracks[0])
	}
	return true
}

// tryAudio opens a track's audio, where the node can do that without a player.
func (t *trial) tryAudio(ctx context.Context, prefix string, track *queue.Track) (works bool) {
	if track.Source != resolve.YouTube || !t.info.HasPlugin(lavalink.YouTubePlugin) {
		return true
	}
	if err := t.pool.Nodes()[0].TryYouTubeAudio(ctx, track.Identifier); err != nil {
		t.add(Warning, prefix, "YouTube finds tracks, but gave no audio (%v): %s", err, youTubeRemedy)
		return false
	}
	t.add(OK, prefix, "YouTube gave its audio")
	return true
}

// trySpotifyAlbum tries a route that Spotify may have closed, while its search still answers.
func (t *trial) trySpotifyAlbum(ctx context.Context) {
	if !t.has(resolve.Spotify) {
		t.add(OK, resolve.Spotify, "it is off, so its links are refused. %s", text.English.HowToTurnOn(resolve.SourceNamed(resolve.Spotify)))
		return
	}
	ctx, cancel := context.WithTimeoutCause(ctx, trialTimeout, resolve.ErrSourceSlow)
	defer cancel()
	album, err := t.resolver().Resolve(ctx, spotifyAlbum, "")
	if err != nil {
		t.addFailed(resolve.Spotify, resolve.Spotify, err)
		return
	}
	t.add(OK, resolve.Spotify, "loaded an album of %s", text.English.Tracks(len(album.Tracks)))
}

// addFailed gives the words that a listener would get, then the node's own, and a remedy if they lack one.
func (t *trial) addFailed(check, source string, err error) {
	cause := resolve.Diagnose(err)
	detail := text.English.ExplainCause(resolve.SourceNamed(source), cause) + " (" + text.Cut(err.Error(), 300) + ")"
	switch {
	case cause == resolve.SignInDemanded && source == resolve.YouTube:
		detail += ": " + youTubeRemedy
	case cause == resolve.SignInDemanded:
		detail += ": update the source's plugin, and check its token in application.yml"
	case cause == resolve.RateLimited:
		detail += ": wait, or set lavalink.server.ratelimit in application.yml"
	case cause == resolve.SourceUnreachable || !cause.OfSource():
		detail += ": look in the node's log"
	}
	t.add(Warning, check, "%s", detail)
}

// The releases of lavaplayer with faults that no trial shows: a stale query looks
// like a channel that is not live, and a SoundCloud track fails only when played.
var (
	staleOnTwitch = regexp.MustCompile(`^2\.([01]\.\d+|2\.[0-6])$`)
	lacksAAC      = regexp.MustCompile(`^2\.([01]\.\d+|2\.[0-7])$`)
)

func (t *trial) examineLavaplayer() {
	version := t.info.Lavaplayer
	replaced := slices.ContainsFunc(t.info.Plugins, func(plugin lavalink.Plugin) bool { return strings.HasPrefix(plugin.Name, "soundy") })
	if t.has(resolve.SoundCloud) && lacksAAC.MatchString(version) && !replaced {
		t.add(Warning, resolve.SoundCloud, "lavaplayer %s cannot play the tracks that SoundCloud offers only as AAC: the bot seeks those on other sources", version)
	}
	if t.has(resolve.Twitch) && staleOnTwitch.MatchString(version) {
		t.add(Warning, resolve.Twitch, "Twitch no longer takes the query of lavaplayer %s, so no channel loads: it needs a Lavalink with 2.2.7 or later", version)
	}
}
