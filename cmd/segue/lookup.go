package main

import (
	"cmp"
	"errors"
	"regexp"
	"slices"

	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
)

// reasonOf says why something did not load, in the source's words where those tell.
func reasonOf(err error) string {
	if needsExplaining(err) {
		return text.English.ExplainFailure(err)
	}
	failure, thrown := errors.AsType[*lavalink.Exception](err)
	if !thrown {
		return err.Error()
	}
	return cmp.Or(outerMessages.ReplaceAllString(failure.Error(), ""), failure.Error())
}

// outerMessages matches all but the innermost message, which is the one that tells.
var outerMessages = regexp.MustCompile(`^.*; [\w.$]+(Exception|Error): `)

// needsExplaining reports whether the node's own words would leave a host guessing.
func needsExplaining(err error) bool {
	_, ofScheme := errors.AsType[*tracklist.SchemeError](err)
	_, ofSearch := errors.AsType[*resolve.SearchError](err)
	_, atSource := errors.AsType[*resolve.SourceError](err)
	obscure := []resolve.Cause{
		resolve.SourceOff, resolve.UnknownPage, resolve.SignInDemanded, resolve.SoundCloudFormat,
		resolve.SpotifyClosed, resolve.SpotifyCredentials, resolve.TwitchSilent,
	}
	return ofScheme || ofSearch || atSource && slices.Contains(obscure, resolve.Diagnose(err))
}

func lookupError(err error) error {
	if needsExplaining(err) {
		return errors.New(reasonOf(err))
	}
	if _, thrown := errors.AsType[*lavalink.Exception](err); thrown {
		return errors.New("the source could not load that: " + reasonOf(err))
	}
	return err
}
