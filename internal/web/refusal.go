package web

import (
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"slices"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/engine/voice"
	"segue/internal/lavalink"
	"segue/internal/player"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/radio"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/internal/web/access"
	"segue/queue"
	"segue/store"
)

// problem is the body of every refusal.
type problem struct {
	Error string `json:"error" doc:"A sentence to show to a person."`
}

// refusal is an error that only HTTP has.
type refusal struct {
	status   int
	sentence string
}

func (r refusal) Error() string { return r.sentence }

var (
	errNeedCredential = refusal{http.StatusUnauthorized, text.NeedCredential}
	errNeedKey        = refusal{http.StatusUnauthorized, text.NeedKey}
	errForeignOrigin  = refusal{http.StatusForbidden, text.ForeignOrigin}
	errOtherGuild     = refusal{http.StatusForbidden, text.OtherGuild}
	errOverlayOnly    = refusal{http.StatusForbidden, text.OverlayOnly}
	errNeedPerson     = refusal{http.StatusForbidden, text.NeedPerson}
	errTimedOut       = refusal{http.StatusForbidden, text.MemberTimedOut}
	errNoRoute        = refusal{http.StatusNotFound, text.NoRoute}
	errWrongMethod    = refusal{http.StatusMethodNotAllowed, text.WrongMethod}
	errNeedChannel    = refusal{http.StatusConflict, text.NeedChannel}
	errClosedDMs      = refusal{http.StatusConflict, text.ClosedDMs}
	errBodyTooLarge   = refusal{http.StatusRequestEntityTooLarge, text.BodyTooLarge}
	errTooManyCalls   = refusal{http.StatusTooManyRequests, text.TooManyCalls}
	errOwnSockets     = refusal{http.StatusTooManyRequests, text.TooManySockets}
	errAllSockets     = refusal{http.StatusServiceUnavailable, text.TooManySockets}
	errNoDiscord      = refusal{http.StatusServiceUnavailable, text.NoDiscord}
	errNoChoices      = refusal{http.StatusServiceUnavailable, text.NoChoices}
	errNotServing     = refusal{http.StatusServiceUnavailable, text.NotServing}
)

func badRequest(format string, values ...any) error {
	return refusal{http.StatusBadRequest, fmt.Sprintf(format, values...)}
}

