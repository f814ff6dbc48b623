package discord

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"segue/internal/fastjson"
	"segue/queue"
)

// GatewayOptions configure a [Gateway].
type GatewayOptions struct {
	Token string
	// URL is where new sessions start.
	URL string
	// Shards lists those to run, out of the count that Cache was made with.
	Shards []int
	Cache  *Cache
	// Admit returns once a shard may start a new session. The shard calls
	// identified when it has asked for one, or has failed to.
	Admit func(ctx context.Context, shard int) (identified func(), err error)
	// ReadMessages asks for the privileged intent. If Discord refuses it, the gateway goes on without.
	ReadMessages bool
	Log          *slog.Logger
}

// Gateway keeps a connection for each of a process's shards.
type Gateway struct {
	options       GatewayOptions
	shards        map[int]*shard
	readsMessages atomic.Bool
}

// FatalError is a close code that reconnecting cannot cure.
type FatalError struct{ Code int }

var fatalCloses = map[int]string{
	4004: ErrBadToken.Error(),
	4010: "the shard is invalid: check SEGUE_SHARD_COUNT and SEGUE_SHARD_IDS",
	4011: "the bot needs more shards: raise or unset SEGUE_SHARD_COUNT",
	4012: "the API version is no longer served: upgrade Segue",
	4013: "the intents are invalid: upgrade Segue",
	4014: "an intent is not allowed: upgrade Segue, or check the application in Discord's developer portal",
}

func (e *FatalError) Error() string {
	return fmt.Sprintf("Discord closed the gateway with code %d: %s", e.Code, fatalCloses[e.Code])
}

// NewGateway returns a gateway that has not yet connected.
func NewGateway(options GatewayOptions) *Gateway {
	gateway := &Gateway{options: options, shards: map[int]*shard{}}
	gateway.readsMessages.Store(options.ReadMessages)
	for _, id := range options.Shards {
		gateway.shards[id] = &shard{
			id: id, options: &gateway.options, log: options.Log.With("shard", id), outbox: newOutbox(), helloTimeout: handshakeTimeout,
			readsMessages: &gateway.readsMessages,
		}
	}
	return gateway
}

// Run serves every shard until ctx ends or one fails for good. It calls handle
// in order for each shard, so handle must not block. It leaves the sessions,
// and with them the voice connections, alive at Discord.
func (g *Gateway) Run(ctx context.Context, handle func(Event)) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, shard := range g.shards {
		shard.handle = handle
		group.Go(func() error { return shard.run(ctx) })
	}
	return group.Wait()
}

// Ready reports whether every shard is connected and has been sent its guilds.
func (g *Gateway) Ready() bool {
	cache := g.options.Cache
	cache.mu.RLock()
	defer cache.mu.RUnlock()
	for id := range g.shards {
		if known := cache.shards[id]; known == nil || !known.connected || known.filling() {
			return false
		}
	}
	return true
}

// Carries reports whether a guild is on one of this gateway's shards.
func (g *Gateway) Carries(guild queue.GuildID) bool { return g.shardOf(guild) != nil }

func (g *Gateway) shardOf(guild queue.GuildID) *shard {
	return g.shards[ShardOf(guild, g.options.Cache.shardCount)]
}

// RequestVoice asks Discord to put the bot in a channel, or in none if that is
// empty. It does not block. The request waits its turn under the send limit,
// and sent is called when it leaves, unless a newer one or a new session has
// replaced it by then.
func (g *Gateway) RequestVoice(guild queue.GuildID, channel queue.ChannelID, sent func()) {
	g.shardOf(guild).outbox.put(voiceRequest{guild, channel, sent})
}

// handover is all that another process needs to resume a shard. Discord sends
// the guilds only at a session's start, so the cache must go along.
type handover struct {
	Self       queue.UserID
	ShardCount int
	Session    session
	Guilds     []*cachedGuild
}

// Export returns a shard's session and cache, or nil if it has no session. It
// is for after [Gateway.Run] has returned. The result holds secrets.
func (g *Gateway) Export(shard int) (json.RawMessage, error) {
	cache, session := g.options.Cache, g.shards[shard].session
	cache.mu.RLock()
	defer cache.mu.RUnlock()
	if session.ID == "" {
		return nil, nil
	}
	return json.Marshal(handover{cache.self, cache.shardCount, session, slices.Collect(maps.Values(cache.shards[shard].guilds))})
}

// Import makes a shard resume what [Gateway.Export] returned, if that is this
// bot's and has the intents that it wants. It is for before [Gateway.Run].
func (g *Gateway) Import(shard int, exported json.RawMessage) error {
	var left handover
	if err := fastjson.Unmarshal(exported, &left); err != nil {
		return err
	}
	cache := g.options.Cache
	if left.Self == cache.self && left.ShardCount == cache.shardCount && left.Session.ReadsMessages == g.ReadsMessages() {
		cache.setShard(shard, left.Guilds)
		g.shards[shard].session = left.Session
	}
	return nil
}
