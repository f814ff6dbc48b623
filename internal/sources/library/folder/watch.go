package folder

import (
	"context"
	"sync"
	"time"
)

const (
	// The pause between scans is restFactor times as long as the last one took, within these
	// bounds. The system's notices of changes are not used: network shares give none.
	restFactor             = 100
	shortestRest           = time.Minute
	longestRest            = 15 * time.Minute
	restWhileUnavailable   = 5 * time.Second
	restBeforeScanOnDemand = 200 * time.Millisecond

	// scanPatience is how long a question waits for a scan. A node waits 3 seconds for audio.
	scanPatience = 2 * time.Second
)

// watcher lets a question ask [Folder.Run] for a scan.
type watcher struct {
	wanted chan struct{}

	mu sync.Mutex
	// next is closed at the end of the next scan that begins.
	next chan struct{}
}

// Run keeps the index up to date until ctx ends.
func (f *Folder) Run(ctx context.Context) {
	w := &watcher{wanted: make(chan struct{}, 1), next: make(chan struct{})}
	f.watcher.Store(w)
	defer f.watcher.Store(nil)

	var said string
	for ctx.Err() == nil {
		began, done := time.Now(), w.begin()
		report, err := f.Scan(ctx, Changes, func() {})
		close(done)
		rest := min(max(restFactor*time.Since(began), shortestRest), longestRest)
		if f.outage.Load() != nil {
			rest = restWhileUnavailable
		}
		if ctx.Err() == nil {
			said = f.announce(report, err, said)
			w.rest(ctx, rest)
		}
	}
}

// announce logs an outcome unless it is what was last said, and returns that.
func (f *Folder) announce(report Report, err error, said string) string {
	const scanned = "scanned the music folder"
	switch {
	case err != nil && err.Error() != said:
		f.log.Warn("cannot scan the music folder; its index is kept, and it will be tried again", "error", err)
	case err == nil && (said != scanned || report.Read+report.Removed > 0):
		f.log.Info(scanned, "songs", report.Songs, "read", report.Read, "removed", report.Removed, "problems", len(report.Problems))
	}
	if err != nil {
		return err.Error()
	}
	return scanned
}

func (w *watcher) begin() (done chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	select {
	case <-w.wanted: // this scan answers that request
	default:
	}
	done, w.next = w.next, make(chan struct{})
	return done
}

func (w *watcher) rest(ctx context.Context, length time.Duration) {
	earliest := time.After(restBeforeScanOnDemand)
	select {
	case <-ctx.Done():
	case <-time.After(length):
	case <-w.wanted:
		<-earliest
	}
}

// awaitScan has the folder scanned now, and waits a little for that.
func (f *Folder) awaitScan(ctx context.Context) {
	w := f.watcher.Load()
	if w == nil {
		return
	}
	w.mu.Lock()
	done := w.next
	select {
	case w.wanted <- struct{}{}:
	default:
	}
	w.mu.Unlock()
	select {
	case <-done:
	case <-ctx.Done():
	case <-time.After(scanPatience):
	}
}
