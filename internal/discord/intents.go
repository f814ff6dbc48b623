package discord

import (
	"github.com/bwmarrin/discordgo"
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
