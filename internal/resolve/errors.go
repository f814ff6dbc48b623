package resolve

import (
	"errors"
	"strings"
)

// Reasons for which input gives no track.
var (
	ErrEmptyQuery   = errors.New("there is nothing to search for")
	ErrLongQuery    = errors.New("the query is longer than 2,000 bytes")
	ErrNothingFound = errors.New("nothing was found")
	ErrBadLink      = errors.New("that is not a valid link")
	ErrPrivateLink  = errors.New("links to private addresses are refused unless the host is in SEGUE_ALLOW_HOSTS")
	ErrDirectLink   = errors.New("only links to known music sites are allowed, because SEGUE_DIRECT_LINKS is false")
	ErrUnknownHost  = errors.New("the link's host does not exist")
	ErrExpired      = errors.New("the attachment's link has expired")
	ErrDownload     = errors.New("the file could not be downloaded")
	ErrBadTime      = errors.New("that is not a time")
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
)

// clues are in the order they are tried: sources word their failures loosely,
// so the more particular come first.
var clues = []struct {
	Cause
	phrases []string
}{
	{AgeRestricted, []string{"age verification", "age-restrict", "confirm your age"}},
	{Private, []string{"is private", "private video", "members-only", "members only"}},
	{RegionBlocked, []string{"your country", "your region", "geo-block", "geoblock"}},
	{SignInDemanded, []string{"not a bot", "requires login", "sign in", "sig function", "cipher", "code 403", ": 403"}},
	{RateLimited, []string{"429", "rate limit", "too many requests"}},
	{NotAudio, []string{"unknown file format", "unsupported", "no supported audio"}},
	{SourceUnreachable, []string{"timed out", "connection re", "unknownhost", "connecting to the url failed", "code 50"}},
	{Gone, []string{"unavailable", "not available", "removed", "deleted", "does not exist", "not playable", "404"}},
}

// Diagnose tells from its wording why a source could not load or play a track.
func Diagnose(failure error) Cause {
	text := strings.ToLower(failure.Error())
	for _, clue := range clues {
		for _, phrase := range clue.phrases {
			if strings.Contains(text, phrase) {
				return clue.Cause
			}
		}
	}
	return UnknownCause
}
