package discord

import (
	"context"
	"net/http"

	"segue/queue"
)

// GuildOf returns the guild that a channel is in, or nothing if the bot cannot see the channel.
func (c *Client) GuildOf(ctx context.Context, id queue.ChannelID) (queue.GuildID, error) {
	var found channel
	err := c.do(ctx, http.MethodGet, "/channels/"+string(id), nil, &found)
	if RefusalOf(err).Lasting() {
		return "", nil
	}
	return found.Guild, err
}

// Member returns a guild's member as Discord has them now.
func (c *Client) Member(ctx context.Context, guild queue.GuildID, user queue.UserID) (member Member, err error) {
	err = c.do(ctx, http.MethodGet, "/guilds/"+string(guild)+"/members/"+string(user), nil, &member)
	return member, err
}
