package admin

import (
	"context"
	"iter"
	"slices"
	"time"

	"segue/internal/discord"
	"segue/internal/process/cluster"
	"segue/queue"
)

// claimOn returns the lease on a guild's shard.
func (a *Admin) claimOn(ctx context.Context, guild queue.GuildID) (cluster.Claim, error) {
	first, err := cluster.ReadClaim(ctx, a.Store, 0)
	shard := discord.ShardOf(guild, max(1, first.ShardCount))
	if err != nil || shard == 0 {
		return first, err
	}
	return cluster.ReadClaim(ctx, a.Store, shard)
}

// Bots returns the lease of each running bot, and the shards that have none.
func (a *Admin) Bots(ctx context.Context) (running []cluster.Claim, vacant []int, err error) {
	for shard, count := 0, 1; shard < count; shard++ {
		claim, err := cluster.ReadClaim(ctx, a.Store, shard)
		if err != nil {
			return nil, nil, err
		}
		if shard == 0 {
			count = claim.ShardCount
		}
		if !cluster.Live(&claim, time.Now()) {
			vacant = append(vacant, shard)
		} else if !slices.ContainsFunc(running, func(other cluster.Claim) bool { return other.Holder == claim.Holder }) {
			running = append(running, claim)
		}
	}
	return running, vacant, nil
}

// Attended yields the guilds in whose voice channel a running bot belongs.
func (a *Admin) Attended(ctx context.Context) iter.Seq2[Guild, error] {
	return func(yield func(Guild, error) bool) {
		active, err := a.Store.Active(ctx)
		if err != nil {
			yield(Guild{}, err)
			return
		}
		slices.Sort(active)
		for _, id := range active {
			if guild, err := a.Load(ctx, id); (err != nil || guild.attended) && !yield(guild, err) {
				return
			}
		}
	}
}
