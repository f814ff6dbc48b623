package commands

import (
	"context"
	"fmt"

	"segue/internal/discord"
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

// setStatus sets the status of the voice channel that the bot is in, where it may.
func (d *display) setStatus(ctx context.Context, status string) {
	select {
	case d.statusLock <- struct{}{}:
		defer func() { <-d.statusLock }()
	case <-ctx.Done():
		return
	}
	cache := d.Actions.Cache
	id := cache.Link(d.guild).Channel
	if id != d.statusIn {
		d.status, d.statusIn = "", id
	}
	channel, _ := cache.VoiceChannel(d.guild, id)
	state := &d.latest().Player
	// Once the bot is leaving, its status has been cleared, and a late update must not set it again.
	undoesFarewell := status != "" && (!state.Joined || state.VoiceChannel != id)
	if status == d.status || undoesFarewell || channel.Stage || !channel.Permissions.Has(discord.SetVoiceStatus) {
		return
	}
	d.status = status // even if it fails: it is not worth a second request
	if err := d.Discord.SetVoiceStatus(ctx, id, status); err != nil {
		d.Log.Debug("cannot set the voice channel's status", "guild", d.guild, "error", err)
	}
}
