package discord

import (
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"segue/internal/fastjson"
	"segue/queue"
)

const (
	voiceChannel  = 2
	stageChannel  = 13
	hiddenChannel = 1 << 17
)

type channel struct {
	ID         queue.ChannelID `json:"id"`
	Guild      queue.GuildID   `json:"guild_id,omitempty"`
	Type       int             `json:"type"`
	Name       string          `json:"name"`
	Flags      int             `json:"flags,omitempty"`
	UserLimit  int             `json:"user_limit,omitempty"`
	Overwrites []overwrite     `json:"permission_overwrites,omitempty"`
}

type overwrite struct {
	ID    string      `json:"id"`
	Allow Permissions `json:"allow"`
	Deny  Permissions `json:"deny"`
}

type role struct {
	ID          queue.RoleID `json:"id"`
	Permissions Permissions  `json:"permissions"`
}

type voiceState struct {
	Guild    queue.GuildID   `json:"guild_id"`
	Channel  queue.ChannelID `json:"channel_id"`
	User     queue.UserID    `json:"user_id"`
	Member   Member          `json:"member"`
	Session  string          `json:"session_id"`
	Mute     bool            `json:"mute"`
	Deaf     bool            `json:"deaf"`
	SelfDeaf bool            `json:"self_deaf"`
	Suppress bool            `json:"suppress"`
}

type guildPayload struct {
	ID          queue.GuildID `json:"id"`
	Unavailable bool          `json:"unavailable"`
	Name        string        `json:"name"`
	Locale      string        `json:"preferred_locale"`
	Features    []string      `json:"features"`
	Owner       queue.UserID  `json:"owner_id"`
	Roles       []role        `json:"roles"`
	Channels    []channel     `json:"channels"`
	Members     []Member      `json:"members"`
	VoiceStates []voiceState  `json:"voice_states"`
}

// guildDetail is the payload of any small event about a guild.
type guildDetail struct {
	Guild queue.GuildID `json:"guild_id"`
	Member
	Role     role         `json:"role"`
	RoleID   queue.RoleID `json:"role_id"`
	Token    string       `json:"token"`
	Endpoint string       `json:"endpoint"`
}

// cacheUpdates maps the name of a dispatch to its effect on the cache.
var cacheUpdates = map[string]func(*Cache, json.RawMessage) (Event, error){
	"GUILD_CREATE":        decoded((*Cache).createGuild),
	"GUILD_UPDATE":        decoded((*Cache).updateGuild),
	"GUILD_DELETE":        decoded((*Cache).deleteGuild),
	"GUILD_ROLE_CREATE":   decoded((*Cache).updateRole),
	"GUILD_ROLE_UPDATE":   decoded((*Cache).updateRole),
	"GUILD_ROLE_DELETE":   decoded((*Cache).deleteRole),
	"GUILD_MEMBER_UPDATE": decoded((*Cache).updateMember),
	"CHANNEL_CREATE":      decoded((*Cache).updateChannel),
	"CHANNEL_UPDATE":      decoded((*Cache).updateChannel),
	"CHANNEL_DELETE":      decoded((*Cache).deleteChannel),
	"CHANNEL_INFO":        decoded((*Cache).setStatuses),
	"VOICE_STATE_UPDATE":  decoded((*Cache).updateVoiceState),
	"VOICE_SERVER_UPDATE": decoded((*Cache).updateVoiceServer),

	"VOICE_CHANNEL_STATUS_UPDATE": decoded((*Cache).updateStatus),
}

