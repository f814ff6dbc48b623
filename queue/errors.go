package queue

import (
	"errors"
	"fmt"
)

// Reasons for which an operation is refused.
var (
	ErrNothingPlaying = errors.New("nothing is playing")
	ErrEmpty          = errors.New("the queue is empty")
	ErrNoEntry        = errors.New("no such track is queued")
	ErrNoHistory      = errors.New("nothing has played yet")
	ErrNothingToUndo  = errors.New("there is nothing to undo")
	ErrNotSeekable    = errors.New("this track cannot seek")
	ErrPastEnd        = errors.New("that is past the end of the track")
	ErrAlreadyPaused  = errors.New("playback is already paused")
	ErrNotPaused      = errors.New("playback is not paused")
	// ErrStalePlay means that the play named is no longer the current one.
	ErrStalePlay = errors.New("that play is over")
)

// FullError refuses tracks that would take a list past [MaxTracks].
type FullError struct{ Adding, Room int }

func (e *FullError) Error() string {
	refused := fmt.Sprintf("%d tracks do not fit", e.Adding)
	if e.Adding == 1 {
		refused = "1 track does not fit"
	}
	if e.Room == MaxTracks {
		return fmt.Sprintf("%s: the limit is %d", refused, MaxTracks)
	}
	return fmt.Sprintf("%s: the limit is %d, which leaves room for %d", refused, MaxTracks, e.Room)
}

// PositionError refuses a position that the list does not have.
type PositionError struct{ Position, Length int }

func (e *PositionError) Error() string {
	return fmt.Sprintf("there is no position %d: positions run from 1 to %d", e.Position, e.Length)
}

// RangeError refuses a number outside its range.
type RangeError struct {
	Name     string
	Min, Max float64
}

func (e *RangeError) Error() string {
	return fmt.Sprintf("%s must be between %g and %g", e.Name, e.Min, e.Max)
}

// ChoiceError refuses a name that is not among the choices.
type ChoiceError struct {
	Name, Given string
	Choices     []string
}

func (e *ChoiceError) Error() string {
	return fmt.Sprintf("%s %q is not one of %v", e.Name, e.Given, e.Choices)
}

func checkRange[N int | float64 | Millis](name string, value, low, high N) error {
	if value >= low && value <= high { // false for NaN too
		return nil
	}
	return &RangeError{Name: name, Min: float64(low), Max: float64(high)}
}

func checkChoice[S ~string](name string, given S, choices ...S) error {
	names := make([]string, len(choices))
	for i, choice := range choices {
		if choice == given {
			return nil
		}
		names[i] = string(choice)
	}
	return &ChoiceError{Name: name, Given: string(given), Choices: names}
}
