package main

import (
	"errors"
	"time"

	"segue/internal/text"
	"segue/queue"
)

func queueUndoCommand() command {
	return editing(command{
		name: "undo", usage: "take back the last clear, stop, remove, move, shuffle or bulk add",
		about:    "It shares its record with /undo, so either takes back what was done in Discord or here.",
		examples: []string{"queue undo --guild 123"},
	}, planUndo)
}

func planUndo(_ *call, seen *queue.State) (edit, error) {
	meant := lastChange(seen)
	return func(state *queue.State, now time.Time) (outcome, error) {
		if lastChange(state) != meant {
			return outcome{}, errors.New("somebody else has just changed the queue: look at it, and try again")
		}
		undone, err := state.Undo(now)
		done := did("took back the last %s", undone.Kind)
		for _, part := range []struct {
			verb  string
			count int
		}{{"restored", undone.Restored}, {"removed", undone.Removed}, {"reordered", undone.Reordered}} {
			if part.count > 0 {
				done.Summary += ", " + part.verb + " " + text.English.Tracks(part.count)
			}
		}
		return done, err
	}, nil
}

func lastChange(state *queue.State) (serial int64) {
	if len(state.Undos) == 0 {
		return 0
	}
	return state.Undos[len(state.Undos)-1].Serial
}
