package discord

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/queue"
)

// PanelChannelTypes are the types of channel that a manager can give to the panel.
func PanelChannelTypes() []discordgo.ChannelType {
	return []discordgo.ChannelType{discordgo.ChannelTypeGuildText, discordgo.ChannelTypeGuildNews, discordgo.ChannelTypeGuildVoice}
}

// PanelChannel is a channel that can be chosen for the panel: see [PanelChannelTypes].
type PanelChannel struct {
	ID    queue.ChannelID
	Name  string
	Voice bool
	// Category is empty if there is none, or if Discord keeps its name from the bot.
	Category string

	channel channel
}

// listedChannel has what the cache has no need to hold.
type listedChannel struct {
	channel
	Position int             `json:"position"`
	Parent   queue.ChannelID `json:"parent_id"`
}

// PanelChannels returns a guild's panel channels as Discord has them now, in the order of its sidebar.
func (c *Client) PanelChannels(ctx context.Context, guild queue.GuildID) ([]PanelChannel, error) {
	var listed []listedChannel
	if err := c.do(ctx, http.MethodGet, "/guilds/"+string(guild)+"/channels", nil, &listed); err != nil {
		return nil, err
	}
	slices.SortFunc(listed, func(a, b listedChannel) int {
		return cmp.Or(cmp.Compare(a.Position, b.Position), compareIDs(a.ID, b.ID))
	})
	places, names := map[queue.ChannelID]int{}, map[queue.ChannelID]string{}
	for i, each := range listed {
		places[each.ID] = i + 1
		if each.Flags&hiddenChannel == 0 {
			names[each.ID] = each.Name
		}
	}
	place := func(each listedChannel) int {
		if each.Type == voiceChannel { // which come after a category's other channels
			return 2*places[each.Parent] + 1
		}
		return 2 * places[each.Parent]
	}
	slices.SortStableFunc(listed, func(a, b listedChannel) int { return cmp.Compare(place(a), place(b)) })
	var channels []PanelChannel
	for _, each := range listed {
		if slices.Contains(PanelChannelTypes(), discordgo.ChannelType(each.Type)) {
			channels = append(channels, PanelChannel{each.ID, each.Name, each.Type == voiceChannel, names[each.Parent], each.channel})
		}
	}
	return channels, nil
}

// Sees reports whether somebody with some roles can see a channel.
func (c *Cache) Sees(id queue.GuildID, user queue.UserID, roles []queue.RoleID, target PanelChannel) bool {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.guild(id).permissionsIn(target.channel, user, roles).Has(viewChannel)
}

// BotSees reports whether the bot can see a channel.
func (c *Cache) BotSees(id queue.GuildID, target PanelChannel) bool {
	return c.botPermissionsAt(id, target).Has(viewChannel)
}

// CheckPost is [Chat.CheckPost] for a request that does not come with the bot's permissions.
func (c *Cache) CheckPost(id queue.GuildID, target PanelChannel) error {
	return target.chat().CheckPost(c.botPermissionsAt(id, target))
}

// CheckSend is the same for [Chat.CheckSend].
func (c *Cache) CheckSend(id queue.GuildID, target PanelChannel) error {
	return target.chat().CheckSend(c.botPermissionsAt(id, target))
}

func (p PanelChannel) chat() Chat { return Chat{ID: p.ID, Type: discordgo.ChannelType(p.channel.Type)} }

func (c *Cache) botPermissionsAt(id queue.GuildID, target PanelChannel) Permissions {
	c.mu.RLock()
	defer c.mu.RUnlock()
	guild := c.guild(id)
	held := guild.botPermissions(c.self, target.channel)
	if guild.BotTimedOutUntil.After(time.Now()) && !held.Has(administrator) {
		return held & viewChannel
	}
	return held
}
