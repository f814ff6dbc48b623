package resolve

import (
	"testing"

	"segue/internal/sim/testkit"
	"segue/queue"
)

func TestALinksStartComesFromOneStamp(t *testing.T) {
	for tail, want := range map[string]queue.Millis{"?t=90&start=90": 90, "?t=30#t=30": 30, "?t=90#comments": 90, "#t=1:30": 90, "#12": 0} {
		if got := testkit.Must(parseLink("https://youtu.be/abc" + tail)).start; got != want*queue.Second {
			t.Errorf("%s starts at %d ms, not at %d s", tail, got, want)
		}
	}
}
