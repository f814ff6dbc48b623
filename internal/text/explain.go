package text

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/engine/rescue"
	"segue/internal/engine/voice"
	"segue/internal/lavalink"
	"segue/internal/player"
	"segue/internal/sources/media"
	"segue/internal/sources/radio"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/queue"
	"segue/store"
)

// Refusals that only the commands make.
var (
	ErrUnknownCommand = errors.New("unknown command")
	ErrNoLinks        = errors.New("no link or audio in the message")
	ErrFileOrLink     = errors.New("neither or both of a file and a link")
	ErrNoDashboard    = errors.New("the HTTP server is off")
)

// explanations are tried in order, so a cause comes before what wraps it.
var explanations = []struct {
	error
	message string
}{
	{queue.ErrNothingPlaying, "error.nothing_playing"},
	{queue.ErrEmpty, "error.queue_empty"},
	{queue.ErrNoEntry, "error.no_entry"},
	{queue.ErrNoHistory, "error.no_history"},
	{queue.ErrNothingToUndo, "error.nothing_to_undo"},
	{queue.ErrNotSeekable, "error.not_seekable"},
	{queue.ErrPastEnd, "error.past_end"},
	{queue.ErrAlreadyPaused, "error.already_paused"},
	{queue.ErrNotPaused, "error.not_paused"},
	{queue.ErrStalePlay, "error.stale_play"},

	{player.ErrNotInVoice, "rights.not_in_voice"},
	{player.ErrNeedManager, "rights.need_manager"},
	{player.ErrNeedVote, "rights.need_vote"},
	{player.ErrStopping, "error.restarting"},
	{lease.ErrLost, "error.restarting"},
	{voice.ErrNoAnswer, "voice.no_answer"},
	{voice.ErrNoAudio, "voice.no_audio"},
	{voice.ErrDisconnected, "voice.disconnected"},
	{voice.ErrRemoved, "voice.removed"},
	{voice.ErrNodeTooOld, "voice.node_too_old"},
	{voice.ErrIdle, "voice.idle"},
	{voice.ErrSleep, "voice.sleep"},
	{rescue.ErrStreamEnded, "source.stream_ended"},
	{rescue.ErrStuck, "source.stuck"},
	{discord.ErrChannelFull, "voice.channel_full"},
	{discord.ErrNoChannel, "voice.no_channel"},
	{discord.ErrTimedOut, "voice.timed_out"},

	{resolve.ErrEmptyQuery, "query.empty"},
	{resolve.ErrLongQuery, "query.too_long"},
	{resolve.ErrNothingFound, "query.nothing_found"},
	{resolve.ErrBadLink, "query.bad_link"},
	{resolve.ErrPrivateLink, "query.private_link"},
	{resolve.ErrDirectLink, "query.direct_link"},
	{resolve.ErrUnknownHost, "query.unknown_host"},
	{resolve.ErrExpired, "query.expired"},
	{resolve.ErrDownload, "query.download"},
	{resolve.ErrBadTime, "error.bad_time"},
	{resolve.ErrStationsRefused, "radio.refused"},
	{radio.ErrOff, "radio.off"},
	{radio.ErrUnavailable, "radio.unavailable"},
	{radio.ErrNoStation, "radio.no_station"},
	{tracklist.ErrTooLarge, "list.too_large"},
	{tracklist.ErrNoTracks, "list.no_tracks"},
	{tracklist.ErrLocalFile, "list.item.local_file"},
	{tracklist.ErrBlankItem, "list.item.blank"},
	{media.ErrUnreachable, "library.unreachable"},
	{media.ErrChanged, "library.file_changed"},
	{lavalink.ErrNoNode, "error.nodes_down"},
	{lavalink.ErrUnreachable, "error.nodes_down"},

	{actions.ErrForgetUnfinished, "forget.unfinished"},
	{actions.ErrAlreadyForgetting, "forget.under_way"},
	{store.ErrUnavailable, "error.store_down"},
	{store.ErrNoPlaylist, "playlist.error.unknown"},
	{store.ErrPlaylistExists, "playlist.error.exists"},
	{store.ErrTooManyPlaylists, "playlist.error.too_many"},
	{store.ErrPlaylistsTooLarge, "playlist.error.too_large"},
	{store.ErrPlaylistDamaged, "playlist.error.damaged"},
	{actions.ErrWouldRemove, "playlist.error.would_replace"},
	{actions.ErrBadName, "playlist.error.bad_name"},
	{actions.ErrNotCreator, "playlist.error.not_creator"},
	{actions.ErrNoPersonal, "playlist.error.no_personal"},
	{actions.ErrEmptyList, "playlist.error.empty"},
	{actions.ErrStaleList, "playlist.error.stale"},
	{actions.ErrNoLyrics, "error.no_lyrics"},
	{actions.ErrNotJoined, "voice.not_joined"},
	{actions.ErrBadSleep, "error.bad_sleep"},
	{actions.ErrTooFast, "error.too_fast"},

	{ErrUnknownCommand, "error.unknown_command"},
	{ErrNoLinks, "error.no_links"},
	{ErrFileOrLink, "error.file_or_link"},
	{ErrNoDashboard, "error.no_dashboard"},
}

