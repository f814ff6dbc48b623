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

// holderOf returns the holder of a guild's shard.
func (a *Admin) holderOf(ctx context.Context, guild queue.GuildID) (cluster.Holder, error) {
	first, err := cluster.ReadClaim(ctx, a.Store, 0)
	if err != nil {
		return cluster.Holder{}, err
	}
	return a.leases.Holder(ctx, a.Store, discord.ShardOf(guild, max(1, first.ShardCount)))
}

// Now returns the time by a running bot's clock, which is that of the stored
// times. If none is running, this host's has to do.
func (a *Admin) Now(ctx context.Context) (time.Time, error) {
	holder, err := a.leases.Holder(ctx, a.Store, 0)
	return holder.Now(), err
}

// Bots returns the lease of each running bot, and the shards that have none.
func (a *Admin) Bots(ctx context.Context) (running []cluster.Claim, vacant []int, err error) {
	for shard, count := 0, 1; shard < count; shard++ {
		holder, err := a.leases.Holder(ctx, a.Store, shard)
		if err != nil {
			return nil, nil, err
		}
		claim := holder.Claim
		if shard == 0 {
			count = claim.ShardCount
		}
		if !holder.Live {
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
			if guild, err := a.Load(ctx, id); (err != nil || guild.holder.Live) && !yield(guild, err) {
				return
			}
		}
	}
}
