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

	"segue/internal/text"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a mistake in how the program was called.
type usageError struct{ error }

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	err := newApp().RunContext(ctx, os.Args)
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "segue:", text.Plain(err.Error()))
	if _, wrongUse := errors.AsType[usageError](err); wrongUse {
		return exitUsage
	}
	return exitFailure
}

func newApp() *cli.App {
	app := &cli.App{
		Name:           "segue",
		Usage:          "a Discord music bot whose music never stops",
		Commands:       []*cli.Command{runCommand(), healthCommand()},
		OnUsageError:   refuseUsage,
		ExitErrHandler: func(*cli.Context, error) {}, // run reports, once
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return usageError{fmt.Errorf("there is no command %q: see segue --help", c.Args().First())}
			}
			return cli.ShowAppHelp(c)
		},
	}
	for _, command := range app.Commands {
		command.OnUsageError = refuseUsage
	}
	return app
}

func refuseUsage(_ *cli.Context, err error, _ bool) error { return usageError{err} }
