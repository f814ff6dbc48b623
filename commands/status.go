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
func (b *board) setStatus(ctx context.Context, status string) {
	select {
	case b.statusTurn <- struct{}{}:
		defer func() { <-b.statusTurn }()
	case <-ctx.Done():
		return
	}
	cache := b.Actions.Cache
	id := cache.Link(b.guild).Channel
	if id != b.statusIn {
		b.status, b.statusIn = "", id
	}
	channel, _ := cache.VoiceChannel(b.guild, id)
	state := &b.latest().Player
	undoesFarewell := status != "" && (!state.Joined || state.VoiceChannel != id)
	if status == b.status || undoesFarewell || channel.Stage || !channel.Permissions.Has(discord.SetVoiceStatus) {
		return
	}
	b.status = status // even if it fails: it is not worth a second request
	if err := b.Discord.SetVoiceStatus(ctx, id, status); err != nil {
		b.Log.Debug("cannot set the voice channel's status", "guild", b.guild, "error", err)
	}
}
