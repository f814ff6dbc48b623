// Package tuning fits Go's runtime to a bot: a heap of queues that change
// slowly, and many small tasks that mostly wait. GOGC and GOMAXPROCS, if set,
// have the last word.
package tuning

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

const (
	// The heap may grow by this many percent between collections, where Go's default is 100.
	// A calm process has processor time to trade for memory, and a busy one has not.
	calmGrowth, busyGrowth = 20, 50

	sampleInterval = 100 * time.Millisecond
	// busyShare is the part of one core above which the process gets them all.
	busyShare = 0.5
	// calmSamples is how many samples in a row must be below busyShare before the process goes back to one.
	calmSamples = 5
)

// Run tunes the process until ctx ends.
func Run(ctx context.Context) {
	tune := func(growth int, setThreads func()) {
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(growth)
		}
		if os.Getenv("GOMAXPROCS") == "" {
			setThreads()
		}
	}
	widen := func() { tune(busyGrowth, runtime.SetDefaultGOMAXPROCS) }
	narrow := func() { tune(calmGrowth, func() { runtime.GOMAXPROCS(1) }) }
	widen()
	if processorTime != nil {
		governor{processorTime, widen, narrow}.run(ctx)
	}
}

// governor keeps the process on one thread while one is plenty. With more, the
// runtime wakes another for each task, which costs more than most tasks do.
type governor struct {
	used          func() time.Duration
	widen, narrow func()
}

func (g governor) run(ctx context.Context) {
	ticker := time.NewTicker(sampleInterval)
	defer ticker.Stop()
	sampledAt, used := time.Now(), g.used()
	calm := 0 // samples in a row below busyShare
	for {
		select {
		case <-ctx.Done():
			g.widen() // for the work of shutting down
			return
		case <-ticker.C:
		}
		elapsed, before := time.Since(sampledAt), used
		sampledAt, used = time.Now(), g.used()
		if float64(used-before) > busyShare*float64(elapsed) {
			if calm >= calmSamples {
				g.widen()
			}
			calm = 0
			continue
		}
		calm++
		if calm == calmSamples {
			g.narrow()
		}
	}
}
