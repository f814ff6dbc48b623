package radio

import (
	"context"
	"fmt"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"segue/internal/sources/guard"
)

func TestScrollingTextIsSlowedAndEndsOnItsLastTitle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		titles := NewTitles(&guard.Guard{}, NewDirectory(Options{}), slog.New(slog.DiscardHandler))
		changes := make(chan struct{}, 100)
		b := &broadcast{}
		follower := &Follower{titles: titles, broadcast: b, changed: func() { changes <- struct{}{} }}
		b.followers = map[*Follower]struct{}{follower: {}}
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		latest := make(chan string, 1)
		go titles.relay(ctx, b, latest)

		for second := range 55 {
			replace(latest, fmt.Sprint("Line ", second))
			time.Sleep(time.Second)
		}
		time.Sleep(songSpacing)
		if len(changes) != 11 || follower.Song() != "Line 54" { // five at once, and one in each ten seconds
			t.Errorf("after %d changes the song is %q", len(changes), follower.Song())
		}
	})
}
