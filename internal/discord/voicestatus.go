package discord

import "segue/queue"

// A voice channel's status is no part of the channel. Discord sends each change,
// but tells what stood there before the session began only when asked, with op 43.

type channelStatus struct {
	ID     queue.ChannelID `json:"id"`
	Guild  queue.GuildID   `json:"guild_id"`
	Status string          `json:"status"`
}

type channelInfo struct {
	Guild    queue.GuildID   `json:"guild_id"`
	Channels []channelStatus `json:"channels"`
}

// VoiceStatus returns the line under a voice channel's name, whoever set it. It
// becomes known shortly after the bot has joined any of the guild's channels.
func (c *Cache) VoiceStatus(id queue.GuildID, channel queue.ChannelID) (status string, known bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	statuses := c.guild(id).Statuses
	return statuses[channel], statuses != nil
}

func (c *Cache) setStatuses(info *channelInfo) Event {
	guild := c.writable(info.Guild)
	guild.Statuses = map[queue.ChannelID]string{}
	for _, channel := range info.Channels {
		guild.setStatus(channel)
	}
	return VoiceStatusChanged{info.Guild}
}

func (c *Cache) updateStatus(update *channelStatus) Event {
	guild := c.writable(update.Guild)
	if guild.Statuses == nil {
		return nil
	}
	guild.setStatus(*update)
	return VoiceStatusChanged{update.Guild}
}

func (g *cachedGuild) setStatus(channel channelStatus) {
	if channel.Status == "" {
		delete(g.Statuses, channel.ID)
	} else {
		g.Statuses[channel.ID] = channel.Status
	}
}

// askForStatus asks about a channel that the bot has entered, unless it is known to have no
// status. One that it had may be gone: Discord promises no event when a status lapses.
func (s *shard) askForStatus(change LinkChanged) {
	if change.Link.Channel == "" || change.Cause == LinkServer {
		return
	}
	if status, known := s.options.Cache.VoiceStatus(change.Guild, change.Link.Channel); !known || status != "" {
		s.outbox.putStatusRequest(change.Guild)
	}
}

// askForMissingStatuses repeats the requests that were lost with a socket or a process.
func (s *shard) askForMissingStatuses() {
	cache := s.options.Cache
	cache.mu.RLock()
	defer cache.mu.RUnlock()
	known := cache.shards[s.id]
	if known == nil {
		return
	}
	for id, guild := range known.guilds {
		if guild.Link.Channel != "" && guild.Statuses == nil {
			s.outbox.putStatusRequest(id)
		}
	}
}
