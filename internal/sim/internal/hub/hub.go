// Package hub holds what the simulated services share: one lock, the record of
// violations, the voice servers that join them, and their socket plumbing.
//
// Discord closes a node's voice connection and a node checks its credentials
// with Discord, so separate locks would be taken in both orders. One lock also
// makes every observation a consistent cut through the whole world.
package hub

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	// maxViolations keeps a client that fails in a loop from exhausting memory.
	maxViolations = 1000
	// recheck covers conditions that change without a signal, such as a position.
	recheck = 10 * time.Millisecond
)

// Violation is something a client did that the real service would not accept.
type Violation struct {
	At      time.Time
	Service string
	Detail  string
}

// String names the service and what it objected to.
func (v Violation) String() string { return v.Service + ": " + v.Detail }

// Hub is the lock and lifetime of one simulated world.
type Hub struct {
	// Voice must only be used under the lock.
	Voice Voice

	mu      sync.Mutex
	changed chan struct{} // nil while nobody waits
	closed  bool
	done    chan struct{}
	workers sync.WaitGroup

	violationsMu sync.Mutex
	violations   []Violation
}

// New returns an open hub.
func New() *Hub {
	return &Hub{Voice: Voice{calls: map[string]*call{}}, done: make(chan struct{})}
}

// Update runs change under the lock and then wakes everyone who waits.
func (h *Hub) Update(change func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	change()
	if h.changed != nil {
		close(h.changed)
		h.changed = nil
	}
}

// View runs look under the lock. It wakes nobody, so conditions may call it.
func (h *Hub) View(look func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	look()
}

// Read returns what look finds under the lock.
func Read[T any](h *Hub, look func() T) (found T) {
	h.View(func() { found = look() })
	return found
}

// After runs change as an Update once the delay has passed, unless the hub has closed.
func (h *Hub) After(delay time.Duration, change func()) *time.Timer {
	return time.AfterFunc(delay, func() {
		h.Update(func() {
			if !h.closed {
				change()
			}
		})
	})
}

// Wait blocks until holds returns true or the context ends. It calls holds
// without the lock, after every change.
func (h *Hub) Wait(ctx context.Context, holds func() bool) error {
	ticker := time.NewTicker(recheck)
	defer ticker.Stop()
	for {
		changed := Read(h, func() chan struct{} {
			if h.changed == nil {
				h.changed = make(chan struct{})
			}
			return h.changed
		})
		began := time.Now()
		if holds() {
			return nil
		}
		// A condition over thousands of guilds must not starve the world it watches.
		if cost := time.Since(began); cost > time.Millisecond {
			h.Sleep(min(4*cost, 10*recheck))
		}
		select {
		case <-changed:
		case <-ticker.C:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Sleep pauses for the duration, or until the hub closes.
func (h *Hub) Sleep(duration time.Duration) {
	if duration <= 0 {
		return
	}
	timer := time.NewTimer(duration)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-h.done:
	}
}

// Go runs work until the hub closes, when stop must make it return.
func (h *Hub) Go(work, stop func()) {
	h.workers.Go(work)
	h.workers.Go(func() {
		<-h.done
		stop()
	})
}

// Done is closed when the world shuts down.
func (h *Hub) Done() <-chan struct{} { return h.done }

// Close stops every server, socket and timer. It may be called twice.
func (h *Hub) Close() {
	h.Update(func() {
		if !h.closed {
			h.closed = true
			close(h.done)
		}
	})
	h.workers.Wait()
}

// Violate records a violation. It may be called with or without the lock.
func (h *Hub) Violate(service, format string, args ...any) {
	h.violationsMu.Lock()
	defer h.violationsMu.Unlock()
	if len(h.violations) < maxViolations {
		h.violations = append(h.violations, Violation{time.Now(), service, fmt.Sprintf(format, args...)})
	}
}

// Violations returns the record, oldest first.
func (h *Hub) Violations() []Violation {
	h.violationsMu.Lock()
	defer h.violationsMu.Unlock()
	return slices.Clone(h.violations)
}

// TakeViolations returns the record and empties it.
func (h *Hub) TakeViolations() []Violation {
	h.violationsMu.Lock()
	defer h.violationsMu.Unlock()
	taken := h.violations
	h.violations = nil
	return taken
}
