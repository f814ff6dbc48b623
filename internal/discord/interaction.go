package discord

import (
	"cmp"
	"strconv"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/queue"
)

// Interaction is a command, a press of a button, or the like. It is decoded
// here because discordgo's decoder fails on components newer than it is.
type Interaction struct {
	ID             string                    `json:"id"`
	Application    string                    `json:"application_id"`
	Token          string                    `json:"token"`
	Type           discordgo.InteractionType `json:"type"`
	Guild          queue.GuildID             `json:"guild_id"`
	Chat           Chat                      `json:"channel"`
	AppPermissions Permissions               `json:"app_permissions"`
	// Locale is the language of the person's app, and GuildLocale the guild's.
	Locale      string `json:"locale"`
	GuildLocale string `json:"guild_locale"`
	// Member is the zero value outside a guild.
	Member Member          `json:"member"`
	Data   InteractionData `json:"data"`
	// Message is the one whose component was used.
	Message struct {
		ID    queue.MessageID        `json:"id"`
		Flags discordgo.MessageFlags `json:"flags"`
	} `json:"message"`

	// Deadline is when Discord stops waiting for the first answer.
	Deadline time.Time `json:"-"`
}

// InteractionData is what the person chose or typed.
type InteractionData struct {
	Name     string   `json:"name"`
	Options  []Option `json:"options"`
	TargetID string   `json:"target_id"`
	Resolved struct {
		Attachments map[string]Attachment `json:"attachments"`
		Channels    map[string]struct {
			Chat
			// AppPermissions is nil where Discord does not say.
			AppPermissions *Permissions `json:"app_permissions"`
		} `json:"channels"`
		Messages map[string]Posted `json:"messages"`
	} `json:"resolved"`

	CustomID string   `json:"custom_id"`
	Values   []string `json:"values"`
	// Fields holds a modal's inputs.
	Fields []struct {
		Input struct{ Value string } `json:"component"`
	} `json:"components"`
}

// Chat is a channel or a thread that takes messages.
type Chat struct {
	ID     queue.ChannelID       `json:"id"`
	Type   discordgo.ChannelType `json:"type"`
	Thread struct{ Locked bool } `json:"thread_metadata"`
}

// Posted is anybody's message.
type Posted struct {
	Content     string                              `json:"content"`
	Attachments []Attachment                        `json:"attachments"`
	Embeds      []struct{ URL, Description string } `json:"embeds"`
	// Forwarded holds the original, if the message is a forward.
	Forwarded []struct{ Message Posted } `json:"message_snapshots"`
}

// Option is a subcommand or an argument. While it is being autocompleted, a
// value of any type may arrive as a string.
type Option struct {
	Name    string                                 `json:"name"`
	Type    discordgo.ApplicationCommandOptionType `json:"type"`
	Value   any                                    `json:"value"`
	Focused bool                                   `json:"focused"`
	Options []Option                               `json:"options"`
}

// Attachment is an uploaded file. Its URL is signed, and expires.
type Attachment struct {
	ContentType string `json:"content_type"`
	Size        int64  `json:"size"`
	URL         string `json:"url"`
}

// Member is a person, or a bot, in a guild.
type Member struct {
	User  User           `json:"user"`
	Nick  string         `json:"nick"`
	Roles []queue.RoleID `json:"roles"`
	// Permissions is set in interactions only.
	Permissions   Permissions `json:"permissions"`
	TimedOutUntil time.Time   `json:"communication_disabled_until"`
}

// User is an account.
type User struct {
	ID         queue.UserID `json:"id"`
	Username   string       `json:"username"`
	GlobalName string       `json:"global_name"`
	Bot        bool         `json:"bot"`
}

// Name returns what the guild calls the member.
func (m *Member) Name() string { return cmp.Or(m.Nick, m.User.GlobalName, m.User.Username) }

// OnPrivateMessage reports whether the component used is on a message that only its user can see.
func (i *Interaction) OnPrivateMessage() bool {
	return i.Message.Flags&discordgo.MessageFlagsEphemeral != 0
}

// Created returns when the person acted, by Discord's clock.
func (i *Interaction) Created() time.Time { return CreatedAt(i.ID) }

// CreatedAt returns the time that is part of every Discord id.
func CreatedAt(id string) time.Time {
	const discordEpoch = 1_420_070_400_000
	number, _ := strconv.ParseInt(id, 10, 64)
	return time.UnixMilli(number>>22 + discordEpoch)
}
