package discordsim

import "segue/internal/sim/internal/hub"

// Installation is how an application's commands reach a guild of which its bot is no member.
type Installation int

// The installations.
const (
	NotInstalled Installation = iota
	// CommandsOnly is a guild's own, with the applications.commands scope and no other.
	CommandsOnly
	// UserInstalled is each member's, on their own account.
	UserInstalled
)

// webhookPermissions are all that an application can hold where it has no bot.
const webhookPermissions = EmbedLinks | AttachFiles

// RemoveBot throws the bot out of the guild.
func (g *Guild) RemoveBot() { g.update(g.removeBot) }

func (g *Guild) removeBot() {
	g.dispatch("GUILD_DELETE", func() hub.Object { return hub.Object{"id": g.ID} })
	g.removed = true
	g.disconnectBot(hub.CloseDisconnected)
}

// InviteBot brings the bot back.
func (g *Guild) InviteBot() {
	g.update(func() {
		g.removed = false
		g.dispatch("GUILD_CREATE", g.wire)
	})
}

// HasBot reports whether the bot is a member.
func (g *Guild) HasBot() bool { return hub.Read(g.discord.hub, func() bool { return !g.removed }) }

// Install sets how commands reach the guild while the bot is no member. Whatever
// they were registered for, they do reach it, as when an app's list is stale.
func (g *Guild) Install(installation Installation) {
	g.update(func() { g.installation = installation })
}

// SwitchToDMs has the member type in their direct messages with the bot, until
// [Member.SwitchTo]. As with [Guild.Install], every command is on offer there.
func (m *Member) SwitchToDMs() { m.Guild.update(func() { m.typingIn = m.directChannel() }) }

func (m *Member) directChannel() *Channel {
	if d := m.Guild.discord; m.direct == nil {
		m.direct = &Channel{ID: d.timedID(), Kind: directChannel, discord: d, recipient: m}
		d.channels[m.direct.ID] = m.direct
	}
	return m.direct
}

func (i *Interaction) appPermissions() Permissions {
	if i.channel.guild == nil {
		return webhookPermissions
	}
	if i.channel.guild.removed {
		return i.channel.guild.Everyone.permissions & webhookPermissions
	}
	return i.channel.botPermissions()
}

// wireOrigin is the part of an interaction that says where it comes from.
func (i *Interaction) wireOrigin() hub.Object {
	g, c := i.member.Guild, i.channel
	if c.guild == nil {
		return hub.Object{"channel": c.wire(), "user": i.member.wireUser(), "context": 1, "authorizing_integration_owners": hub.Object{"0": "0"}}
	}
	owners := hub.Object{"0": g.ID}
	if g.removed && g.installation == UserInstalled {
		owners = hub.Object{"1": i.member.ID}
	}
	return hub.Object{
		"guild_id": g.ID, "guild": hub.Object{"id": g.ID, "locale": g.wireLocale(), "features": g.wireFeatures()}, "guild_locale": g.wireLocale(),
		"channel": c.wirePartial(i.member), "member": with(i.member.wire(), "permissions", i.member.permissionsIn(c).wire()),
		"context": 0, "authorizing_integration_owners": owners,
	}
}
