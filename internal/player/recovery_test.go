package player

import (
	"testing"
	"time"

	"segue/queue"
)

func TestOnlyAPlayThatLastedAndGotFurtherEarnsNewAttempts(t *testing.T) {
	stream := &queue.Entry{Track: queue.Track{Live: true}}
	r := recovery{loadedAt: time.Now().Add(-2 * provenAfter)}
	for i, step := range []struct {
		brokeAt queue.Millis
		want    int
	}{{90_000, 0}, {300_000, 0}, {300_400, reloaded}} { // a file of unknown length breaks in the same place again
		if got := r.attemptsSpent(&queue.Play{Entry: stream, Position: step.brokeAt, Rescues: reloaded}); got != step.want {
			t.Errorf("failure %d leaves %d attempts spent, want %d", i+1, got, step.want)
		}
	}
	r.loadedAt = time.Now()
	if got := r.attemptsSpent(&queue.Play{Entry: stream, Position: 5000, Rescues: reloaded}); got != reloaded {
		t.Errorf("a play that broke at once has %d attempts spent", got)
	}
}
