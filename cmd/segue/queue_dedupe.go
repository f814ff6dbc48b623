package main

import (
	"errors"
	"time"

	"segue/internal/cli/admin"
	"segue/queue"
)

func queueDedupeCommand() command {
	return editing(command{
		name: "dedupe", usage: "remove each track that is playing or waits earlier too",
		examples: []string{"queue dedupe --guild 123"},
	}, plainly(func(state *queue.State, _ time.Time) (outcome, error) {
		done, err := remove(state, state.Duplicates())
		if errors.Is(err, queue.ErrNoEntry) {
			return did("there are no duplicates"), admin.ErrUnchanged
		}
		return done, err
	}))
}
