package main

import (
	"time"

	"segue/internal/text"
	"segue/queue"
)

func queueClearCommand() command {
	return editing(command{
		name: "clear", usage: "empty the queue, and keep the current track",
		examples: []string{"queue clear --guild 123"},
	}, plainly(func(state *queue.State, _ time.Time) (outcome, error) {
		cleared := viewEntries(state.Queue, state)
		count, err := state.Clear()
		return did("cleared %s", text.English.Tracks(count)).to(cleared), err
	}))
}
