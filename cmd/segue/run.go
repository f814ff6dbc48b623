package main

import (
	"segue/bot"
	"segue/internal/process/tuning"
)

func runCommand() command {
	return command{
		name: "run", usage: "run the bot",
		examples: []string{"run", "run --lavalink-url http://localhost:2333 --log-level debug"},
		// It loads the settings itself, because the bot opens the store, and waits for it.
		flags: botSettings().flagsWithNode(func(standard string) string { return standard }), action: runBot,
	}
}

func runBot(c *call) error {
	source, err := given(c.cli)
	if err != nil {
		return err
	}
	loaded, err := botSettings().parse(c.cli, source)
	if err != nil {
		return err
	}
	go tuning.Run(c.ctx)
	return bot.Run(c.ctx, loaded, loaded.Logger(c.cli.App.ErrWriter))
}
