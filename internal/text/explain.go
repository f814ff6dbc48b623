package text

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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

const (
	unexpected  = "Something went wrong on my side. Try again; if it keeps happening, the host will find the cause in my log."
	restarting  = "I am restarting. Try again in a few seconds."
	nodesAreOut = "The audio server (Lavalink) is not answering. Try again in a moment; the queue is safe."
)

// explanations are tried in order, so a cause comes before what wraps it.
var explanations = []struct {
	error
	sentence string
}{
	{queue.ErrNothingPlaying, "Nothing is playing. Start something with /play."},
	{queue.ErrEmpty, "The queue is empty. Add something with /play."},
	{queue.ErrNoEntry, "No such track is waiting in the queue. /queue shows what is."},
	{queue.ErrNoHistory, "Nothing has played here yet."},
	{queue.ErrNothingToUndo, "There is nothing to undo."},
	{queue.ErrNotSeekable, "This is a live stream, or another track that cannot seek."},
	{queue.ErrPastEnd, "That is past the end of the track. /skip moves on to the next."},
	{queue.ErrAlreadyPaused, "The music is already paused. /resume continues it."},
	{queue.ErrNotPaused, "The music is already playing."},
	{queue.ErrStalePlay, "That track has already ended."},

	{player.ErrNotInVoice, "Join a voice channel first."},
	{player.ErrNeedManager, "That needs the Manage Server permission."},
	{player.ErrNeedVote, needVote},
	{player.ErrStopping, restarting},
	{lease.ErrLost, restarting},
	{voice.ErrNoAnswer, "I could not get a voice connection from Discord. Try again, or try another channel or region."},
	{voice.ErrNoAudio, "My audio server is connected, but no audio gets through to Discord. The host must allow its outbound UDP."},
	{voice.ErrDisconnected, "I was disconnected from the voice channel."},
	{voice.ErrRemoved, "I am not a member of this server. Invite me with the link in my log."},
	{voice.ErrNodeTooOld, "Discord refused the voice connection: the host must upgrade to Lavalink 4.2 or later."},
	{voice.ErrIdle, "I left the voice channel, because I had been idle for a while."},
	{voice.ErrSleep, "The sleep timer ran out. Good night!"},
	{rescue.ErrStreamEnded, "The stream broke off."},
	{rescue.ErrStuck, "It stopped sending audio."},
	{discord.ErrChannelFull, "That voice channel is full. Make room, or give me Move Members."},
	{discord.ErrNoChannel, "That voice channel is gone, or hidden from me."},
	{discord.ErrTimedOut, "I am timed out in this server, so I cannot join voice."},

	{resolve.ErrEmptyQuery, "Give me a song's name or a link."},
	{resolve.ErrLongQuery, "That is too long: the limit is 2,000 bytes."},
	{resolve.ErrNothingFound, "I found nothing for that. Try other words, or another link."},
	{resolve.ErrBadLink, "That is not a link that I can read. Copy it again."},
	{resolve.ErrPrivateLink, "That link leads into a private network. The host can allow it with SEGUE_ALLOW_HOSTS."},
	{resolve.ErrDirectLink, "Only links to music sites and Discord attachments are allowed here."},
	{resolve.ErrUnknownHost, "I cannot find that link's site. Check its spelling."},
	{resolve.ErrExpired, "That attachment's link has expired. Upload the file again."},
	{resolve.ErrDownload, "I could not download that file. Check the link."},
	{resolve.ErrBadTime, "I cannot read that time. Write it as 90, 1:30, 2m 10s, +30 or -1:00."},
	{resolve.ErrStationsRefused, stationsRefused},
	{radio.ErrOff, radioOff},
	{radio.ErrUnavailable, radioUnavailable},
	{radio.ErrNoStation, noStation},
	{tracklist.ErrTooLarge, "That file is too large: the limit is 10 MB."},
	{tracklist.ErrNoTracks, "That file lists no tracks."},
	{tracklist.ErrLocalFile, "It names a file on somebody's disk, with no title to search for."},
	{tracklist.ErrBlankItem, "It has no link, title or ISRC."},
	{media.ErrUnreachable, "My audio server cannot fetch the library's audio from me. The host can check SEGUE_MEDIA_URL with segue doctor."},
	{media.ErrChanged, "Its file has just been replaced in the library. Ask for it again."},
	{lavalink.ErrNoNode, nodesAreOut},
	{lavalink.ErrUnreachable, nodesAreOut},

	{actions.ErrForgetUnfinished, forgetUnfinished},
	{actions.ErrAlreadyForgetting, alreadyForgetting},
	{store.ErrUnavailable, "My storage is down, so nothing was changed. The music plays on; try again shortly."},
	{store.ErrNoPlaylist, "No playlist has that name. /playlist list shows them."},
	{store.ErrPlaylistExists, "A playlist already has that name."},
	{store.ErrTooManyPlaylists, "The limit is 100 playlists. Delete one first."},
	{store.ErrPlaylistsTooLarge, "One person's playlists, or one server's, may take up 64 MB together. Delete or shorten one first."},
	{store.ErrPlaylistDamaged, "That playlist is damaged. The host can mend it with segue check --repair."},
	{actions.ErrWouldRemove, "A playlist already has that name. Choose another, or set replace to overwrite it."},
	{actions.ErrBadName, "A playlist's name must be 1 to 60 characters."},
	{actions.ErrNotCreator, "Only its creator, DJs and managers can change a server playlist."},
	{actions.ErrNoPersonal, "An API key has no playlists of its own. Use the server's."},
	{actions.ErrEmptyList, "That playlist is empty."},
	{actions.ErrStaleList, "That track is no longer at that place in the playlist, so nothing was removed."},
	{actions.ErrNoLyrics, "I found no lyrics for that track."},
	{actions.ErrNotJoined, "I am not in a voice channel."},
	{actions.ErrBadSleep, "Give a time of up to 24 hours, such as 30m or 1h 15m; or track; or off."},
	{actions.ErrTooFast, "Slow down a little: the limit is 30 commands in 10 seconds."},

	{ErrUnknownCommand, "I do not know that command or button. /help lists what I can do."},
	{ErrNoLinks, "That message has no link and no audio file."},
	{ErrFileOrLink, "Give either a file or a link."},
	{ErrNoDashboard, "The dashboard is off. The host can turn it on with SEGUE_HTTP_ADDR."},
}

