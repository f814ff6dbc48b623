package main

import (
	"time"

	"github.com/urfave/cli/v2"

	"segue/queue"
)

func queueMoveCommand() command {
	return editing(command{
		name: "move", usage: "put a waiting track at another position",
		examples: []string{"queue move --guild 123 --from 7 --to 1"},
		flags:    []cli.Flag{numberFlag("from", "the track's `POSITION`"), numberFlag("to", "its new `POSITION`")},
		required: []string{"from", "to"},
	}, planMove)
}

func planMove(c *call, seen *queue.State) (edit, error) {
	from, to := c.number("from"), c.number("to")
	entries, err := seen.Range(from, from)
	return func(state *queue.State, _ time.Time) (outcome, error) {
		return did("moved %s to position %d", quoted(entries[0]), to), state.Move(entries[0].ID, to)
	}, err
}
