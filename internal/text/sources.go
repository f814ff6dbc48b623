package text

import (
	"errors"

	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/queue"
)

var causes = map[resolve.Cause]string{
	resolve.UnknownCause:       "source.failed",
	resolve.AgeRestricted:      "source.age_restricted",
	resolve.Private:            "source.private",
	resolve.RegionBlocked:      "source.region_blocked",
	resolve.SignInDemanded:     "source.sign_in",
	resolve.RateLimited:        "source.rate_limited",
	resolve.Gone:               "source.gone",
	resolve.NotAudio:           "source.not_audio",
	resolve.SourceUnreachable:  "source.unreachable",
	resolve.NoMatch:            "source.no_match",
	resolve.UnknownPage:        "source.unknown_page",
	resolve.NoMirror:           "source.no_mirror",
	resolve.SoundCloudFormat:   "source.soundcloud_format",
	resolve.SpotifyClosed:      "source.spotify_closed",
	resolve.SpotifyCredentials: "source.spotify_credentials",
	resolve.TwitchSilent:       "source.twitch_silent",
}

// ExplainCause words the way in which a source fails.
func (p Printer) ExplainCause(source resolve.Source, cause resolve.Cause) string {
	if cause == resolve.SourceOff {
		return p.Sentences(p.Say("source.off", "site", p.site(source)), p.HowToTurnOn(source))
	}
	return p.Say(causes[cause], "site", p.site(source))
}

func (p Printer) site(source resolve.Source) string {
	switch {
	case source.Name == resolve.Library:
		return p.Say("site.library")
	case source.Name == resolve.HTTP:
		return p.Say("site.http")
	case source.Title == "":
		return p.Say("site.unknown")
	}
	return p.Quote(source.Title, 40)
}

// ExplainSkip says why a track that had loaded could not be played.
func (p Printer) ExplainSkip(track *queue.Track, err error) string {
	exception, thrown := errors.AsType[*lavalink.Exception](err)
	source := resolve.SourceNamed(track.Source)
	// LavaSrc may have taken the audio from another site, and a direct link has no site to name.
	if !thrown || source.NeedsLavaSrc() || source.Name == resolve.HTTP {
		return p.ExplainFailure(err)
	}
	return p.ExplainCause(source, resolve.Diagnose(exception))
}

// HowToTurnOn says what a host must do to have a source.
func (p Printer) HowToTurnOn(source resolve.Source) string {
	switch {
	case source.Name == resolve.YouTube:
		return p.Say("source.turn_on_youtube", "setting", source.Setting)
	case source.Name == resolve.Spotify:
		return p.Say("source.turn_on_spotify", "setting", source.Setting)
	case source.NeedsLavaSrc():
		return p.Say("source.turn_on_lavasrc", "setting", source.Setting)
	}
	return p.Say("source.turn_on", "setting", source.Setting)
}

// ExplainCut says how much of a list is missing, and what would bring the rest.
func (p Printer) ExplainCut(cut resolve.Cut) string {
	name, site := p.Quote(cut.Playlist, 60), p.site(cut.Source)
	sentence := p.Say("source.list_maybe_cut", "name", name, "site", site, "count", cut.Loaded)
	if cut.Total > 0 {
		sentence = p.Say("source.list_cut", "name", name, "site", site, "loaded", cut.Loaded, "count", cut.Total)
	}
	if cut.Setting == "" {
		return sentence
	}
	return p.Sentences(sentence, p.Say("source.raise_limit", "setting", cut.Setting))
}

// explainSources returns "" unless err is the failure of a list, or of one or more sources.
func (p Printer) explainSources(err error) string {
	if sentence := p.explainList(err); sentence != "" {
		return sentence
	}
	if search, ok := errors.AsType[*resolve.SearchError](err); ok {
		sentences := make([]string, len(search.Failures))
		for i, failure := range search.Failures {
			sentences[i] = p.explainSearch(failure)
		}
		return p.Sentences(sentences...)
	}
	if failure, ok := errors.AsType[*resolve.SourceError](err); ok {
		return p.ExplainCause(failure.Source, resolve.Diagnose(failure))
	}
	return ""
}

// explainSearch always names the source, which the sentences about one track do not.
func (p Printer) explainSearch(failure *resolve.SourceError) string {
	cause := resolve.Diagnose(failure)
	if !cause.OfSource() && cause != resolve.NoMatch {
		cause = resolve.UnknownCause
	}
	return p.ExplainCause(failure.Source, cause)
}
