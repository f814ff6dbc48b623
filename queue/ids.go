package queue

import "crypto/rand"

// Discord's ids, in their decimal form.
type (
	// GuildID names a Discord server.
	GuildID string
	// UserID names a person or a bot.
	UserID string
	// ChannelID names a text, voice or stage channel.
	ChannelID string
	// RoleID names a role.
	RoleID string
	// MessageID names a message.
	MessageID string
)

// EntryID names one entry for as long as it is queued or playing.
type EntryID string

// Ids are random, not counted, so that two writers never hand out the same one.
func newEntryID() EntryID {
	const length = 12 // 60 bits
	return EntryID([]byte(rand.Text()[:length]))
}
