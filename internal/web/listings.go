package web

import (
	"context"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"

	"segue/internal/discord"
	"segue/queue"
)

const (
	// listingLife is how long one answer of Discord's serves all who ask.
	listingLife = 5 * time.Second
	// listingLimit is how long Discord may take to give it.
	listingLimit = 10 * time.Second
)

// listings shares guilds' roles and channels for a moment, because a change of
// settings has every open page ask at once. Nothing stays in memory after that.
type listings struct {
	fetching singleflight.Group
	// recent maps a listingKey to its *listing.
	recent sync.Map
}

// listingKey includes the role and the channel in the guild's settings. A change
// of either thus fetches a new listing, which is sure to have the new one's name.
type listingKey struct {
	guild   queue.GuildID
	role    queue.RoleID
	channel queue.ChannelID
}

// listing is shared, and must not be changed.
type listing struct {
	roles    []discord.Role
	channels []discord.PanelChannel
}

func (l *listings) get(ctx context.Context, client *discord.Client, key listingKey) (*listing, error) {
	shared := l.fetching.DoChan(fmt.Sprintf("%s/%s/%s", key.guild, key.role, key.channel), func() (any, error) {
		if recent, found := l.recent.Load(key); found {
			return recent, nil
		}
		listed, err := fetchListing(context.WithoutCancel(ctx), client, key.guild) // others may still want it
		if err == nil {
			l.recent.Store(key, listed)
			time.AfterFunc(listingLife, func() { l.recent.Delete(key) })
		}
		return listed, err
	})
	select {
	case outcome := <-shared:
		return outcome.Val.(*listing), outcome.Err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func fetchListing(ctx context.Context, client *discord.Client, guild queue.GuildID) (*listing, error) {
	ctx, cancel := context.WithTimeout(ctx, listingLimit)
	defer cancel()
	roles, err := client.Roles(ctx, guild)
	if err != nil {
		return nil, err
	}
	channels, err := client.PanelChannels(ctx, guild)
	if err != nil {
		return nil, err
	}
	return &listing{roles, channels}, nil
}
