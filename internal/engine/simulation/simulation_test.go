package simulation_test

import (
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var (
	firstSeed = flag.Uint64("sim.seed", 1, "the first seed to run")
	schedules = flag.Uint64("sim.schedules", 2000, "how many schedules to run")
	failures  = flag.Int("sim.failures", 1, "how many failures to report before stopping")
)

const (
	// faultsBegin leaves time for the first process to start and play.
	faultsBegin = 4 * time.Second
	// recoveryLimit is how long after the last fault the music must be back.
	recoveryLimit = time.Minute
)

// longestFaults has mostly short ones, and some that outlast every time-out.
var longestFaults = []time.Duration{2 * time.Second, 2 * time.Second, 6 * time.Second, 6 * time.Second, 14 * time.Second, 14 * time.Second, 70 * time.Second}

// runSchedule runs the schedule that a seed gives.
func runSchedule(seed uint64, trace *strings.Builder) *world {
	w := newWorld(seed, trace)
	for i := range 1 + w.random.IntN(2) {
		w.addNode(fmt.Sprint("node", i+1), 5*time.Second)
	}
	faultsEnd := faultsBegin + w.between(2*time.Second, 25*time.Second)
	for i := range 2 + w.random.IntN(2) {
		p := w.addProcess(fmt.Sprint("bot", i+1), w.between(-time.Minute, time.Minute))
		w.after(time.Duration(min(i, 1))*w.between(time.Second, 2*faultsEnd), p.start)
	}
	w.people.stay = w.chance(50)
	w.people.lateActs, w.people.lateUntil = w.plugins.IntN(4), faultsEnd
	for range 3 {
		w.after(w.between(2500*time.Millisecond, 3*time.Second), w.people.playSong)
	}
	for range w.random.IntN(12) {
		w.after(w.between(3*time.Second, faultsEnd), w.people.act)
	}
	w.store.snapshot()
	for range 4 {
		w.after(w.between(0, faultsEnd), w.store.snapshot)
	}
	healed := w.planFaults(faultsEnd)

	w.runUntil(faultsEnd + time.Second)
	w.runUntil(max(w.now, *healed))
	w.awaitRecovery("nobody has typed anything")
	w.oracle.checkNothingIsLost()
	if w.oracle.audible == nil {
		w.people.resume()
		w.people.playSong()
		w.runUntil(w.now + time.Second)
		w.awaitRecovery("somebody has asked for music")
	}
	return w
}

// planFaults schedules any number of faults, and returns where the time of the last healing will be.
func (w *world) planFaults(end time.Duration) (healed *time.Duration) {
	healed = new(time.Duration)
	at := faultsBegin
	for range 1 + w.random.IntN(8) {
		// Faults that come close together meet every stage of a recovery.
		if w.chance(50) {
			at = min(end, at+w.between(0, 1500*time.Millisecond))
		} else {
			at = w.between(faultsBegin, end)
		}
		f, duration := faults[w.random.IntN(len(faults))], w.between(100*time.Millisecond, longestFaults[w.random.IntN(len(longestFaults))])
		w.after(at, func() { *healed = max(*healed, w.inject(f, duration)) })
	}
	// A fault just after a track change meets what has been heard and not yet saved.
	if w.chance(25) {
		f, duration, lag := faults[w.random.IntN(len(faults))], w.between(100*time.Millisecond, 8*time.Second), w.between(0, 60*time.Millisecond)
		w.oracle.onTrackChange = func() {
			if w.now >= faultsBegin && w.now < end {
				w.oracle.onTrackChange = nil
				w.after(lag, func() { *healed = max(*healed, w.inject(f, duration)) })
			}
		}
	}
	return healed
}

// awaitRecovery checks that the music is back, and stays so, once the faults have ended.
func (w *world) awaitRecovery(although string) {
	const steady = 4
	limit := w.now + recoveryLimit
	for streak := 0; streak < steady && w.oracle.failure == ""; w.runUntil(w.now + 700*time.Millisecond) {
		switch {
		case w.oracle.recovered():
			streak++
		case w.now > limit:
			w.oracle.fail("the music is not back after %v, and %s", recoveryLimit, although)
		default:
			streak = 0
		}
		if streak == steady {
			return
		}
	}
}

func TestSchedules(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(2000)) // the heap is tiny, and would be collected all the time
	var next, failed, forgotten, unseen, split atomic.Int64
	tally := func(counter *atomic.Int64, used bool) {
		if used {
			counter.Add(1)
		}
	}
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := uint64(next.Add(1)); i <= *schedules && int(failed.Load()) < *failures; i = uint64(next.Add(1)) {
				seed := *firstSeed + i - 1
				o := runSchedule(seed, nil).oracle
				tally(&forgotten, o.used.forgotten)
				tally(&unseen, o.used.unseen)
				tally(&split, o.used.splitBrain)
				if o.failure != "" {
					reportFailure(t, seed, o.failure, failed.Add(1))
				}
			}
		})
	}
	workers.Wait()
	t.Logf("of %d schedules, these were excused: %d for a store that lacked what a dead owner knew, %d for a node lost unseen, %d for an owner cut off",
		*schedules, forgotten.Load(), unseen.Load(), split.Load())
}

// These come up about once in a million. A change to the model may give their seeds other schedules.
func TestRareSchedules(t *testing.T) {
	for seed, story := range map[uint64]string{
		908040: "a track starts as its owner freezes, and voice is replaced before its clock has run",
		924631: "a node hangs, and a seek that it has not heard of is followed by a change of speed",
		919327: "voice is lost during a clean stop, and the node runs through the track unheard",
	} {
		if failure := runSchedule(seed, nil).oracle.failure; failure != "" {
			reportFailure(t, seed, story+": "+failure, 1)
		}
	}
}

func reportFailure(t *testing.T, seed uint64, failure string, number int64) {
	var trace strings.Builder
	if number == 1 {
		runSchedule(seed, &trace)
	}
	t.Errorf("%s-sim.seed %d -sim.schedules 1: %s", &trace, seed, failure)
}

func TestTheSameSeedGivesTheSameTrace(t *testing.T) {
	var previous string
	for seed := range uint64(20) {
		var first, second strings.Builder
		runSchedule(seed, &first)
		runSchedule(seed, &second)
		if first.String() != second.String() || first.String() == previous {
			t.Fatalf("seed %d has no trace of its own", seed)
		}
		previous = first.String()
	}
}
