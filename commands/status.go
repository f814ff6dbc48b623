package commands

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

func statusOf(current *queue.Entry) string {
	if current == nil {
		return ""
	}
	const limit = 150
	song := dotted(text.Title(&current.Track), text.Artist(&current.Track))
	if text.HasMarkup(song) {
		return fmt.Sprintf(text.VoiceStatus, text.Literal(song, limit))
	}
	return fmt.Sprintf(text.VoiceStatus, text.Cut(song, limit)) // no backslashes, in case an app shows them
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
func (s *voiceStatus) wrote(status string, view *player.View) bool {
	same := func(own string) bool { return strings.TrimSpace(own) == strings.TrimSpace(status) }
	return slices.ContainsFunc(s.sent, same) || same(statusOf(view.Player.Current.Entry)) ||
		slices.ContainsFunc(view.History, func(played *queue.Played) bool { return same(statusOf(played.Entry)) })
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
	if !known || shown != "" && !s.wrote(shown, view) {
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
