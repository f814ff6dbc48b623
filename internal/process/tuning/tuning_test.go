package tuning

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestTheProcessHasOneThreadOnlyWhileItIsCalm(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var used atomic.Int64
		var narrow atomic.Bool
		ctx, stop := context.WithCancel(t.Context())
		go governor{
			used:  func() time.Duration { return time.Duration(used.Load()) },
			widen: func() { narrow.Store(false) }, narrow: func() { narrow.Store(true) },
		}.run(ctx)
		synctest.Wait()
		for i, step := range []struct {
			share   float64
			samples int
			narrow  bool
		}{{0.1, calmSamples - 1, false}, {0.1, 1, true}, {0.4, 50, true}, {0.9, 1, false}, {0.1, 2, false}, {1.8, 50, false}, {0, calmSamples, true}} {
			for range step.samples {
				used.Add(int64(step.share * float64(sampleInterval)))
				time.Sleep(sampleInterval)
				synctest.Wait()
			}
			if narrow.Load() != step.narrow {
				t.Fatalf("after step %d, narrow is %v", i, narrow.Load())
			}
		}
		stop()
		if synctest.Wait(); narrow.Load() {
			t.Fatal("it shuts down on one thread")
		}
	})
}
