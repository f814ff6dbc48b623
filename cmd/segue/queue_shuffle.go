package main

import (
	"math/rand/v2"
	"time"

	"segue/internal/text"
	"segue/queue"
)

func queueShuffleCommand() command {
	return editing(command{
		name: "shuffle", usage: "put the waiting tracks in a random order",
		examples: []string{"queue shuffle --guild 123"},
	}, func(*call, *queue.State) (edit, error) {
		seed := rand.Uint64()
		return func(state *queue.State, _ time.Time) (outcome, error) {
			return did("shuffled %s", text.English.Tracks(len(state.Queue))), state.Shuffle(seed)
		}, nil
	})
}
