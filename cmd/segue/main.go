// Segue is a self-hosted Discord music bot, and the tool to look after it.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"segue/internal/lavalink"
	"segue/internal/text"
	"segue/store"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	err := newApp().RunContext(ctx, withFlagsLast(withHelpFlag(os.Args)))
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "segue:", text.Plain(explain(err)))
	_, noSuchHelp := errors.AsType[cli.ExitCoder](err)
	if _, wrongUse := errors.AsType[usageError](err); wrongUse || noSuchHelp {
		return exitUsage
	}
	return exitFailure
}

// explain adds the next step, where an error does not name one.
func explain(err error) string {
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, store.ErrNoStore):
		return err.Error() + ": check that REDIS_URL or SEGUE_DATA_DIR is the bot's, and that the bot has run"
	case errors.Is(err, store.ErrUnavailable), errors.Is(err, lavalink.ErrUnreachable):
		return err.Error() + " (segue doctor tells what to change)"
	}
	return err.Error()
}

func newApp() *cli.App {
	app := &cli.App{
		Name:            "segue",
		HelpName:        "segue",
		Usage:           "a Discord music bot whose music never stops",
		Description:     "Example:\n\n  segue up\n  segue doctor\n  segue queue show --guild 123",
		Version:         release(),
		HideHelpCommand: true,
		OnUsageError:    refuseUsage,
		ExitErrHandler:  func(*cli.Context, error) {}, // run reports, once
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return noSuchCommand(c, c.Args().First())
			}
			return cli.ShowAppHelp(c)
		},
	}
	for _, declared := range commands() {
		app.Commands = append(app.Commands, declared.build(app.Name))
	}
	return app
}

func commands() []command {
	return []command{
		upCommand(), runCommand(), healthCommand(), doctorCommand(), inviteCommand(), guildsCommand(), queueCommand(), playerCommand(),
		playlistsCommand(), libraryCommand(), usersCommand(), backupCommand(), restoreCommand(), checkCommand(), pruneCommand(),
		nodesCommand(), trackCommand(), routePlannerCommand(), pluginsCommand(), versionCommand(), completionCommand(),
	}
}
