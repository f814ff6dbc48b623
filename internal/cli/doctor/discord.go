package doctor

import (
	"context"
	"errors"
	"time"

	"segue/internal/cli/terminal"
	"segue/internal/discord"
	"segue/internal/process/config"
)

// examineDiscord takes SEGUE_GUILDS from servers, which is nil if that cannot be read.
func (r *report) examineDiscord(ctx context.Context, settings, servers *config.Config) {
	ctx, cancel := context.WithTimeout(ctx, 15*time.Second)
	defer cancel()
	client := discord.NewClient(settings.Token, settings.DiscordAPI)
	defer client.Close()

	identity, err := client.Identity(ctx)
	var advice discord.Advice
	if err == nil {
		advice, err = client.Advice(ctx)
	}
	switch {
	case errors.Is(err, discord.ErrBadToken):
		r.add(Failure, "token", "%v", err)
	case err != nil:
		r.add(Failure, "connection", "%v: check the network and DISCORD_API_URL", err)
	default:
		r.add(OK, "token", "it belongs to %s (%s)", identity.Name, identity.User)
		for _, obstacle := range identity.Obstacles() {
			r.add(Failure, "application", "%s", obstacle)
		}
		if settings.RequestChannels && !identity.MayReadMessages {
			r.add(Warning, "application", "%s", discord.MessageContentAdvice)
		}
		r.examineBudget(advice, settings.ShardCount)
		if servers != nil {
			r.examineServers(ctx, client, identity, servers.Guilds)
		}
	}
}

func (r *report) examineBudget(advice discord.Advice, shardCount int) {
	const (
		scarce = 50
		left   = "%d of %d new sessions are left, and the count resets in %s"
		remedy = ": stop whatever keeps restarting the bot, or shares its DISCORD_TOKEN"
	)
	level, detail, budget := OK, left, advice.Budget
	switch {
	case budget.Remaining <= budget.MaxConcurrency: // the bot never spends the very last
		level, detail = Failure, left+remedy
	case budget.Remaining <= scarce:
		level, detail = Warning, left+remedy
	}
	r.add(level, "identify budget", detail, budget.Remaining, budget.Total, terminal.Duration(budget.ResetAfter.Duration()))
	if shardCount != 0 && shardCount < advice.Shards {
		r.add(Warning, "shards", "Discord advises %d shards: raise SEGUE_SHARD_COUNT from %d", advice.Shards, shardCount)
	}
}
