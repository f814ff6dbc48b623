package discord

import (
	"testing"
	"time"
)

func TestTheAllowanceIsSpentAtOnceAndReturnsAfterAWholeWindow(t *testing.T) {
	budget, start := allowance{size: 110}, time.Unix(0, 0)
	for i := range 110 {
		if wait := budget.wait(start); wait > 0 {
			t.Fatalf("send %d of a burst waits %v", i+1, wait)
		}
		budget.spend(start.Add(time.Duration(i) * time.Millisecond))
	}
	if wait := budget.wait(start.Add(30 * time.Second)); wait != 31*time.Second {
		t.Errorf("half a minute later, the wait is %v", wait)
	}
	budget.spend(start.Add(sendWindow))
	if wait := budget.wait(start.Add(sendWindow)); wait != time.Millisecond {
		t.Errorf("the next turn comes in %v", wait)
	}
}
