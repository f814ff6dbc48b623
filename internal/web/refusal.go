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

// refusal is a status and its sentence. As an error, it is one that only a program can meet.
type refusal struct {
	status   int
	sentence string
}

func (r refusal) Error() string { return r.sentence }

// pageRefusal is an error that only HTTP has, and that a person on the page can meet.
type pageRefusal struct {
	status int
	// message is an id in the catalogues.
	message string
}

func (r pageRefusal) Error() string { return text.English.Say(r.message) }

// notListed is a guild that the host has not allowed.
type notListed queue.GuildID

func (n notListed) Error() string { return "guild " + string(n) + " is not in SEGUE_GUILDS" }

var (
	errNeedCredential = pageRefusal{http.StatusUnauthorized, "web.need_credential"}
	errBadCredential  = pageRefusal{http.StatusUnauthorized, "web.bad_credential"}
	errNotMember      = pageRefusal{http.StatusUnauthorized, "web.not_member"}
	errNoSuchRole     = pageRefusal{http.StatusBadRequest, "web.no_role"}
	errNoSuchChannel  = pageRefusal{http.StatusBadRequest, "web.no_channel"}
	errForeignOrigin  = pageRefusal{http.StatusForbidden, "web.foreign_origin"}
	errOtherGuild     = pageRefusal{http.StatusForbidden, "web.other_guild"}
	errTimedOut       = pageRefusal{http.StatusForbidden, "web.timed_out"}
	errClosedDMs      = pageRefusal{http.StatusConflict, "web.closed_dms"}
	errTooManyCalls   = pageRefusal{http.StatusTooManyRequests, "web.too_many_calls"}
	errNoDiscord      = pageRefusal{http.StatusServiceUnavailable, "web.no_discord"}
	errNoChoices      = pageRefusal{http.StatusServiceUnavailable, "web.no_choices"}
	errNotServing     = pageRefusal{http.StatusServiceUnavailable, "web.not_serving"}

	errNeedKey      = refusal{http.StatusUnauthorized, "This needs a key from SEGUE_API_KEYS."}
	errOverlayOnly  = refusal{http.StatusForbidden, "An overlay link only shows what is playing."}
	errNeedPerson   = refusal{http.StatusForbidden, "Only a signed-in person can do that."}
	errNoRoute      = refusal{http.StatusNotFound, "There is no such route. /api/v1/openapi.json lists them."}
	errWrongMethod  = refusal{http.StatusMethodNotAllowed, "This route does not take that method."}
	errNeedChannel  = refusal{http.StatusConflict, "I am not in a voice channel. Give one's id as “channel”."}
	errBodyTooLarge = refusal{http.StatusRequestEntityTooLarge, "The request is too large: the limit is 256 KB."}
	errOwnSockets   = refusal{http.StatusTooManyRequests, tooManySockets}
	errAllSockets   = refusal{http.StatusServiceUnavailable, tooManySockets}
)

// The page shows none of these, so they are not translated.
const (
	tooManySockets     = "Too many connections are open. Close some, and try again."
	needSocket         = "This route is a WebSocket."
	badJSON            = "The body must be one JSON object."
	unknownField       = "There is no field “%s”."
	missingField       = "“%s” is required."
	badField           = "“%s” has the wrong type or form."
	oneOfTwo           = "Give either “%s” or “%s”."
	forgetNeedsConfirm = "Erasing cannot be undone. Set confirm to true to go ahead."
	forgetNeedsUser    = "An API key must name the user to forget."
	forgetOnlyYourself = "You can erase only your own data."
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
func explain(p text.Printer, err error) (_ refusal, expected bool) {
	if refused, ok := errors.AsType[refusal](err); ok {
		return refused, true
	}
	switch {
	case errors.Is(err, access.ErrUnknown):
		err = errBadCredential
	case errors.Is(err, access.ErrNotMember):
		err = errNotMember
	case errors.Is(err, access.ErrLookupFailed):
		err = errNoDiscord
	}
	if refused, ok := errors.AsType[pageRefusal](err); ok {
		return refusal{refused.status, p.Say(refused.message)}, true
	}
	if guild, ok := errors.AsType[notListed](err); ok {
		return refusal{http.StatusForbidden, p.Say("setup.not_listed", "server", string(guild))}, true
	}
	sentence, expected := p.Explain(err)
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
	refused, expected := explain(printerFor(r), err)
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
