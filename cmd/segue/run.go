package main

import (
	"os"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"segue/bot"
)

func runCommand() *cli.Command {
	needs := allSettings()
	return &cli.Command{
		Name:        "run",
		Usage:       "run the bot",
		Description: "Example:\n\n  DISCORD_TOKEN=… segue run --lavalink-url http://localhost:2333",
		Flags:       needs.flags(),
		Action: func(c *cli.Context) error {
			loaded, err := needs.load(c)
			if err != nil {
				return err
			}
			tuneCollector()
			return bot.Run(c.Context, loaded, loaded.Logger(c.App.ErrWriter))
		},
	}
}

// tuneCollector trades a little processor time for memory. The heap is mostly
// queues that change slowly, and by default it would be allowed to double.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(35)
	}
}
