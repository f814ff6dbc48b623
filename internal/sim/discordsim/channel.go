package discordsim

import (
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// ChannelKind is a channel's type on the wire.
type ChannelKind int

// The kinds of channel.
const (
	TextChannel  ChannelKind = 0
	VoiceChannel ChannelKind = 2
	Category     ChannelKind = 4
	StageChannel ChannelKind = 13
	// A forum holds threads, and no messages of its own.
	ForumChannel  ChannelKind = 15
	PublicThread  ChannelKind = 11
	PrivateThread ChannelKind = 12

	directChannel ChannelKind = 1
)

// How many messages a channel remembers, with and without logs.
const (
	historyLimit     = 5000
	leanHistoryLimit = 16
)

// Channel is a guild's channel or thread. Voice and stage channels take messages too.
type Channel struct {
	ID   string
	Name string
	Kind ChannelKind

	discord    *Discord
	guild      *Guild  // nil for direct messages
	recipient  *Member // only for direct messages
	overwrites map[string]Overwrite
	category   *Channel
	position   int
	userLimit  int
	status     string
	deleted    bool
	messages   []*Message
	// nextPostAge is how old the bot's next post will be at birth.
	nextPostAge time.Duration

	parent           *Channel // only for threads
	archived, locked bool
}

func (c *Channel) carriesVoice() bool { return c.Kind == VoiceChannel || c.Kind == StageChannel }

// AddChannel creates a channel.
func (g *Guild) AddChannel(name string, kind ChannelKind) (c *Channel) {
	g.update(func() {
		c = g.newChannel(name, kind)
		g.dispatch("CHANNEL_CREATE", c.wireEvent)
	})
	return c
}

func (g *Guild) newChannel(name string, kind ChannelKind) *Channel {
	c := &Channel{ID: g.discord.entityID(), Name: name, Kind: kind, discord: g.discord, guild: g}
	g.channels, g.discord.channels[c.ID] = append(g.channels, c), c
	return c
}

// SetOverwrite replaces the channel's overwrite for a role or a member. The
// zero Overwrite removes it.
func (c *Channel) SetOverwrite(holder Holder, overwrite Overwrite) {
	c.guild.update(func() {
		if c.overwrites == nil {
			c.overwrites = map[string]Overwrite{}
		}
		if c.overwrites[holder.holderID()] = overwrite; overwrite == (Overwrite{}) {
			delete(c.overwrites, holder.holderID())
		}
		c.guild.dispatch("CHANNEL_UPDATE", c.wireEvent)
		c.guild.settleMute()
	})
}

// Move puts the channel at a position, in a category unless that is nil.
func (c *Channel) Move(category *Channel, position int) {
	c.guild.update(func() {
		c.category, c.position = category, position
		c.guild.dispatch("CHANNEL_UPDATE", c.wireEvent)
	})
}

// SetUserLimit caps a voice channel; zero lifts the cap.
func (c *Channel) SetUserLimit(limit int) {
	c.guild.update(func() {
		c.userLimit = limit
		c.guild.dispatch("CHANNEL_UPDATE", c.wireEvent)
	})
}

// Delete removes the channel with its threads, and disconnects everyone in it.
func (c *Channel) Delete() {
	g := c.guild
	g.update(func() {
		g.threads = slices.DeleteFunc(g.threads, func(thread *Channel) bool {
			thread.deleted = thread == c || thread.parent == c
			return thread.deleted
		})
		if c.parent != nil {
			c.announceThread("THREAD_DELETE")
			return
		}
		c.deleted, g.channels = true, without(g.channels, c)
		g.dispatch("CHANNEL_DELETE", c.wireEvent)
		for _, m := range c.occupants() {
			if m == g.Bot {
				g.disconnectBot(hub.CloseCallEnded)
			} else {
				m.moveTo(nil)
			}
		}
	})
}

// History lists every message there has been in the channel, oldest first and
// each as it last stood. It includes replies, private and deleted ones too.
func (c *Channel) History() (messages []Message) {
	c.discord.hub.View(func() {
		for _, m := range c.messages {
			messages = append(messages, *m)
		}
	})
	return messages
}

// Posts lists the messages that the bot has sent to the channel on its own,
// not as replies to interactions, and that have not been deleted.
func (c *Channel) Posts() []Message {
	return slices.DeleteFunc(c.History(), func(m Message) bool {
		return m.Deleted || m.AuthorID != BotID || m.InteractionID != ""
	})
}

// DeleteMessage deletes a message, as a moderator would.
func (c *Channel) DeleteMessage(id string) {
	c.discord.hub.Update(func() {
		if m := c.message(id); m != nil {
			m.Deleted = true
		}
	})
}

// BackdateNextPost dates the bot's next post in the past, as if it had stood that long.
func (c *Channel) BackdateNextPost(age time.Duration) {
	c.discord.hub.Update(func() { c.nextPostAge = age })
}

func (c *Channel) message(id string) *Message {
	for _, m := range slices.Backward(c.messages) {
		if m.ID == id && !m.Deleted {
			return m
		}
	}
	return nil
}

// post gives a new message its id and adds it to the channel.
func (c *Channel) post(m Message) *Message {
	var age time.Duration
	if m.AuthorID == BotID && m.InteractionID == "" {
		age, c.nextPostAge = c.nextPostAge, 0
	}
	m.ID, m.ChannelID = c.discord.agedID(age), c.ID
	c.setArchived(false)
	limit := historyLimit
	if c.discord.options.NoLogs {
		limit = leanHistoryLimit
	}
	c.messages = hub.AppendBounded(c.messages, &m, limit)
	c.announce(&m)
	return &m
}

func (c *Channel) occupants() (members []*Member) {
	for _, m := range c.guild.members {
		if m.voice.channel == c {
			members = append(members, m)
		}
	}
	return members
}

func (c *Channel) botPermissions() Permissions {
	if c.guild == nil {
		return DefaultPermissions
	}
	return c.guild.Bot.permissionsIn(c)
}
