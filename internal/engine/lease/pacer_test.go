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
