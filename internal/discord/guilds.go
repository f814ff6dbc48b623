package discord

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"slices"

	"segue/queue"
)

// Allowlist names the guilds that may use the bot. An empty one allows all.
type Allowlist []queue.GuildID

// Allows reports whether a guild may use the bot.
func (a Allowlist) Allows(id queue.GuildID) bool { return len(a) == 0 || slices.Contains(a, id) }

// Restrict sets the guilds that may use the bot. It must be called before the cache is shared.
func (c *Cache) Restrict(allowed Allowlist) { c.allowed = allowed }

// Allows reports whether a guild may use the bot.
func (c *Cache) Allows(id queue.GuildID) bool { return c.allowed.Allows(id) }

// Joined lists the guilds that the bot is a member of, allowed or not, in no order. It
// includes those in an outage, and leaves out the shards that are not connected.
func (c *Cache) Joined() (ids []queue.GuildID) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	for _, shard := range c.shards {
		if !shard.connected {
			continue
		}
		for id := range shard.guilds {
			ids = append(ids, id)
		}
	}
	return ids
}

// Guild is a guild as Discord lists it.
type Guild struct {
	ID   queue.GuildID `json:"id"`
	Name string        `json:"name"`
}

// Guilds yields the guilds that the bot is a member of now, on every shard.
func (c *Client) Guilds(ctx context.Context) iter.Seq2[Guild, error] {
	const pageSize = 200
	return func(yield func(Guild, error) bool) {
		after := queue.GuildID("0")
		for {
			var page []Guild
			path := fmt.Sprintf("/users/@me/guilds?limit=%d&after=%s", pageSize, after)
			if err := c.do(ctx, http.MethodGet, path, nil, &page); err != nil {
				yield(Guild{}, err)
				return
			}
			for _, guild := range page {
				if !yield(guild, nil) {
					return
				}
				after = guild.ID
			}
			if len(page) < pageSize {
				return
			}
		}
	}
}

// LeaveGuild takes the bot out of a guild. Only a new invitation brings it back.
func (c *Client) LeaveGuild(ctx context.Context, id queue.GuildID) error {
	return c.do(ctx, http.MethodDelete, "/users/@me/guilds/"+string(id), nil, nil)
}
