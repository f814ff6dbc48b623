package discord

import (
	"segue/queue"
)

// Event is news for the rest of the bot, sent after the cache has taken it in:
// an [*Interaction], a [*MessageCreated], a [ReplyCreated], or one of the types below.
type Event any

type (
	// ShardConnected follows a new session's start, and a resumption.
	ShardConnected struct{ Shard, ShardCount int }
	// GuildChanged says that a guild's standing, roles, channels or occupants changed.
	GuildChanged struct{ Guild queue.GuildID }
	// Removed says that the bot is no longer a member of a guild. A [GuildChanged] follows.
	Removed struct{ Guild queue.GuildID }
	// VoiceStatusChanged says that [Cache.VoiceStatus] may have a new answer.
	VoiceStatusChanged struct{ Guild queue.GuildID }
	// LinkChanged says that the bot's own voice connection changed.
	LinkChanged struct {
		Guild queue.GuildID
		Link  Link
		Cause LinkCause
	}
)

// LinkCause says which part of a [Link] is new.
type LinkCause int

// The causes of a [LinkChanged].
const (
	// LinkReset means that the guild has just arrived, perhaps on a new session.
	LinkReset LinkCause = iota
	// LinkState brings the channel and the session.
	LinkState
	// LinkServer brings the token and the endpoint, which is empty while the
	// voice server is being replaced.
	LinkServer
)