func decoded[T any](apply func(*Cache, *T) Event) func(*Cache, json.RawMessage) (Event, error) {
	return func(c *Cache, data json.RawMessage) (Event, error) {
		var payload T
		if err := fastjson.Unmarshal(data, &payload); err != nil {
			return nil, err
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		return apply(c, &payload), nil
	}
}

// writable returns a guild to change. Changes to one that has not arrived are dropped.
func (c *Cache) writable(id queue.GuildID) *cachedGuild {
	if guild := c.guild(id); guild.arrived() {
		return guild
	}
	return newCachedGuild(id)
}

func newCachedGuild(id queue.GuildID) *cachedGuild {
	return &cachedGuild{
		ID:    id,
		Roles: map[queue.RoleID]Permissions{}, Channels: map[queue.ChannelID]channel{}, Occupants: map[queue.UserID]Occupant{},
	}
}

func (c *Cache) createGuild(payload *guildPayload) Event {
	shard := c.shards[ShardOf(payload.ID, c.shardCount)]
	if shard == nil {
		return nil
	}
	before, guild := c.guild(payload.ID), newCachedGuild(payload.ID)
	shard.guilds[payload.ID], guild.Available = guild, !payload.Unavailable
	if before != unknownGuild && !before.arrived() {
		shard.lastArrival = time.Now()
	}
	c.updateGuild(payload)
	for _, channel := range payload.Channels {
		channel.Guild = payload.ID
		c.updateChannel(&channel)
	}
	members := make(map[queue.UserID]Member, len(payload.Members))
	for _, member := range payload.Members {
		members[member.User.ID] = member
	}
	guild.BotRoles, guild.BotTimedOutUntil = members[c.self].Roles, members[c.self].TimedOutUntil
	for _, state := range payload.VoiceStates {
		state.Guild, state.Member = payload.ID, members[state.User]
		c.updateVoiceState(&state)
	}
	if guild.Link.Channel == before.Link.Channel && guild.Link.Session == before.Link.Session {
		guild.Link = before.Link // voice outlived an outage
	}
	return LinkChanged{payload.ID, guild.Link, LinkReset}
}

func (c *Cache) updateGuild(payload *guildPayload) Event {
	guild := c.writable(payload.ID)
	guild.Name, guild.Locale, guild.Owner = payload.Name, payload.Locale, payload.Owner
	if guild.Locale == defaultLocale && !slices.Contains(payload.Features, "COMMUNITY") {
		guild.Locale = ""
	}
	for _, role := range payload.Roles {
		guild.Roles[role.ID] = role.Permissions
	}
	return nil
}

func (c *Cache) deleteGuild(payload *guildPayload) Event {
	switch shard := c.shards[ShardOf(payload.ID, c.shardCount)]; {
	case shard == nil:
	case !payload.Unavailable:
		delete(shard.guilds, payload.ID)
		return Removed{payload.ID}
	case shard.guilds[payload.ID] == nil: // the bot was invited during the outage
		shard.guilds[payload.ID] = &cachedGuild{ID: payload.ID}
	default:
		shard.guilds[payload.ID].Available = false
	}
	return GuildChanged{payload.ID}
}

func (c *Cache) updateRole(payload *guildDetail) Event {
	c.writable(payload.Guild).Roles[payload.Role.ID] = payload.Role.Permissions
	return GuildChanged{payload.Guild}
}

// deleteRole also takes the role from the bot, of which Discord sends no other word.
func (c *Cache) deleteRole(payload *guildDetail) Event {
	guild := c.writable(payload.Guild)
	delete(guild.Roles, payload.RoleID)
	guild.BotRoles = slices.DeleteFunc(guild.BotRoles, func(id queue.RoleID) bool { return id == payload.RoleID })
	return GuildChanged{payload.Guild}
}

// updateMember hears only of the bot itself, without the privileged intent.
func (c *Cache) updateMember(payload *guildDetail) Event {
	if guild := c.writable(payload.Guild); payload.User.ID == c.self {
		guild.BotRoles, guild.BotTimedOutUntil = payload.Roles, payload.TimedOutUntil
	}
	return GuildChanged{payload.Guild}
}

func (c *Cache) updateChannel(payload *channel) Event {
	if payload.Type == voiceChannel || payload.Type == stageChannel {
		payload.Overwrites = slices.Clone(payload.Overwrites) // the decoder leaves spare capacity
		c.writable(payload.Guild).Channels[payload.ID] = *payload
	}
	return GuildChanged{payload.Guild}
}

func (c *Cache) deleteChannel(payload *channel) Event {
	delete(c.writable(payload.Guild).Channels, payload.ID)
	return GuildChanged{payload.Guild}
}

func (c *Cache) updateVoiceState(state *voiceState) Event {
	guild := c.writable(state.Guild)
	switch {
	case state.User == c.self && state.Channel == "":
		guild.Link = Link{}
		return LinkChanged{state.Guild, guild.Link, LinkState}
	case state.User == c.self:
		guild.Link.Channel, guild.Link.Session, guild.Link.Suppressed = state.Channel, state.Session, state.Suppress
		guild.BotMuted = state.Mute
		return LinkChanged{state.Guild, guild.Link, LinkState}
	case state.Channel == "":
		delete(guild.Occupants, state.User)
	default:
		before := guild.Occupants[state.User] // the member is an optional field
		guild.Occupants[state.User] = Occupant{
			User: state.User, Channel: state.Channel, Deafened: state.Deaf || state.SelfDeaf,
			Name: cmp.Or(state.Member.Name(), before.Name), Bot: state.Member.User.Bot || before.Bot,
		}
	}
	return GuildChanged{state.Guild}
}

func (c *Cache) updateVoiceServer(payload *guildDetail) Event {
	guild := c.writable(payload.Guild)
	guild.Link.Token, guild.Link.Endpoint = payload.Token, payload.Endpoint
	return LinkChanged{payload.Guild, guild.Link, LinkServer}
}
