package discord

import (
	"context"
	"net/http"
	"time"

	"segue/queue"
)

// TakeStage makes the bot a speaker. It needs [MuteMembers].
func (c *Client) TakeStage(ctx context.Context, guild queue.GuildID, stage queue.ChannelID) error {
	return c.patchVoiceState(ctx, guild, map[string]any{"channel_id": stage, "suppress": false})
}

// AskToSpeak raises the bot's hand. It needs [RequestToSpeak].
func (c *Client) AskToSpeak(ctx context.Context, guild queue.GuildID, stage queue.ChannelID) error {
	// Discord refuses a time that has passed by its own clock.
	at := time.Now().Add(5 * time.Second).UTC().Format(time.RFC3339)
	return c.patchVoiceState(ctx, guild, map[string]any{"channel_id": stage, "request_to_speak_timestamp": at})
}

func (c *Client) patchVoiceState(ctx context.Context, guild queue.GuildID, body any) error {
	return c.do(ctx, http.MethodPatch, "/guilds/"+string(guild)+"/voice-states/@me", body, nil)
}

// SetVoiceStatus sets the line under a voice channel's name; empty clears it.
func (c *Client) SetVoiceStatus(ctx context.Context, channel queue.ChannelID, status string) error {
	return c.do(ctx, http.MethodPut, "/channels/"+string(channel)+"/voice-status", map[string]any{"status": nullIfEmpty(status)}, nil)
}

func nullIfEmpty[S ~string](text S) *S {
	if text == "" {
		return nil
	}
	return &text
}
