// The race detector makes this ten times as slow, and it has one goroutine.
//go:build !race

package simulation_test

import (
	"testing"
	"time"

	"segue/queue"
)

func TestAStationPlaysThroughAMonthOfDailyOutages(t *testing.T) {
	const day = 24 * time.Hour
	w := newWorld(1, nil)
	w.addNode("node", time.Minute)
	w.addProcess("bot", 0).start()
	w.people.stay = true
	w.after(3*time.Second, func() { w.people.play(queue.Track{Live: true}, queue.Last) })
	for today := range time.Duration(30) {
		// The station is down every day, for seconds or for an hour, and something else fails with it.
		w.runUntil(today*day + w.between(time.Minute, 20*time.Hour))
		if w.oracle.audible == nil {
			t.Fatalf("on day %d the station is silent, with nothing wrong", today+1)
		}
		outage := w.between(3*time.Second, []time.Duration{10 * time.Second, 2 * time.Minute, time.Hour}[today%3])
		w.inject(fault{"the station is down", (*world).downSource}, outage)
		w.runUntil(w.now + outage/2)
		healed := w.inject(faults[int(today)%len(faults)], w.between(time.Second, 45*time.Second))
		w.runUntil(max(healed, w.now+outage/2))
		w.awaitRecovery("nobody has typed anything")
		if w.oracle.failure != "" || w.oracle.audible == nil {
			t.Fatalf("on day %d the station did not come back: %s", today+1, w.oracle.failure)
		}
		w.store.snapshots = nil
		w.store.snapshot()
	}
}
