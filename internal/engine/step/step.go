// Package step holds what the engine's machines share: the time of the present
// step, the effects that it has produced so far, and timers that are only values.
package step

import "time"

// Effect is something that a machine wants done outside the engine. Each
// machine's package declares its own, and says which event answers it.
type Effect any

// Context is the step that is under way.
type Context struct {
	// Now is the time of the step. It is the machines' only clock.
	Now time.Time

	effects []Effect
}

// Emit adds an effect to the step's.
func (c *Context) Emit(effect Effect) { c.effects = append(c.effects, effect) }

// Take returns the effects so far, and forgets them. The slice is reused by the next step.
func (c *Context) Take() []Effect {
	taken := c.effects
	c.effects = c.effects[:0]
	return taken
}

// Timer is a time at which a machine has something to do. The zero value is stopped.
type Timer struct{ at time.Time }

// Set starts the timer, or stops it for the zero time.
func (t *Timer) Set(at time.Time) { t.at = at }

// Stop stops the timer.
func (t *Timer) Stop() { t.at = time.Time{} }

// At returns the time that is set, or zero.
func (t *Timer) At() time.Time { return t.at }

// Running reports whether the timer is set and has not fired.
func (t *Timer) Running() bool { return !t.at.IsZero() }

// Fire reports whether the time has come, and if so stops the timer.
func (t *Timer) Fire(now time.Time) bool {
	if !t.Running() || now.Before(t.at) {
		return false
	}
	t.Stop()
	return true
}

// Earliest returns the first of some times that is not zero.
func Earliest(times ...time.Time) (earliest time.Time) {
	for _, at := range times {
		if !at.IsZero() && (earliest.IsZero() || at.Before(earliest)) {
			earliest = at
		}
	}
	return earliest
}

// Backoff returns the wait before a retry: first, doubled for each earlier retry, up to longest.
func Backoff(retries int, first, longest time.Duration) time.Duration {
	return min(first<<min(retries, 16), longest)
}
