package web

import (
	"errors"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/web/access"
	"segue/queue"
)

type settingChoices struct {
	Roles    []roleChoice    `json:"roles" doc:"Highest first. Without Manage Server, only the DJ role."`
	Channels []channelChoice `json:"channels" doc:"Those that both the caller and the bot can see. Without Manage Server, only the panel's."`
}

type roleChoice struct {
	ID   queue.RoleID `json:"id"`
	Name string       `json:"name"`
}

type channelChoice struct {
	ID       queue.ChannelID `json:"id"`
	Name     string          `json:"name"`
	Voice    bool            `json:"voice"`
	Category string          `json:"category,omitempty"`
}

func listSettingChoices(c *call, _ none) (settingChoices, error) {
	choices := settingChoices{[]roleChoice{}, []channelChoice{}}
	view, err := c.view()
	if err != nil {
		return choices, err
	}
	err = c.actions.Players.Allow(c.ctx, c.actor, player.Manage)
	manager := err == nil
	if !manager && !errors.Is(err, player.ErrNeedManager) {
		return choices, err
	}
	chosen := listingKey{c.guild, view.Settings.DJRole, view.Settings.PanelChannel}
	if !manager && chosen.role == "" && chosen.channel == "" {
		return choices, nil
	}
	listed, err := c.listings.get(c.ctx, c.server.options.Discord, chosen)
	if err != nil {
		return choices, errNoChoices
	}
	for _, role := range listed.roles {
		if manager || role.ID == chosen.role {
			choices.Roles = append(choices.Roles, roleChoice{role.ID, role.Name})
		}
	}
	for _, channel := range listed.channels {
		if (manager || channel.ID == chosen.channel) && c.sees(channel) && c.actions.Cache.BotSees(c.guild, channel) {
			choices.Channels = append(choices.Channels, channelChoice{channel.ID, channel.Name, channel.Voice, channel.Category})
		}
	}
	return choices, nil
}

// sees is for a controller, whose roles are known.
func (c *call) sees(channel discord.PanelChannel) bool {
	return c.caller.Kind == access.Key || c.actions.Cache.Sees(c.guild, c.actor.User, c.actor.Roles, channel)
}
