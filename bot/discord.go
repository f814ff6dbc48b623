package bot

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/cenkalti/backoff/v5"

	"segue/commands"
	"segue/internal/discord"
	"segue/internal/process/wait"
)

// loadIdentity learns who the bot is and how to connect. A bad token ends here,
// before it has cost a gateway session.
func (p *process) loadIdentity(ctx context.Context) error {
	err := p.retry(ctx, "waiting for Discord", func() (err error) {
		p.identity, err = p.discord.Identity(ctx)
		if err == nil {
			p.advice, err = p.discord.Advice(ctx)
		}
		return err
	})
	if err != nil {
		return err
	}
	p.shards, p.shardCount = p.config.ShardIDs, cmp.Or(p.config.ShardCount, p.advice.Shards, 1)
	if p.shards == nil {
		for id := range p.shardCount {
			p.shards = append(p.shards, id)
		}
	}
	for _, obstacle := range p.identity.Obstacles() {
		p.log.Warn(obstacle)
	}
	if p.config.RequestChannels && !p.identity.MayReadMessages {
		p.log.Warn(discord.MessageContentAdvice)
	}
	if p.identity.Public && len(p.config.Guilds) == 0 {
		p.log.Info(discord.PublicBotAdvice)
	}
	if caution := p.config.ErasureCaution(); caution != "" {
		p.log.Warn(caution)
	}
	p.log.Info("invite "+p.identity.Name+" to a server with this link", "link", p.identity.InviteURL())
	return nil
}

// retry calls try until it succeeds, or fails in a way that trying again cannot
// change. It logs the warning at the first failure only.
func (p *process) retry(ctx context.Context, warning string, try func() error) error {
	pause := backoff.NewExponentialBackOff()
	pause.MaxInterval = 5 * time.Second
	warned := false
	for {
		err := try()
		status := discord.RefusalOf(err).Status
		if err == nil || ctx.Err() != nil || errors.Is(err, discord.ErrBadToken) || status == http.StatusBadRequest {
			return cmp.Or(ctx.Err(), err)
		}
		if !warned {
			p.log.Warn(warning, "error", err)
			warned = true
		}
		_ = wait.For(ctx, pause.NextBackOff()) // the next try reports an ended context
	}
}

// digest names a set of values without giving them away.
func digest(values ...any) string {
	encoded, _ := json.Marshal(values)
	return fmt.Sprintf("%.8x", sha256.Sum256(encoded))
}

// registerCommands skips a registration that was only just made, because
// Discord allows few of them and restarts can come in a row.
func (p *process) registerCommands(ctx context.Context) {
	const freshFor = 10 * time.Minute
	definitions := commands.Definitions()
	record := "commands:" + digest(p.config.DiscordAPI, p.identity.Application, definitions)
	var ids discord.CommandIDs
	_, _ = p.store.Get(ctx, record, &ids) // a record that cannot be read counts as none
	if len(ids) > 0 {
		p.discord.SetCommandIDs(ids)
		return
	}
	err := p.retry(ctx, "cannot register the commands yet", func() (err error) {
		ids, err = p.discord.RegisterCommands(ctx, p.identity.Application, definitions)
		return err
	})
	switch {
	case err == nil:
		p.discord.SetCommandIDs(ids)
		_ = p.store.Put(ctx, record, ids, freshFor)
		p.log.Info("registered the commands", "count", len(definitions))
	case ctx.Err() == nil:
		p.log.Error("Discord refused the commands", "error", err)
	}
}

// A fatal close costs a gateway session, and a supervisor that restarts the bot
// at once would spend the day's budget. So the close is remembered for a while,
// and repeated without asking Discord, unless the settings have changed.
const fatalMemory = 5 * time.Minute

func (p *process) fatalRecord() string {
	return "fatal:" + digest(p.config.Token, p.config.DiscordAPI, p.shardCount, p.shards)
}

func (p *process) recallFatal(ctx context.Context) error {
	var remembered discord.FatalError
	_, _ = p.store.Get(ctx, p.fatalRecord(), &remembered) // a record that cannot be read counts as none
	if remembered.Code != 0 {
		return fmt.Errorf("%w (from a recent start; these settings are tried again %v after it)", &remembered, fatalMemory)
	}
	return nil
}

func (p *process) rememberFatal(ctx context.Context, err error) {
	if fatal, ok := errors.AsType[*discord.FatalError](err); ok {
		_ = p.store.Put(ctx, p.fatalRecord(), fatal, fatalMemory) // the identify limiter still guards the budget
	}
}