var plugins = map[string]string{
	lavalink.LyricsPlugin:       "Lyrics need the LavaLyrics plugin, with a provider such as LavaSrc's lrcLib. The host can fetch both with segue up or segue plugins --dir.",
	lavalink.SponsorBlockPlugin: "That needs the SponsorBlock plugin. The host can fetch it with segue up or segue plugins --dir.",
}

// Explain says in plain text what went wrong and what to do about it. It
// reports false for an error that is the bot's own fault, and should be logged.
func Explain(err error) (sentence string, expected bool) {
	if search, ok := errors.AsType[*actions.MissedError](err); ok {
		sentence, expected = Explain(search.Err)
		return strings.Join(append([]string{sentence}, LibraryNotes(search.Missed)...), " "), expected
	}
	if sentence := cmp.Or(explainSources(err), explainLibrary(err)); sentence != "" {
		return sentence, true
	}
	for _, known := range explanations {
		if errors.Is(err, known.error) {
			return known.sentence, true
		}
	}
	for cause := err; cause != nil; cause = errors.Unwrap(cause) {
		if sentence := explainDetailed(cause); sentence != "" {
			return sentence, true
		}
	}
	return unexpected, false
}

// ExplainFailure says why a track could not be played.
func ExplainFailure(err error) string {
	if _, refusal := errors.AsType[*lavalink.Error](err); !refusal {
		if sentence, expected := Explain(err); expected {
			return sentence
		}
	}
	return ExplainCause(resolve.Source{}, resolve.UnknownCause)
}

func explainDetailed(err error) string {
	switch err := err.(type) { //nolint:errorlint // the caller walks the chain
	case *queue.FullError:
		if err.Room == queue.MaxTracks {
			return fmt.Sprintf("That is too many tracks: the limit is %s.", Number(queue.MaxTracks))
		}
		return fmt.Sprintf("There is no room for %s: the limit is %s, which leaves room for %s.",
			Tracks(err.Adding), Number(queue.MaxTracks), Number(err.Room))
	case *queue.PositionError:
		return fmt.Sprintf("There is no position %d: the list has %s.", err.Position, Tracks(err.Length))
	case *queue.RangeError:
		return fmt.Sprintf("The %s must be from %g to %g.", err.Name, err.Min, err.Max)
	case *queue.ChoiceError:
		return explainChoice(err)
	case *player.ElsewhereError:
		return "Join the voice channel that I am in to control the music."
	case *player.CancelledError:
		return explainCancelled(err.Reason)
	case *player.NeedDJError:
		if err.Role == "" {
			return "Only someone with Manage Server can do that to other people's tracks here."
		}
		return "That needs the DJ role. You can still add tracks, and skip or remove your own."
	case *voice.CloseError:
		return fmt.Sprintf("Discord closed the voice connection with code %d, which rejoining would not cure.", err.Code)
	case *discord.PermissionError:
		return "I lack " + strings.Join(err.Names(), " and ") + " in that channel. A manager can grant that in its permissions."
	case *lavalink.Exception:
		return ExplainCause(resolve.Source{}, resolve.Diagnose(err))
	case *lavalink.Error:
		return fmt.Sprintf("The audio server (Lavalink) refused that with status %d. The host can find out why with segue doctor.", err.Status)
	case *store.FormatError:
		return "This server's data was saved by a newer Segue. The host must upgrade."
	case *actions.FilterDisabledError:
		return "The audio server has the " + strings.Join(err.Filters, " and ") + " filter disabled. The host can enable it in Lavalink."
	case *actions.PluginError:
		return plugins[err.Plugin]
	case *actions.SeguePluginError:
		return MissingPlugin(err)
	case *actions.LimitError:
		return explainLimit(err)
	}
	return ""
}

// explainChoice quotes the name, because some, such as "when", are no nouns.
func explainChoice(err *queue.ChoiceError) string {
	named := slices.DeleteFunc(slices.Clone(err.Choices), func(choice string) bool { return choice == "" })
	choices := strings.Join(named, ", ")
	if len(named) < len(err.Choices) {
		choices += "; or leave it out"
	}
	return fmt.Sprintf("“%s” is not a choice for “%s”. Choose from: %s.", Cut(err.Given, 50), err.Name, choices)
}

func explainLimit(err *actions.LimitError) string {
	switch {
	case err.Rejected.OverQuota > 0:
		return fmt.Sprintf("This server allows %s per person. Wait for one of yours to play.", Tracks(err.Limits.PerPerson))
	case err.Rejected.Duplicate > 0:
		return "That is already in the queue, and this server allows no duplicates."
	}
	return fmt.Sprintf("This server allows tracks of up to %s, and no live streams.", Clock(err.Limits.TrackLength))
}
