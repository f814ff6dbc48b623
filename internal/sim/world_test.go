package sim_test

import (
	"context"
	"testing"
	"time"

	"segue/internal/sim"
)

// newWorld starts a world, and fails the test on violations that it leaves untaken.
func newWorld(t *testing.T, options sim.Options) *sim.World {
	t.Helper()
	w, err := sim.New(options)
	must(t, err)
	t.Cleanup(func() {
		w.Close()
		for _, violation := range w.Violations() {
			t.Errorf("unexpected violation: %v", violation)
		}
	})
	return w
}

func deadline(t *testing.T, timeout time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	t.Cleanup(cancel)
	return ctx
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