// statuses are tried in order. Any other error that the bot can explain is the
// request's fault.
var statuses = []struct {
	status  int
	matches func(error) bool
}{
	{http.StatusServiceUnavailable, among(store.ErrUnavailable, player.ErrStopping, lease.ErrLost, lavalink.ErrNoNode, lavalink.ErrUnreachable)},
	{http.StatusServiceUnavailable, among(library.ErrScanning)},
	{http.StatusForbidden, among(player.ErrNotInVoice, player.ErrNeedManager, player.ErrNeedVote, actions.ErrNotCreator)},
	{http.StatusForbidden, is[*player.ElsewhereError]},
	{http.StatusForbidden, is[*player.NeedDJError]},
	{http.StatusForbidden, is[*actions.LimitError]},
	{http.StatusNotFound, among(
		voice.ErrRemoved, queue.ErrNoEntry, store.ErrNoPlaylist, resolve.ErrNothingFound, actions.ErrNoLyrics, discord.ErrNoChannel)},
	{http.StatusNotFound, among(library.ErrNotFound, actions.ErrNoSongs)},
	{http.StatusNotFound, is[*actions.NoCollectionError]},
	{http.StatusNotFound, is[*actions.NoGenreError]},
	{http.StatusNotFound, among(radio.ErrNoStation, resolve.ErrStationsRefused)},
	{http.StatusConflict, among(
		queue.ErrNothingPlaying, queue.ErrEmpty, queue.ErrNoHistory, queue.ErrNothingToUndo, queue.ErrNotSeekable,
		queue.ErrAlreadyPaused, queue.ErrNotPaused, queue.ErrStalePlay, actions.ErrNotJoined, actions.ErrWouldRemove, actions.ErrEmptyList,
		actions.ErrStaleList, store.ErrPlaylistExists, store.ErrTooManyPlaylists,
		discord.ErrChannelFull, discord.ErrTimedOut, voice.ErrDisconnected)},
	{http.StatusConflict, among(store.ErrPlaylistsTooLarge, actions.ErrAlreadyForgetting)},
	{http.StatusConflict, is[*queue.FullError]},
	{http.StatusConflict, is[*player.CancelledError]},
	{http.StatusConflict, is[*discord.PermissionError]},
	{http.StatusRequestEntityTooLarge, among(tracklist.ErrTooLarge)},
	{http.StatusTooManyRequests, among(actions.ErrTooFast)},
	{http.StatusNotImplemented, among(lavalink.ErrSourceOff, catalog.ErrNoLibrary)},
	{http.StatusNotImplemented, among(radio.ErrOff)},
	{http.StatusNotImplemented, is[*actions.PluginError]},
	{http.StatusNotImplemented, is[*actions.SeguePluginError]},
	{http.StatusNotImplemented, is[*actions.FilterDisabledError]},
	{http.StatusBadGateway, among(resolve.ErrDownload, resolve.ErrSourceSlow, voice.ErrNoAnswer, voice.ErrNodeTooOld)},
	{http.StatusBadGateway, is[*catalog.DownError]},
	{http.StatusBadGateway, among(radio.ErrUnavailable)},
	{http.StatusBadGateway, is[*lavalink.Exception]},
	{http.StatusBadGateway, is[*lavalink.Error]},
	{http.StatusBadGateway, is[*voice.CloseError]},
	{http.StatusInternalServerError, among(store.ErrPlaylistDamaged)},
	{http.StatusInternalServerError, is[*store.FormatError]},
}

func among(targets ...error) func(error) bool {
	return func(err error) bool {
		return slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) })
	}
}

func is[E error](err error) bool {
	_, found := errors.AsType[E](err)
	return found
}

// explain words an error as Discord would get it. It reports false for one that is the bot's own fault.
func explain(err error) (_ refusal, expected bool) {
	if refused, ok := errors.AsType[refusal](err); ok {
		return refused, true
	}
	switch {
	case errors.Is(err, access.ErrUnknown):
		return refusal{http.StatusUnauthorized, text.BadCredential}, true
	case errors.Is(err, access.ErrNotMember):
		return refusal{http.StatusUnauthorized, text.NoLongerMember}, true
	case errors.Is(err, access.ErrLookupFailed):
		return errNoDiscord, true
	}
	sentence, expected := text.English.Explain(err)
	if !expected {
		return refusal{http.StatusInternalServerError, sentence}, false
	}
	for _, known := range statuses {
		if known.matches(err) {
			return refusal{known.status, sentence}, true
		}
	}
	return refusal{http.StatusBadRequest, sentence}, true
}

// contain, when deferred, answers for a handler that panics.
func (s *Server) contain(w http.ResponseWriter, r *http.Request) {
	if cause := recover(); cause != nil {
		s.options.Metrics.Panics.Inc()
		s.refuse(w, r, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
	}
}

// refuse is the one place where errors become answers.
func (s *Server) refuse(w http.ResponseWriter, r *http.Request, err error) {
	if target, moved := errors.AsType[elsewhere](err); moved {
		w.Header().Set("Location", string(target))
		w.WriteHeader(http.StatusTemporaryRedirect)
		return
	}
	refused, expected := explain(err)
	if !expected && r.Context().Err() == nil {
		// The pattern, because the URL may hold a key.
		s.options.Log.Error("a request failed", "method", r.Method, "route", r.Pattern, "error", err)
	}
	switch refused.status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	writeJSON(w, refused.status, problem{refused.sentence})
}
