package main

func queueCommand() command {
	return command{
		name: "queue", usage: "show, edit, export and import a guild's queue",
		about:    "A running bot follows each edit at once. Positions count from 1 at the next track, as in /queue.",
		examples: []string{"queue show --guild 123", "queue move --guild 123 --from 7 --to 1"},
		subcommands: []command{
			queueShowCommand(), queueHistoryCommand(), queueAddCommand(), queueRemoveCommand(), queueMoveCommand(),
			queueClearCommand(), queueShuffleCommand(), queueDedupeCommand(), queueUndoCommand(),
			queueExportCommand(), queueImportCommand(), queueVerifyCommand(),
		},
	}
}
