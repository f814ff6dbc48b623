package main

import (
	"os"
	"runtime/debug"

	"segue/bot"
)

func runCommand() command {
	return command{
		name: "run", usage: "run the bot",
		examples: []string{"run", "run --lavalink-url http://localhost:2333 --log-level debug"},
		// It loads the settings itself, because the bot opens the store, and waits for it.
		flags: allSettings().flags(), action: runBot,
	}
}

func runBot(c *call) error {
	loaded, err := allSettings().load(c.cli)
	if err != nil {
		return err
	}
	tuneCollector()
	return bot.Run(c.ctx, loaded, loaded.Logger(c.cli.App.ErrWriter))
}

// tuneCollector trades a little processor time for memory. The heap is mostly
// queues that change slowly, and by default it would be allowed to double.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(35)
	}
}
