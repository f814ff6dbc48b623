// Sandbox runs the real bot on a simulated Discord and Lavalink, and lets you
// type slash commands at it. It needs no account, and makes no sound.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"segue/bot"
	"segue/internal/config"
	"segue/internal/sim"
	"segue/internal/sim/console"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "sandbox:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	world, err := sim.New(sim.Options{})
	if err != nil {
		return err
	}
	defer world.Close()
	folder, err := os.MkdirTemp("", "segue-sandbox")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)

	// Neither the environment nor .env is read: they may name the real services.
	settings, err := config.Load(config.All, config.Pairs(append(world.Env(),
		"SEGUE_DATA_DIR="+folder, "SEGUE_HTTP_ADDR=127.0.0.1:0", "SEGUE_ALLOW_HOSTS=127.0.0.1", "SEGUE_LOG_LEVEL=warn")))
	if err != nil {
		return err
	}
	terminal, stopped := console.New(world), make(chan error, 1)
	go func() {
		stopped <- bot.Run(ctx, settings, settings.Logger(terminal.Log()))
		stop()
	}()
	if err = world.WaitReady(ctx); err == nil {
		err = terminal.Run(ctx, os.Stdin, os.Stdout)
	}
	if ctx.Err() != nil {
		err = nil
	}
	stop()
	return cmp.Or(<-stopped, err)
}
