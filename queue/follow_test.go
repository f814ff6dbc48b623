package queue_test

import (
	"errors"
	"slices"
	"testing"

	"segue/queue"
)

// forecast returns the current play and so many after it, as a node is told of them.
func (r *room) forecast(count int) []queue.PlayID {
	plays := []queue.PlayID{r.Player.Current.ID()}
	for play := range r.Upcoming() {
		if len(plays) > count {
			break
		}
		plays = append(plays, play.ID())
	}
	return plays
}

func TestUpcomingIsWhatComesOfFinishing(t *testing.T) {
	for loop, count := range map[queue.Loop]int{queue.LoopOff: 3, queue.LoopTrack: 8, queue.LoopQueue: 8} {
		r := playing(t, "a b c")
		r.ok(r.SetLoop(loop))
		forecast := r.forecast(7)
		r.is("a | b c")
		var played []queue.PlayID
		for len(played) < 8 && r.Player.Current.Entry != nil {
			played = append(played, r.Player.Current.ID())
			r.end(queue.Finished)
		}
		if len(forecast) != count || !slices.Equal(forecast, played) {
			t.Errorf("loop %s: %v was forecast, and %v played", loop, forecast, played)
		}
	}
}

func TestFollowKeepsWhatWasNotHeard(t *testing.T) {
	playNext := func(r *room) { r.add("x", queue.Next) }
	remove := func(r *room) { r.ok(r.Remove(r.Queue[:1])) }
	skipThrice := func(r *room) { r.end(queue.Skipped); r.end(queue.Skipped); r.end(queue.Skipped) }
	for name, test := range map[string]struct {
		edit     func(*room)
		finished int
		heard    queue.Millis
		want     string
	}{
		"nothing has changed":                        {func(*room) {}, 2, 0, "c | d"},
		"a track was put next, and b has just begun": {playNext, 1, 2 * queue.Second, "x | b c d"},
		"a track was put next, and b is under way":   {playNext, 1, minute, "b | x c d"},
		"a track was put next, and b is over":        {playNext, 2, minute, "c | x d"},
		"b was removed, and is under way":            {remove, 1, minute, "c | d"},
		"b was removed, and c has just begun":        {remove, 2, 0, "c | d"},
		"the state is further on":                    {skipThrice, 2, minute, "d |"},
	} {
		t.Run(name, func(t *testing.T) {
			r := playing(t, "a b c d")
			plays := r.forecast(3)
			test.edit(r)
			_ = r.Follow(plays[:test.finished], plays[test.finished], test.heard, epoch)
			r.is(test.want)
			if err := r.Follow(plays[:test.finished], plays[test.finished], test.heard, epoch); !errors.Is(err, queue.ErrStalePlay) {
				t.Fatalf("the same report, repeated, gave %v", err)
			}
		})
	}
}

func TestFollowGoesRoundALoopAndStopsForTheSleepTimer(t *testing.T) {
	r := playing(t, "a b")
	r.ok(r.SetLoop(queue.LoopQueue))
	plays := r.forecast(5)
	r.ok(r.Follow(plays[:5], plays[5], 0, epoch))
	r.is("b | a")
	if r.Player.Current.ID() != plays[5] || len(r.History) != 5 {
		t.Fatalf("play %s is current, after %d others", r.Player.Current.ID(), len(r.History))
	}

	plays = r.forecast(2)
	r.Player.Sleep.AfterTrack = true
	if len(r.forecast(2)) != 1 {
		t.Fatal("something is to follow the last track before sleep")
	}
	r.ok(r.Follow(plays[:2], plays[2], minute, epoch))
	r.is("a | b")
}
