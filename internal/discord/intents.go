package discord

import (
	"encoding/json"

	"github.com/bwmarrin/discordgo"

	"segue/internal/fastjson"
	"segue/queue"
)

const (
	// baseIntents are not privileged.
	baseIntents = discordgo.IntentGuilds | discordgo.IntentGuildVoiceStates
	// messageIntents bring every message that the bot can see. The second is privileged.
	messageIntents = discordgo.IntentGuildMessages | discordgo.IntentMessageContent

	closeDisallowedIntents = 4014

	// An application has one of these flags once it may ask for messages' content.
	// The limited one is the switch that an application has until Discord must review it.
	messageContentFlags = 1<<18 | 1<<19
)

// MessageContentAdvice is for the host of a bot that is to read messages, and may not.
const MessageContentAdvice = "request channels are off, because the application may not read messages: " +
	"turn on Bot > Message Content Intent in Discord's developer portal and restart Segue, or unset SEGUE_REQUEST_CHANNELS"

// MessageCreated is an [Event]: a person has written in one of a guild's channels.
type MessageCreated struct {
	Posted
	ID      queue.MessageID `json:"id"`
	Guild   queue.GuildID   `json:"guild_id"`
	Channel queue.ChannelID `json:"channel_id"`
	Member  Member          `json:"member"`
}

// readMessage returns nil for a message from a bot, a webhook or Discord itself.
func readMessage(data json.RawMessage) (Event, error) {
	var payload struct {
		MessageCreated
		Type    discordgo.MessageType `json:"type"`
		Author  User                  `json:"author"`
		Webhook string                `json:"webhook_id"`
	}
	if err := fastjson.Unmarshal(data, &payload); err != nil {
		return nil, err
	}
	written := payload.Type == discordgo.MessageTypeDefault || payload.Type == discordgo.MessageTypeReply
	if !written || payload.Guild == "" || payload.Author.Bot || payload.Webhook != "" {
		return nil, nil
	}
	payload.Member.User = payload.Author // which the member of a message leaves out
	return &payload.MessageCreated, nil
}

// ReadsMessages reports whether the gateway sends [MessageCreated].
func (g *Gateway) ReadsMessages() bool { return g.readsMessages.Load() }

func (s *shard) intents() discordgo.Intent {
	if s.session.ReadsMessages {
		return baseIntents | messageIntents
	}
	return baseIntents
}

// giveUpMessages goes on without the privileged intent, which the host or Discord has taken away.
func (s *shard) giveUpMessages() {
	if s.readsMessages.Swap(false) {
		s.log.Warn(MessageContentAdvice)
	}
	s.session = session{}
}
