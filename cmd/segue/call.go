package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/urfave/cli/v2"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/internal/process/config"
	"segue/internal/sources/catalog/configured"
	"segue/internal/sources/resolve"
	"segue/internal/storedjson"
	"segue/queue"
)

// call is one run of a command.
type call struct {
	cli    *cli.Context
	ctx    context.Context
	config *config.Config
	// admin is set for a command that needs the store's settings.
	admin  *admin.Admin
	opener opener
	// opened is nil until [call.libraries] is called.
	opened *configured.Set
}

func (c *call) openStore() error {
	opened, err := c.opener(c.ctx, c.config.Store)
	if err != nil {
		return err
	}
	c.closeStore()
	c.admin = &admin.Admin{Store: opened, DryRun: c.dryRun()}
	return opened.Ping(c.ctx)
}

func (c *call) close() {
	c.closeStore()
	if c.opened != nil {
		_ = c.opened.Close() // an index can be made again
	}
}

func (c *call) closeStore() {
	if c.admin != nil {
		_ = c.admin.Store.Close() // every write has been confirmed by now
	}
}

func (c *call) dryRun() bool { return c.cli.Bool("dry-run") }

func (c *call) guildID() queue.GuildID { return queue.GuildID(c.cli.String("guild")) }

// guild loads the guild that --guild names, which must be known unless --create is given.
func (c *call) guild() (admin.Guild, error) {
	guild, err := c.admin.Load(c.ctx, c.guildID())
	switch {
	case err != nil:
		return guild, err
	case !guild.Known() && !c.cli.Bool("create"):
		return guild, c.admin.Unknown(guild.ID)
	case len(guild.Damage) > 0:
		c.warn("%s has damaged data, which is left out: see segue check", guild)
	}
	c.warnOfFallbacks(guild.String(), storedjson.Fallbacks(&guild.State))
	return guild, nil
}

// libraries opens the host's libraries until the command ends. It needs [librarySettings].
func (c *call) libraries() (_ *configured.Set, err error) {
	if c.opened == nil {
		c.opened, err = configured.Open(c.config.Libraries, c.config.IndexDir, slog.New(slog.DiscardHandler))
	}
	return c.opened, err
}

// resolver finds tracks in the libraries and on nodes, under the same rules as /play.
func (c *call) resolver(nodes []lavalink.Address) (*resolve.Resolver, error) {
	libraries, err := c.libraries()
	if err != nil {
		return nil, err
	}
	for _, entry := range libraries.Folders() {
		step, done := c.progress("Scanning", terminal.Unknown)
		_ = entry.Folder.EnsureScanned(c.ctx, step) // a search says that the library gave no answer, and why
		done()
	}
	input := c.config.Input
	input.Library = libraries.Catalog
	pool := lavalink.NewPool(nodes, slog.New(slog.DiscardHandler))
	pool.Guard(lavalink.GuardRules{AllowHosts: input.AllowHosts})
	return resolve.New(pool, input), nil
}

// confirm asks before a change that cannot be undone.
func (c *call) confirm(format string, values ...any) error {
	question := fmt.Sprintf(format, values...)
	app := c.cli.App
	switch {
	case c.cli.Bool("yes") || c.dryRun():
		return nil
	case !terminal.Is(app.Reader):
		return usageError{errors.New(question + " Add --yes to say so, since there is no terminal to ask at")}
	}
	agreed := terminal.Confirm(terminal.Interruptible(c.ctx, app.Reader), app.ErrWriter, question)
	if !agreed {
		return errors.New("nothing was changed")
	}
	return nil
}
