// Sandbox runs the real bot on a simulated Discord and Lavalink, and lets you
// type slash commands at it. It needs no account, and makes no sound.
package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"os/signal"
	"regexp"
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
	key := rand.Text()
	settings, err := config.Load(config.All, config.Pairs(append(world.Env(), "SEGUE_API_KEYS="+key,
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
		err = offerWeb(ctx, terminal, key)
	}
	if err == nil {
		err = terminal.Run(ctx, os.Stdin, os.Stdout)
	}
	if ctx.Err() != nil {
		err = nil
	}
	stop()
	return cmp.Or(<-stopped, err)
}

var bracketedLink = regexp.MustCompile(`<((http://[^/]+)\S+)>`)

// offerWeb asks for a sign-in link as a person would, and puts it in the banner
// with what the examples of docs/api.md need.
func offerWeb(ctx context.Context, terminal *console.Console, key string) error {
	reply, err := terminal.Command(ctx, "/dashboard")
	if err != nil {
		return fmt.Errorf("ask for a sign-in link: %w", err)
	}
	link := bracketedLink.FindStringSubmatch(reply.Content)
	if link == nil {
		return fmt.Errorf("ask for a sign-in link: %s", reply.Text())
	}
	terminal.Banner = []string{
		"Open the dashboard at " + link[1],
		"That link works once; /dashboard gives another.",
		fmt.Sprintf("For the API: export SEGUE=%s KEY=%s GUILD=%s CHANNEL=%s", link[2], key, terminal.Guild.ID, terminal.Guild.Voice.ID),
	}
	return nil
}
