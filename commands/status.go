package commands

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

// statusMark starts every status that the bot sets.
const statusMark = "🎵 "

// statusOf names a track, after the song that it announces if it is a stream.
func statusOf(p text.Printer, current *queue.Entry, song string) string {
	if current == nil {
		return ""
	}
	if song := statusText(song, 100); song != "" {
		return statusMark + song + afterSong(p, current)
	}
	return statusMark + statusText(dotted(p.Title(&current.Track), text.Artist(&current.Track)), 150)
}

func afterSong(p text.Printer, stream *queue.Entry) string {
	return " · " + statusText(p.Title(&stream.Track), 50)
}

func statusText(words string, limit int) string {
	if text.HasMarkup(words) {
		return text.Literal(words, limit)
	}
	return text.Cut(words, limit) // no backslashes, in case an app shows them
}

// isStatusOf reports whether a status is the one for an entry, with whatever song if that is a stream.
func isStatusOf(p text.Printer, status string, entry *queue.Entry) bool {
	if entry != nil && entry.Track.Live && strings.HasPrefix(status, statusMark) && strings.HasSuffix(status, afterSong(p, entry)) {
		return true
	}
	return status == strings.TrimSpace(statusOf(p, entry, ""))
}

// voiceStatus is what the bot has written under its voice channel's name.
type voiceStatus struct {
	// waiting says that the channel's status is unknown, or a person's.
	waiting atomic.Bool

	// lock guards the rest. It is a channel, and not a mutex, so that a context can end the wait.
	lock    chan struct{}
	channel queue.ChannelID
	// settled is the status that needs no further request.
	settled string
	// sent holds the latest statuses asked for. Discord's word of them comes later than its answer.
	sent []string
}

// wrote reports whether a status is the bot's own. Discord does not say who set
// one, so that of an earlier process is known by the track that it names.
func (s *voiceStatus) wrote(p text.Printer, status string, view *player.View) bool {
	status = strings.TrimSpace(status)
	same := func(own string) bool { return strings.TrimSpace(own) == status }
	return slices.ContainsFunc(s.sent, same) || isStatusOf(p, status, view.Player.Current.Entry) ||
		slices.ContainsFunc(view.History, func(played *queue.Played) bool { return isStatusOf(p, status, played.Entry) })
}

func (s *voiceStatus) remember(status string) {
	const kept = 4
	s.sent = slices.DeleteFunc(s.sent, func(earlier string) bool { return earlier == status })
	s.sent = append(s.sent[max(0, len(s.sent)-kept+1):], status)
}

// setStatus sets the status of the voice channel that the bot is in, where it may,
// and unless a person has set one. It returns only errors that are worth a retry.
func (d *display) setStatus(ctx context.Context, status string) error {
	s := &d.status
	select {
	case s.lock <- struct{}{}:
		defer func() { <-s.lock }()
	case <-ctx.Done():
		return nil
	}
	cache, view := d.Actions.Cache, d.latest()
	id := cache.Link(d.guild).Channel
	if id != s.channel {
		s.settled, s.channel = "", id
	}
	channel, _ := cache.VoiceChannel(d.guild, id)
	// Once the bot is leaving, its status has been cleared, and a late update must not set it again.
	undoesFarewell := status != "" && (!view.Player.Joined || view.Player.VoiceChannel != id)
	if undoesFarewell || channel.Stage || !channel.Permissions.Has(discord.SetVoiceStatus) {
		return nil
	}

	s.waiting.Store(true) // before the look, so that news just after it is not missed
	shown, known := cache.VoiceStatus(d.guild, id)
	if !known || shown != "" && !s.wrote(d.guildPrinter(view), shown, view) {
		s.settled = ""
		return nil
	}
	s.waiting.Store(false)
	if s.settled == "" {
		s.settled = shown
		s.remember(shown)
	}
	if status == s.settled {
		return nil
	}

	s.remember(status)
	err := d.Discord.SetVoiceStatus(ctx, id, status)
	if err != nil && !discord.RefusalOf(err).Lasting() {
		s.settled = "" // it may or may not have landed
		return err
	}
	if err != nil {
		d.Log.Debug("cannot set the voice channel's status", "guild", d.guild, "error", err)
	}
	s.settled = status
	return nil
}
