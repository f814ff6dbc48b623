package resolve

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"segue/internal/lavalink"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/media"
	"segue/queue"
)

// Cause is the kind of a source's failure.
type Cause int

// The causes that a listener or a host can act on.
const (
	UnknownCause Cause = iota
	AgeRestricted
	Private
	RegionBlocked
	SignInDemanded
	RateLimited
	Gone
	NotAudio
	SourceUnreachable
	SourceOff
	NoMatch
	// UnknownPage is a link to a page of a music site that its source does not read.
	UnknownPage
	// NoMirror is a track from a site that gives only names, for which no audio was found elsewhere.
	NoMirror
	SoundCloudFormat
	SpotifyClosed
	SpotifyCredentials
	// TwitchSilent is a channel that is not live, or a node whose query Twitch no
	// longer takes. The node answers both alike.
	TwitchSilent
)

// OfSource reports whether the cause lies with the source or the node, and so
// says nothing against the track.
func (c Cause) OfSource() bool {
	return slices.Contains([]Cause{
		SignInDemanded, RateLimited, SourceUnreachable, SourceOff, SoundCloudFormat, SpotifyClosed, SpotifyCredentials, TwitchSilent,
	}, c)
}

// clues are in the order they are tried: sources word their failures loosely,
// so the more particular come first.
var clues = []struct {
	cause Cause
	// source is the one source for which the phrases mean this, or empty for all.
	source  string
	phrases []string
}{
	{SpotifyClosed, Spotify, []string{"info is 401", "info is 403", "generated playlists"}},
	{SpotifyCredentials, Spotify, []string{"info is 400", "access token", "retrieve secret", "parse the secret"}},
	{SoundCloudFormat, "", []string{"did not detect any supported formats", "soundcloud stream: 404"}},
	{NoMirror, "", []string{"no mirror found", "no tracks found in playlist or search result"}},
	{AgeRestricted, "", []string{"age verification", "age-restrict", "confirm your age"}},
	{Private, "", []string{"is private", "private video", "members-only", "members only"}},
	{RegionBlocked, "", []string{"your country", "your region", "geo-block", "geoblock"}},
	{SignInDemanded, "", []string{
		"not a bot", "requires login", "sign in", "sig function", "cipher", "code 403", ": 403", "info is 401", "info is 403",
		"needs to be reloaded", "no supported audio streams",
	}},
	{RateLimited, "", []string{"429", "rate limit", "too many requests"}},
	{NotAudio, "", []string{"unknown file format", "unsupported", "no supported audio"}},
	{SourceUnreachable, "", []string{"timed out", "connection re", "unknownhost", "connecting to the url failed", "code 50", "info is 50"}},
	{SourceUnreachable, "", []string{"service unavailable", "temporarily", "try again later"}},
	{Gone, "", []string{"unavailable", "not available", "removed", "deleted", "does not exist", "not playable", "404"}},
	{SignInDemanded, "", []string{"all clients failed"}},
}

// Diagnose tells why a source could not load or play a track.
func Diagnose(failure error) Cause {
	var source string
	if atSource, ok := errors.AsType[*SourceError](failure); ok {
		source = atSource.Source.Name
	}
	_, libraryDown := errors.AsType[*catalog.DownError](failure)
	switch {
	case errors.Is(failure, lavalink.ErrSourceOff):
		return SourceOff
	case errors.Is(failure, ErrSourceSlow), libraryDown, errors.Is(failure, media.ErrUnreachable):
		return SourceUnreachable
	case errors.Is(failure, library.ErrNotFound):
		return Gone
	case errors.Is(failure, ErrNothingFound) && source == Twitch:
		return TwitchSilent
	case errors.Is(failure, ErrNothingFound):
		return NoMatch
	}
	cause := causeIn(wordingOf(failure), source)
	if cause == NotAudio && source != "" { // the source passed the link over, and the HTTP source tried it
		return UnknownPage
	}
	return cause
}

var (
	// goneForGood is stricter than the clues of [Gone]: a server that merely
	// refuses is "not playable", and YouTube says "not available" of its blocks too.
	goneForGood = regexp.MustCompile(`video (is )?unavailable|track is not available|no longer available|removed|deleted|terminated|does not exist|\b(404|410)\b`)
	statusCode  = regexp.MustCompile(`(?:code|status|error|info is)\D{0,30}\b([45]\d\d)\b`)
)

// KnownGone reports whether a failure to reload a track shows that it no longer
// exists, as opposed to being out of reach for now, or for this node.
func KnownGone(track queue.Track, failure error) bool {
	if errors.Is(failure, ErrExpired) || errors.Is(failure, library.ErrNotFound) {
		return true
	}
	switch Diagnose(failure) {
	case NoMatch: // a 404, but also a link that the node has no plugin for
		return SourceNamed(track.Source).Name != ""
	case Gone:
		wording := wordingOf(failure)
		refused := func(status []string) bool { return status[1] != "404" && status[1] != "410" }
		return goneForGood.MatchString(wording) && !slices.ContainsFunc(statusCode.FindAllStringSubmatch(wording, -1), refused)
	}
	return false
}

func causeIn(wording, source string) Cause {
	for _, clue := range clues {
		mentioned := slices.ContainsFunc(clue.phrases, func(phrase string) bool { return strings.Contains(wording, phrase) })
		if mentioned && (clue.source == "" || clue.source == source) {
			return clue.cause
		}
	}
	return UnknownCause
}

var (
	// clientFailure is where the YouTube plugin gives its reasons: on later lines of one long message.
	clientFailure = regexp.MustCompile(`(?m)^Client \[\w+\] failed: .*`)
	// noise holds class names, line numbers, commit hashes and ports, which can pass for clues.
	noise = regexp.MustCompile(`\tat \S+\([^)]*\)|\(yts\.version: [^)]*\)|\d{4,}`)
)

func wordingOf(failure error) string {
	wording := failure.Error()
	if exception, ok := errors.AsType[*lavalink.Exception](failure); ok {
		wording += "\n" + strings.Join(clientFailure.FindAllString(exception.CauseStackTrace, -1), "\n")
	}
	return strings.ToLower(noise.ReplaceAllString(wording, ""))
}
