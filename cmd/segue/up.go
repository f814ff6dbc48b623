package main

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"golang.org/x/sync/errgroup"

	"segue/bot"
	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/cli/localnode"
	"segue/internal/lavalink"
	"segue/internal/process/config"
	"segue/internal/process/tuning"
)

func upCommand() command {
	return command{
		name: "up", usage: "set up whatever is missing, and run the bot",
		about: "At a terminal it asks for a missing token, and saves it in .env. Unless LAVALINK_URL is set, it downloads\n" +
			"Lavalink, its plugins and if need be Java into the data folder, and keeps that node running. Ctrl-C stops\n" +
			"both. If the bot crashes the node plays on, and the next segue up takes it over.",
		examples: []string{"up", "up --update"},
		// It loads the settings itself, because the token may have to be asked for.
		flags: append(allSettings().flagsWithNode(func(string) string { return "a node of its own" }), updateFlag()), action: up,
	}
}

func up(c *call) error {
	c.ctx = untilHangUp(c.ctx)
	source, err := given(c.cli)
	if err != nil {
		return err
	}
	ownNode := source("LAVALINK_URL") == ""
	if c.cli.Bool("update") && !ownNode {
		return misuse(c.cli, "--update is for the node of segue up, and with LAVALINK_URL set there is none")
	}
	invitation, err := c.loadWithToken(source)
	if err != nil {
		return err
	}
	go tuning.Run(c.ctx)
	log := c.config.Logger(c.cli.App.ErrWriter)
	if !ownNode {
		_ = c.show(nil, invitation) // the log has the link too
		return unlessCanceled(bot.Run(c.ctx, c.config, log))
	}
	node, err := c.openNode(source)
	if err != nil {
		return err
	}
	err = c.runOnNode(node, invitation, log)
	// Not deferred: a panic must leave the node playing.
	return cmp.Or(err, node.Close())
}

// untilHangUp makes a closed terminal act as Ctrl-C does, and a closed pipe
// harmless. Either would end the process at once, and leave the node behind.
func untilHangUp(ctx context.Context) context.Context {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if signal.Ignored(syscall.SIGHUP) { // as by nohup
		return ctx
	}
	ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP) // it lasts as long as the process
	return ctx
}

func (c *call) openNode(source config.Source) (*localnode.Node, error) {
	folder, err := config.NodeDir(source)
	if err != nil {
		return nil, err
	}
	return localnode.Open(localnode.Options{
		Folder: folder, Versions: deploy.Pinned(), Jar: c.config.LavalinkJar, Update: c.cli.Bool("update"),
		Client: download.NewClient(c.config.Mirror, c.cli.App.ErrWriter), Settings: source,
	})
}

// runOnNode starts the node, runs the bot, and keeps the node running. A bot's
// nodes are fixed, so it starts anew if the node has to move to another port.
func (c *call) runOnNode(node *localnode.Node, invitation page, log *slog.Logger) error {
	showInvitation := sync.OnceFunc(func() { _ = c.show(nil, invitation) })
	for {
		if err := node.Start(c.ctx); err != nil {
			return unlessCanceled(cmp.Or(c.ctx.Err(), err)) // a stop can surface as any error
		}
		showInvitation()
		err := runBoth(c.ctx, node, *c.config, log)
		if !errors.Is(err, localnode.ErrPortTaken) {
			return err
		}
		log.Warn("another program has taken Lavalink's port; moving to a free one")
	}
}

// runBoth returns once the bot has stopped, or the node has lost its port.
func runBoth(ctx context.Context, node *localnode.Node, settings config.Config, log *slog.Logger) error {
	settings.Nodes = []lavalink.Address{node.Address()}
	group, running := errgroup.WithContext(ctx)
	group.Go(func() error { return node.Keep(running, log) })
	group.Go(func() error { return bot.Run(running, &settings, log) })
	return unlessCanceled(group.Wait())
}

// unlessCanceled drops the error of being asked to stop, which is no failure.
func unlessCanceled(err error) error {
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}
