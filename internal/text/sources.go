package text

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// site stands for the source's name in the sentences below.
const site = "{site}"

var causes = map[resolve.Cause]string{
	resolve.UnknownCause:      site + " could not deliver it.",
	resolve.AgeRestricted:     "It is age-restricted.",
	resolve.Private:           "It is private.",
	resolve.RegionBlocked:     "It is blocked in the country where I run.",
	resolve.SignInDemanded:    site + " is refusing my audio server. Try another source, and tell the host.",
	resolve.RateLimited:       site + " is limiting my requests. Try again later, or try another source.",
	resolve.Gone:              "It is no longer available.",
	resolve.NotAudio:          "It is not audio that I can play.",
	resolve.SourceUnreachable: site + " did not answer.",
	resolve.NoMatch:           site + " found nothing.",
	resolve.UnknownPage:       "I cannot play that kind of " + site + " link. Give the full link to a track, an album, a playlist or a live stream.",
	resolve.NoMirror:          "Its site gives only the track's name, and no other source had the audio.",
	resolve.SoundCloudFormat:  "SoundCloud offers it only in a format that Lavalink cannot play. Try another source.",
	resolve.SpotifyClosed: "Spotify refused that. It has closed albums, playlists and artists to new applications, and wants Premium " +
		"of an application's owner. Try a track's link or name. The host can look into SPOTIFY_PARTNER_API.",
	resolve.SpotifyCredentials: "Spotify gave the audio server no access. The host must check SPOTIFY_CLIENT_ID and SPOTIFY_CLIENT_SECRET, " +
		"or SPOTIFY_TOKEN_URL.",
	resolve.TwitchSilent: "Twitch gave no stream. Either the channel is not live, or the audio server is Lavalink 4.2.2 or older, " +
		"whose query Twitch no longer takes. Only a newer Lavalink mends that.",
}

const (
	unknownSite    = "The source"
	sourceOff      = "%s is off on the audio server. The host must %s."
	turnOn         = "set %s in Lavalink"
	turnOnYouTube  = "fetch youtube-plugin with segue up or segue plugins --dir, and set %s"
	turnOnLavaSrc  = "set %s in Lavalink, with the LavaSrc plugin and that site's token"
	turnOnSpotify  = "set SPOTIFY_ENABLED and its keys, or %s on a Lavalink that is run separately"
	listIsCut      = "%s gave only %s of the %s in “%s”."
	listMayBeCut   = "“%s” may be cut short: %s gave %s, which is about where it stops."
	raiseListLimit = "The host can raise %s in Lavalink."
)

// MoreCutLists follows the first of several lists that were cut.
const MoreCutLists = "Other lists that may be cut short: %s."

// ExplainCause words the way in which a source fails.
func ExplainCause(source resolve.Source, cause resolve.Cause) string {
	if cause == resolve.SourceOff {
		return fmt.Sprintf(sourceOff, titleOf(source), HowToTurnOn(source))
	}
	return strings.ReplaceAll(causes[cause], site, titleOf(source))
}

func titleOf(source resolve.Source) string { return cmp.Or(source.Title, unknownSite) }

// ExplainSkip says why a track that had loaded could not be played.
func ExplainSkip(track *queue.Track, err error) string {
	exception, thrown := errors.AsType[*lavalink.Exception](err)
	source := resolve.SourceNamed(track.Source)
	// LavaSrc may have taken the audio from another site, and a direct link has no site to name.
	if !thrown || source.NeedsLavaSrc() || source.Name == resolve.HTTP {
		return ExplainFailure(err)
	}
	return ExplainCause(source, resolve.Diagnose(exception))
}

// HowToTurnOn says what a host must do to have a source, as a command without a full stop.
func HowToTurnOn(source resolve.Source) string {
	format := turnOn
	switch {
	case source.Name == resolve.YouTube:
		format = turnOnYouTube
	case source.Name == resolve.Spotify:
		format = turnOnSpotify
	case source.NeedsLavaSrc():
		format = turnOnLavaSrc
	}
	return fmt.Sprintf(format, source.Setting)
}

// ExplainCut says how much of a list is missing, and what would bring the rest.
func ExplainCut(cut resolve.Cut) string {
	name := Cut(cut.Playlist, 60)
	sentence := fmt.Sprintf(listMayBeCut, name, titleOf(cut.Source), Tracks(cut.Loaded))
	if cut.Total > 0 {
		sentence = fmt.Sprintf(listIsCut, titleOf(cut.Source), Number(cut.Loaded), Tracks(cut.Total), name)
	}
	if cut.Setting != "" {
		sentence += " " + fmt.Sprintf(raiseListLimit, cut.Setting)
	}
	return sentence
}

// explainSources returns "" unless err is the failure of a list, or of one or more sources.
func explainSources(err error) string {
	if sentence := explainList(err); sentence != "" {
		return sentence
	}
	if search, ok := errors.AsType[*resolve.SearchError](err); ok {
		sentences := make([]string, len(search.Failures))
		for i, failure := range search.Failures {
			sentences[i] = explainSearch(failure)
		}
		return strings.Join(sentences, " ")
	}
	if failure, ok := errors.AsType[*resolve.SourceError](err); ok {
		return ExplainCause(failure.Source, resolve.Diagnose(failure))
	}
	return ""
}

// explainSearch always names the source, which the sentences about one track do not.
func explainSearch(failure *resolve.SourceError) string {
	cause := resolve.Diagnose(failure)
	if !cause.OfSource() && cause != resolve.NoMatch {
		cause = resolve.UnknownCause
	}
	return ExplainCause(failure.Source, cause)
}
