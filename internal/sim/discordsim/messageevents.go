package discordsim

import (
	"slices"

	"segue/internal/sim/internal/hub"
)

func (d *Discord) grantedIntents() int {
	if d.options.MessageContent && !d.contentRevoked {
		return intentMessageContent
	}
	return 0
}

func (d *Discord) applicationFlags() int {
	const messageContentLimited = 1 << 19
	if d.grantedIntents() == 0 {
		return 0
	}
	return messageContentLimited
}

// RevokeMessageContent turns the application's Message Content Intent off, which
// ends the sessions that have it.
func (d *Discord) RevokeMessageContent() {
	d.hub.Update(func() {
		d.contentRevoked = true
		for _, s := range d.sessions {
			if s.intents&intentMessageContent != 0 && s.conn != nil {
				s.conn.close(closeForbiddenIntents)
			}
		}
	})
}

// announce sends MESSAGE_CREATE, for the bot's own messages too. Without the
// privileged intent, other people's come empty.
func (c *Channel) announce(m *Message) {
	g := c.guild
	if g == nil || g.unavailable || g.removed || m.Private {
		return
	}
	for _, s := range c.discord.sessions {
		if !s.wants("MESSAGE_CREATE") || !s.covers(g) || !c.visibleToBot() {
			continue
		}
		shown := *m
		if s.intents&intentMessageContent == 0 && m.AuthorID != BotID {
			shown.Content, shown.Embeds, shown.Components, shown.Files, shown.forwarded = "", nil, nil, nil, nil
		}
		payload := with(c.discord.wireMessage(&shown), "guild_id", g.ID)
		if i := slices.IndexFunc(g.members, func(member *Member) bool { return member.ID == m.AuthorID }); i >= 0 {
			member := g.members[i].wire()
			delete(member, "user")
			payload["member"] = member
		}
		s.dispatch("MESSAGE_CREATE", hub.JSON(payload))
	}
}
