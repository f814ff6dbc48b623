package discord

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/queue"
)

// Permissions is a set of Discord's permission bits.
type Permissions uint64

// The permissions that Segue asks about.
const (
	administrator  Permissions = 1 << 3
	ManageGuild    Permissions = 1 << 5
	viewChannel    Permissions = 1 << 10
	sendMessages   Permissions = 1 << 11
	ManageMessages Permissions = 1 << 13
	EmbedLinks     Permissions = 1 << 14
	attachFiles    Permissions = 1 << 15
	connect        Permissions = 1 << 20
	speak          Permissions = 1 << 21
	MuteMembers    Permissions = 1 << 22
	moveMembers    Permissions = 1 << 24
	RequestToSpeak Permissions = 1 << 32
	manageThreads  Permissions = 1 << 34
	sendInThreads  Permissions = 1 << 38
	SetVoiceStatus Permissions = 1 << 48

	AllPermissions    = ^Permissions(0)
	invitePermissions = viewChannel | sendMessages | sendInThreads | EmbedLinks | attachFiles | connect | speak | RequestToSpeak | SetVoiceStatus
)

// Has reports whether p includes all of wanted.
func (p Permissions) Has(wanted Permissions) bool { return p&wanted == wanted || p&administrator != 0 }

// UnmarshalJSON takes a string or a number. Discord promises no upper bound, so
// bits beyond the 64th are dropped, and fail nothing.
func (p *Permissions) UnmarshalJSON(data []byte) error {
	digits := strings.Trim(string(data), `"`)
	if digits == "null" {
		return nil
	}
	*p = 0
	for _, digit := range []byte(digits) {
		if digit < '0' || digit > '9' {
			return fmt.Errorf("%s is not a set of permissions", data)
		}
		*p = *p*10 + Permissions(digit-'0') // overflow keeps the low bits
	}
	return nil
}

// CheckPost returns a [*PermissionError] unless held lets the bot post its panel in the chat.
func (c Chat) CheckPost(held Permissions) error { return held.require(c.toSend()|EmbedLinks, c.ID) }

// CheckSend is [Chat.CheckPost] for a message of plain text.
func (c Chat) CheckSend(held Permissions) error { return held.require(c.toSend(), c.ID) }

func (c Chat) toSend() Permissions {
	wanted := viewChannel
	switch c.Type {
	case discordgo.ChannelTypeGuildPublicThread, discordgo.ChannelTypeGuildPrivateThread, discordgo.ChannelTypeGuildNewsThread:
		wanted |= sendInThreads
	case voiceChannel, stageChannel:
		wanted |= sendMessages | connect
	default:
		wanted |= sendMessages
	}
	if c.Thread.Locked {
		wanted |= manageThreads
	}
	return wanted
}

// Reasons for which the bot cannot join a voice channel.
var (
	ErrChannelFull = errors.New("the voice channel is full")
	ErrNoChannel   = errors.New("the voice channel does not exist")
	ErrTimedOut    = errors.New("the bot is timed out")
)

// PermissionError says what the bot lacks in a channel.
type PermissionError struct {
	Channel queue.ChannelID
	Missing Permissions
}

// Names returns the missing permissions as Discord's settings call them.
func (e *PermissionError) Names() []string {
	var names []string
	for _, known := range []struct {
		Permissions
		name string
	}{
		{viewChannel, "View Channel"}, {sendMessages, "Send Messages"}, {sendInThreads, "Send Messages in Threads"},
		{manageThreads, "Manage Threads"}, {EmbedLinks, "Embed Links"}, {connect, "Connect"}, {speak, "Speak"},
	} {
		if e.Missing&known.Permissions != 0 {
			names = append(names, known.name)
		}
	}
	return names
}

func (e *PermissionError) Error() string { return "the bot lacks " + strings.Join(e.Names(), ", ") }

func (p Permissions) require(wanted Permissions, channel queue.ChannelID) error {
	if p.Has(wanted) {
		return nil
	}
	return &PermissionError{Channel: channel, Missing: wanted &^ p}
}

// CheckJoin says why the bot cannot be heard in a voice channel. Discord itself
// answers such a join with silence.
func (c *Cache) CheckJoin(id queue.GuildID, channelID queue.ChannelID) error {
	c.mu.RLock()
	defer c.mu.RUnlock()
	guild := c.guild(id)
	channel, found := guild.Channels[channelID]
	if !found {
		return ErrNoChannel
	}
	held, wanted := guild.botPermissions(c.self, channel), viewChannel|connect
	if channel.Type != stageChannel {
		wanted |= speak
	}
	if err := held.require(wanted, channelID); err != nil {
		return err
	}
	if guild.BotTimedOutUntil.After(time.Now()) && !held.Has(administrator) {
		return ErrTimedOut
	}
	occupants := 0
	for _, occupant := range guild.Occupants {
		if occupant.Channel == channelID {
			occupants++
		}
	}
	if channel.UserLimit > 0 && occupants >= channel.UserLimit && guild.Link.Channel != channelID && !held.Has(moveMembers) {
		return ErrChannelFull
	}
	return nil
}

// VoiceChannel is what the bot can do in a voice or stage channel.
type VoiceChannel struct {
	Name        string
	Stage       bool
	Permissions Permissions
}

// VoiceChannel describes a channel, and reports whether it exists.
func (c *Cache) VoiceChannel(id queue.GuildID, channelID queue.ChannelID) (VoiceChannel, bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	guild := c.guild(id)
	channel, found := guild.Channels[channelID]
	if !found {
		return VoiceChannel{}, false
	}
	return VoiceChannel{channel.Name, channel.Type == stageChannel, guild.botPermissions(c.self, channel)}, true
}

// Manages reports whether a member owns a guild or holds Manage Server in it.
func (c *Cache) Manages(id queue.GuildID, member *Member) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return member.Permissions.Has(ManageGuild) || c.guild(id).basePermissions(member.User.ID, member.Roles).Has(ManageGuild)
}

func (g *cachedGuild) basePermissions(user queue.UserID, roles []queue.RoleID) Permissions {
	held := g.Roles[queue.RoleID(g.ID)] // @everyone has the guild's id
	for _, role := range roles {
		held |= g.Roles[role]
	}
	if user == g.Owner && user != "" || held.Has(administrator) {
		return AllPermissions
	}
	return held
}

func (g *cachedGuild) botPermissions(self queue.UserID, channel channel) Permissions {
	return g.permissionsIn(channel, self, g.BotRoles)
}

// permissionsIn applies overwrites in Discord's order: everyone's, then those
// of all the member's roles together, then their own.
func (g *cachedGuild) permissionsIn(channel channel, user queue.UserID, roles []queue.RoleID) Permissions {
	held := g.basePermissions(user, roles)
	if held == AllPermissions {
		return held
	}
	if channel.Flags&hiddenChannel != 0 {
		return 0
	}
	var layers [3]overwrite
	for _, given := range channel.Overwrites {
		var layer *overwrite
		switch {
		case given.ID == string(g.ID):
			layer = &layers[0]
		case slices.Contains(roles, queue.RoleID(given.ID)):
			layer = &layers[1]
		case given.ID == string(user):
			layer = &layers[2]
		default:
			continue
		}
		layer.Allow |= given.Allow
		layer.Deny |= given.Deny
	}
	for _, layer := range layers {
		held = held&^layer.Deny | layer.Allow
	}
	return held
}