var missingPlugins = map[string]string{lavalink.LyricsPlugin: "plugin.lyrics", lavalink.SponsorBlockPlugin: "plugin.sponsorblock"}

// Explain says what went wrong and what to do about it. It reports false for an
// error that is the bot's own fault, and should be logged.
func (p Printer) Explain(err error) (sentence string, expected bool) {
	if search, ok := errors.AsType[*actions.MissedError](err); ok {
		sentence, expected = p.Explain(search.Err)
		return p.Sentences(sentence, p.Sentences(p.LibraryNotes(search.Missed)...)), expected
	}
	if sentence := cmp.Or(p.explainSources(err), p.explainLibrary(err)); sentence != "" {
		return sentence, true
	}
	for _, known := range explanations {
		if errors.Is(err, known.error) {
			return p.Say(known.message), true
		}
	}
	for cause := err; cause != nil; cause = errors.Unwrap(cause) {
		if sentence := p.explainDetailed(cause); sentence != "" {
			return sentence, true
		}
	}
	return p.Say("error.unexpected"), false
}

// ExplainFailure says why a track could not be played.
func (p Printer) ExplainFailure(err error) string {
	if _, refusal := errors.AsType[*lavalink.Error](err); !refusal {
		if sentence, expected := p.Explain(err); expected {
			return sentence
		}
	}
	return p.ExplainCause(resolve.Source{}, resolve.UnknownCause)
}

func (p Printer) explainDetailed(err error) string {
	switch err := err.(type) { //nolint:errorlint // the caller walks the chain
	case *queue.FullError:
		if err.Room == queue.MaxTracks {
			return p.Say("error.too_many_tracks", "limit", queue.MaxTracks)
		}
		return p.Say("error.no_room", "count", err.Adding, "limit", queue.MaxTracks, "room", err.Room)
	case *queue.PositionError:
		return p.Say("error.no_position", "position", strconv.Itoa(err.Position), "count", err.Length)
	case *queue.RangeError:
		return p.explainRange(err)
	case *queue.ChoiceError:
		return p.explainChoice(err)
	case *player.ElsewhereError:
		return p.Say("rights.elsewhere")
	case *player.CancelledError:
		return p.explainCancelled(err.Reason)
	case *player.NeedDJError:
		if err.Role == "" {
			return p.Say("rights.others_tracks")
		}
		return p.Say("rights.need_dj")
	case *voice.CloseError:
		return p.Say("voice.closed", "code", strconv.Itoa(err.Code))
	case *discord.PermissionError:
		return p.Say("voice.lacks", "permissions", p.And(p.Permissions(err)...))
	case *lavalink.Exception:
		return p.ExplainCause(resolve.Source{}, resolve.Diagnose(err))
	case *lavalink.Error:
		return p.Say("error.node_refused", "status", err.Status)
	case *store.FormatError:
		return p.Say("error.newer_data")
	case *actions.FilterDisabledError:
		return p.Say("error.filters_disabled", "count", len(err.Filters), "filters", p.And(err.Filters...))
	case *actions.PluginError:
		return p.Say(missingPlugins[err.Plugin])
	case *actions.SeguePluginError:
		return p.MissingPlugin(err)
	case *actions.LimitError:
		return p.explainLimit(err)
	}
	return ""
}

func (p Printer) explainLimit(err *actions.LimitError) string {
	switch {
	case err.Rejected.OverQuota > 0:
		return p.Say("rights.over_quota", "count", err.Limits.PerPerson)
	case err.Rejected.Duplicate > 0:
		return p.Say("rights.duplicate")
	}
	return p.Say("rights.too_long", "length", Clock(err.Limits.TrackLength))
}

// Permissions names those that the bot lacks, as Discord's settings do.
func (p Printer) Permissions(lack *discord.PermissionError) []string {
	names := lack.Names()
	for i, name := range names {
		names[i] = p.Say("permission." + strings.ReplaceAll(strings.ToLower(name), " ", "_"))
	}
	return names
}
