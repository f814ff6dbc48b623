package lease_test

import (
	"testing"
	"time"

	"segue/internal/engine/lease"
)

func TestASuccessorNeedNotWaitAfterShardsStartedInAnyOrder(t *testing.T) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	budget := func(remaining int) lease.Budget {
		return lease.Budget{Total: 1000, Remaining: remaining, Concurrency: 3}
	}
	first := lease.NewPacer(now, lease.Report{})
	for bucket, remaining := range []int{999, 998, 1000} {
		first.Started(now, bucket, budget(remaining))
	}

	now = now.Add(time.Minute)
	report := lease.Report{SessionsLeft: first.SessionsLeft(now)}
	if wait := lease.NewPacer(now, report).Earliest(0, budget(997)).Sub(now); wait != 0 {
		t.Errorf("with every session accounted for, it waits %v", wait)
	}
	if wait := lease.NewPacer(now, report).Earliest(0, budget(996)).Sub(now); wait != lease.IdentifySpacing {
		t.Errorf("with a session unaccounted for, it waits %v", wait)
	}
}

func TestAHolderThatWasFrozenWaitsOnlyIfAnotherHasStartedASession(t *testing.T) {
	began := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	thawed := began.Add(time.Minute)
	for remaining, want := range map[int]time.Duration{999: 0, 998: lease.IdentifySpacing} {
		pacer, full := lease.NewPacer(began, lease.Report{}), lease.Budget{Total: 1000, Remaining: 1000, Concurrency: 1}
		pacer.Started(pacer.Earliest(0, full), 0, full)
		pacer.Regained(thawed)
		if wait := pacer.Earliest(0, lease.Budget{Total: 1000, Remaining: remaining, Concurrency: 1}).Sub(thawed); wait != want {
			t.Errorf("with %d sessions left, it waits %v", remaining, wait)
		}
	}
}
