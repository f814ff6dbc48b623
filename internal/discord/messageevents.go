package discord

import (
	"encoding/json"

	"github.com/bwmarrin/discordgo"

	"segue/internal/fastjson"
	"segue/queue"
)

// MessageCreated is an [Event]: a person has written in one of a guild's channels.
type MessageCreated struct {
	Posted
	ID      queue.MessageID `json:"id"`
	Guild   queue.GuildID   `json:"guild_id"`
	Channel queue.ChannelID `json:"channel_id"`
	Member  Member          `json:"member"`
}

// ReplyCreated is an [Event]: the bot's public reply to an interaction has appeared in a channel.
type ReplyCreated struct {
	ID      queue.MessageID
	Guild   queue.GuildID
	Channel queue.ChannelID
	// Finished says that it is no placeholder, and has nothing to press.
	Finished bool
}

// readMessage returns nil for the bot's other messages, and for those of other bots, webhooks and Discord itself.
func readMessage(data json.RawMessage, self queue.UserID) (Event, error) {
	var m struct {
		MessageCreated
		Type       discordgo.MessageType  `json:"type"`
		Flags      discordgo.MessageFlags `json:"flags"`
		Author     User                   `json:"author"`
		Webhook    string                 `json:"webhook_id"`
		Components []struct{}             `json:"components"`
	}
	if err := fastjson.Unmarshal(data, &m); err != nil {
		return nil, err
	}
	written := m.Type == discordgo.MessageTypeDefault || m.Type == discordgo.MessageTypeReply
	switch {
	case m.Guild == "" || m.Flags&discordgo.MessageFlagsEphemeral != 0:
	case m.Author.ID == self && m.Webhook != "": // replies are sent through the application's webhook
		return ReplyCreated{m.ID, m.Guild, m.Channel, len(m.Components) == 0 && m.Flags&discordgo.MessageFlagsLoading == 0}, nil
	case written && !m.Author.Bot && m.Webhook == "":
		m.Member.User = m.Author // which the member of a message leaves out
		return &m.MessageCreated, nil
	}
	return nil, nil
}
