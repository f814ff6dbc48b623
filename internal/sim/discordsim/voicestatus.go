package discordsim

import (
	"encoding/json"
	"slices"

	"segue/internal/sim/internal/hub"
)

// Status returns the text under a voice channel's name.
func (c *Channel) Status() string {
	return hub.Read(c.discord.hub, func() string { return c.status })
}

// SetStatus sets that text as a person would.
func (c *Channel) SetStatus(status string) { c.guild.update(func() { c.setStatus(status) }) }

func (c *Channel) setStatus(status string) {
	c.status = status
	c.guild.dispatch("VOICE_CHANNEL_STATUS_UPDATE", func() hub.Object {
		return hub.Object{"id": c.ID, "guild_id": c.guild.ID, "status": hub.Nullable(status)}
	})
}

// sendChannelInfo handles op 43, the only way to learn of a status from before the session.
func (c *conn) sendChannelInfo(data json.RawMessage) {
	var asked struct {
		GuildID string   `json:"guild_id"`
		Fields  []string `json:"fields"`
	}
	unknown := func(field string) bool { return field != "status" && field != "voice_start_time" }
	if json.Unmarshal(data, &asked) != nil || asked.GuildID == "" || len(asked.Fields) == 0 || slices.ContainsFunc(asked.Fields, unknown) {
		c.refuse(closeDecodeError, "malformed op 43: %s", data)
		return
	}
	if g := c.addressedGuild(opChannelInfo, asked.GuildID); g != nil {
		c.session.dispatch("CHANNEL_INFO", hub.JSON(hub.Object{"guild_id": g.ID, "channels": g.wireChannelInfo(asked.Fields)}))
	}
}

func (g *Guild) wireChannelInfo(fields []string) []hub.Object {
	channels := []hub.Object{}
	for _, c := range g.channels {
		if c.Kind != VoiceChannel {
			continue
		}
		info := hub.Object{"id": c.ID}
		if slices.Contains(fields, "status") {
			info["status"] = hub.Nullable(c.status)
		}
		channels = append(channels, info)
	}
	return channels
}
