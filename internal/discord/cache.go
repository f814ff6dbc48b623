package discord

import (
	"cmp"
	"slices"
	"strconv"
	"sync"
	"time"

	"segue/queue"
)

// ShardOf returns the shard that carries a guild.
func ShardOf(guild queue.GuildID, shardCount int) int {
	id, _ := strconv.ParseUint(string(guild), 10, 64)
	return int(id >> 22 % uint64(shardCount))
}

// Cache holds each guild's voice channels, who is in them, and the roles that
// decide permissions.
type Cache struct {
	self       queue.UserID
	shardCount int
	allowed    Allowlist

	mu sync.RWMutex
	// shards has an entry for each shard whose guilds are known.
	shards map[int]*cachedShard
}

type cachedShard struct {
	connected bool
	guilds    map[queue.GuildID]*cachedGuild
	// lastArrival is when the session began, or last brought a guild.
	lastArrival time.Time
}

// arrivalPatience ends the wait for a session's guilds, because one that is in
// an outage does not come at all.
const arrivalPatience = 10 * time.Second

// filling reports whether Discord is still sending the guilds that it announced.
func (s *cachedShard) filling() bool {
	if time.Since(s.lastArrival) >= arrivalPatience {
		return false
	}
	for _, guild := range s.guilds {
		if !guild.arrived() {
			return true
		}
	}
	return false
}

// cachedGuild is encoded as JSON when it is handed to the next process.
type cachedGuild struct {
	ID               queue.GuildID
	Available        bool
	Name             string
	Locale           string
	Owner            queue.UserID
	Roles            map[queue.RoleID]Permissions
	Channels         map[queue.ChannelID]channel
	Occupants        map[queue.UserID]Occupant
	BotRoles         []queue.RoleID
	BotTimedOutUntil time.Time
	BotMuted         bool
	Link             Link
	// Statuses holds the voice channels that have one. It is nil until Discord has been asked.
	Statuses map[queue.ChannelID]string
}

func (g *cachedGuild) arrived() bool { return g.Occupants != nil }

// Occupant is somebody in a voice channel, other than the bot itself.
type Occupant struct {
	User     queue.UserID
	Name     string
	Channel  queue.ChannelID
	Deafened bool
	Bot      bool
}

// Link is the bot's own voice connection in a guild, as far as Discord has told of it.
type Link struct {
	Channel         queue.ChannelID
	Session         string
	Token, Endpoint string
	// Suppressed says that the bot is in a stage's audience.
	Suppressed bool
}

// Complete reports whether a node could connect with l.
func (l Link) Complete() bool {
	return l.Channel != "" && l.Session != "" && l.Token != "" && l.Endpoint != ""
}

// Standing says whether the bot can act in a guild.
type Standing int

// The standings of a guild.
const (
	// Unreachable guilds are in an outage, or on a shard that is not connected.
	Unreachable Standing = iota
	Reachable
	// Absent guilds do not have the bot as a member.
	Absent
)

// NewCache returns an empty cache for the bot with an id.
func NewCache(self queue.UserID, shardCount int) *Cache {
	return &Cache{self: self, shardCount: shardCount, shards: map[int]*cachedShard{}}
}

// unknownGuild lets readers skip a check. Nothing may write to it.
var unknownGuild = &cachedGuild{}

func (c *Cache) guild(id queue.GuildID) *cachedGuild {
	if shard := c.shards[ShardOf(id, c.shardCount)]; shard != nil {
		return cmp.Or(shard.guilds[id], unknownGuild)
	}
	return unknownGuild
}

// Standing says whether the bot can act in a guild now.
func (c *Cache) Standing(id queue.GuildID) Standing {
	c.mu.RLock()
	defer c.mu.RUnlock()
	switch shard := c.shards[ShardOf(id, c.shardCount)]; {
	case shard == nil || !shard.connected:
		return Unreachable
	case shard.guilds[id] == nil:
		return Absent
	case shard.guilds[id].Available:
		return Reachable
	}
	return Unreachable
}

// Guilds lists the guilds that the bot is in and may serve, sorted.
func (c *Cache) Guilds() []queue.GuildID {
	c.mu.RLock()
	defer c.mu.RUnlock()
	var ids []queue.GuildID
	for _, shard := range c.shards {
		for id := range shard.guilds {
			if c.Allows(id) {
				ids = append(ids, id)
			}
		}
	}
	slices.Sort(ids)
	return ids
}

// Name returns a guild's name, or nothing if it is unknown.
func (c *Cache) Name(id queue.GuildID) string {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guild(id).Name
}

// Locale returns the language that a guild has chosen for itself, or nothing.
func (c *Cache) Locale(id queue.GuildID) string {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guild(id).Locale
}

// defaultLocale is that of every guild that cannot choose one, as only a Community server can.
const defaultLocale = "en-US"

// learnLocale takes in an interaction's word, because a session handed over by an older release has none.
func (c *Cache) learnLocale(id queue.GuildID, locale string) {
	if locale == defaultLocale { // as for most interactions, which then need no lock
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if guild := c.guild(id); guild.arrived() && guild.Locale == "" {
		guild.Locale = locale
	}
}

// Link returns the bot's voice connection in a guild.
func (c *Cache) Link(id queue.GuildID) Link {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guild(id).Link
}

// ForgetLink drops what is known of the bot's voice connection in a guild.
func (c *Cache) ForgetLink(id queue.GuildID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if guild := c.guild(id); guild != unknownGuild {
		guild.Link = Link{}
	}
}

// ServerMuted reports whether a moderator had muted the bot when it was last in voice.
func (c *Cache) ServerMuted(id queue.GuildID) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guild(id).BotMuted
}

// MaySpeak reports whether the bot has the Speak permission, which counts for nothing on a stage.
// It may have been dragged into a hidden channel, whose permissions are unknown: there it assumes so.
func (c VoiceChannel) MaySpeak() bool { return c.Permissions == 0 || c.Permissions.Has(speak) }

// ChannelOf returns the voice channel that a person is in, if any.
func (c *Cache) ChannelOf(id queue.GuildID, user queue.UserID) queue.ChannelID {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guild(id).Occupants[user].Channel
}

// Listeners returns the humans in a voice channel, in order of id.
func (c *Cache) Listeners(id queue.GuildID, channel queue.ChannelID) []Occupant {
	c.mu.RLock()
	defer c.mu.RUnlock()
	var listeners []Occupant
	for _, occupant := range c.guild(id).Occupants {
		if occupant.Channel == channel && !occupant.Bot {
			listeners = append(listeners, occupant)
		}
	}
	slices.SortFunc(listeners, func(a, b Occupant) int { return cmp.Compare(a.User, b.User) })
	return listeners
}

// setShard replaces what is known of a shard's guilds.
func (c *Cache) setShard(shard int, guilds []*cachedGuild) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.shards[shard] = &cachedShard{guilds: make(map[queue.GuildID]*cachedGuild, len(guilds)), lastArrival: time.Now()}
	for _, guild := range guilds {
		c.shards[shard].guilds[guild.ID] = guild
	}
}

func (c *Cache) setConnected(shard int, connected bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if known := c.shards[shard]; known != nil {
		known.connected = connected
	}
}
