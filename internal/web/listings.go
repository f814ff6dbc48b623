package web

import (
	"context"
	"sync"
	"time"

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
	// recent maps a listingKey to its *listing.
	recent sync.Map
}

// listingKey includes what is chosen, so that no listing is older than the choice it must name.
type listingKey struct {
	guild   queue.GuildID
	role    queue.RoleID
	channel queue.ChannelID
}

// listing may be read once done is closed.
type listing struct {
	done   chan struct{}
	roles  []discord.Role
	venues []discord.Venue
	err    error
}

func (l *listings) get(ctx context.Context, client *discord.Client, key listingKey) (*listing, error) {
	stored, shared := l.recent.LoadOrStore(key, &listing{done: make(chan struct{})})
	listed := stored.(*listing)
	if !shared {
		go l.fetch(context.WithoutCancel(ctx), client, key, listed) // others may still want it
	}
	select {
	case <-listed.done:
		return listed, listed.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (l *listings) fetch(ctx context.Context, client *discord.Client, key listingKey, into *listing) {
	defer close(into.done)
	ctx, cancel := context.WithTimeout(ctx, listingLimit)
	defer cancel()
	into.roles, into.err = client.Roles(ctx, key.guild)
	if into.err == nil {
		into.venues, into.err = client.Venues(ctx, key.guild)
	}
	if into.err != nil {
		l.recent.Delete(key)
		return
	}
	time.AfterFunc(listingLife, func() { l.recent.Delete(key) })
}
