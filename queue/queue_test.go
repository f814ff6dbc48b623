package queue_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/queue"
)

var epoch = time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)

const minute = 60 * queue.Second

// entries makes three-minute tracks. A title's first letter is its requester.
func entries(titles string) []*queue.Entry {
	var made []*queue.Entry
	for title := range strings.FieldsSeq(titles) {
		track := queue.Track{Encoded: title, Identifier: title, Title: title, Length: 3 * minute, Seekable: true}
		made = append(made, queue.NewEntry(track, queue.UserID(title[:1]), epoch))
	}
	return made
}

type room struct {
	queue.State
	t *testing.T
}

func playing(t *testing.T, titles string) *room {
	r := &room{queue.NewState(), t}
	r.Join("voice", epoch)
	for _, entry := range entries(titles) {
		r.ok(r.Add([]*queue.Entry{entry}, queue.Last, epoch))
	}
	return r
}

func (r *room) ok(results ...any) {
	r.t.Helper()
	if err, failed := results[len(results)-1].(error); failed {
		r.t.Fatal(err)
	}
}

func (r *room) add(titles string, when queue.When) { r.ok(r.Add(entries(titles), when, epoch)) }
func (r *room) end(outcome queue.Outcome)          { r.ok(r.End(r.Player.Current.ID(), outcome, epoch)) }

// is compares with the form "current | waiting waiting".
func (r *room) is(want string) {
	r.t.Helper()
	var words []string
	if current := r.Player.Current.Entry; current != nil {
		words = append(words, current.Track.Title)
	}
	words = append(words, "|")
	for _, entry := range r.Queue {
		words = append(words, entry.Track.Title)
	}
	if got := strings.Join(words, " "); got != want {
		r.t.Fatalf("state is %q, want %q", got, want)
	}
}

func wantErr(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("error is %v, want %v", got, want)
	}
}

func TestAPlayEndsOnce(t *testing.T) {
	r := playing(t, "A B C")
	r.ok(r.SetLoop(queue.LoopTrack))
	first := r.Player.Current.ID()
	r.end(queue.Finished)
	r.is("A | B C")
	wantErr(t, r.End(first, queue.Finished, epoch), queue.ErrStalePlay)
	r.ok(r.Skip("", epoch))
	r.is("B | C")
}

func TestFailuresAreNotLoopedAndPauseTheQueue(t *testing.T) {
	for _, loop := range []queue.Loop{queue.LoopTrack, queue.LoopQueue} {
		r := playing(t, "A B C D E F G")
		r.ok(r.SetLoop(loop))
		for range queue.MaxFailures {
			if r.Player.Pause != queue.NotPaused {
				t.Fatal("paused too early")
			}
			r.end(queue.Failed)
		}
		r.is("F | G")
		if r.Player.Pause != queue.PausedFailing {
			t.Fatalf("pause is %q", r.Player.Pause)
		}
	}
}

func TestSkipToKeepsALoopingQueueWhole(t *testing.T) {
	r := playing(t, "A B C D")
	r.ok(r.SetLoop(queue.LoopQueue))
	r.ok(r.Skip(r.Queue[1].ID, epoch))
	r.is("C | D A B")
	r.ok(r.Back(epoch))
	r.is("A | C D B")
}

func TestPlayNowContinuesTheInterruptedTrack(t *testing.T) {
	r := playing(t, "A B")
	r.Run(epoch)
	r.ok(r.Add(entries("X"), queue.Now, epoch.Add(40*time.Second)))
	r.is("X | A B")
	r.end(queue.Finished)
	if got := r.Position(epoch); got != 40*queue.Second {
		t.Fatalf("A continues at %d", got)
	}
}

func TestFairQueueTakesTurns(t *testing.T) {
	r := playing(t, "")
	r.Settings.Fair = true
	r.add("a1 a2 a3 a4", queue.Last)
	r.add("b1 b2", queue.Last)
	r.add("c1", queue.Last)
	r.is("a1 | b1 c1 a2 b2 a3 a4")
	r.ok(r.Shuffle(7))
	var turns string
	for _, entry := range r.Queue {
		turns += string(entry.Requester)
	}
	if turns != "bcabaa" {
		t.Fatalf("a shuffle changed the turns to %s", turns)
	}
}

func TestUndoKeepsWhatCameSinceAndRestoresNothingHeard(t *testing.T) {
	tests := map[string]struct {
		change func(*room)
		want   string
	}{
		"clear":    {func(r *room) { r.ok(r.Clear()) }, "X | B C D"},
		"remove":   {func(r *room) { r.ok(r.Remove(r.Queue[1:2])) }, "B | C D X"},
		"move":     {func(r *room) { r.ok(r.Move(r.Queue[1].ID, 3)) }, "B | C D X"},
		"bulk add": {func(r *room) { r.add("P Q", queue.Next) }, "P | B C D X"},
		"skip to":  {func(r *room) { r.ok(r.Skip(r.Queue[2].ID, epoch)) }, "X | B C"},
		"stop, then hear it again": {func(r *room) {
			r.Stop(epoch)
			r.Join("voice", epoch)
			r.ok(r.Back(epoch))
		}, "X | B C D"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			r := playing(t, "A B C D")
			test.change(r)
			r.add("X", queue.Last)
			r.end(queue.Finished)
			r.ok(r.Undo(epoch))
			r.is(test.want)
		})
	}
}

func TestUndoOfAShuffleAndItsDepth(t *testing.T) {
	r := playing(t, "A B C D E F G H")
	for seed := range uint64(11) {
		r.ok(r.Shuffle(seed))
		if seed == 0 {
			r.ok(r.Undo(epoch))
		}
	}
	r.add("X", queue.Next)
	for range 10 {
		r.ok(r.Undo(epoch))
	}
	r.is("A | X B C D E F G H")
	_, err := r.Undo(epoch)
	wantErr(t, err, queue.ErrNothingToUndo)
}

func TestSeek(t *testing.T) {
	r := playing(t, "A")
	r.Run(epoch)
	wantErr(t, r.Seek(3*minute, epoch), queue.ErrPastEnd)
	r.ok(r.Seek(minute, epoch))
	if got := r.Position(epoch.Add(time.Second)); got != 61*queue.Second {
		t.Fatalf("position is %d", got)
	}
	live := queue.NewEntry(queue.Track{Live: true}, "", epoch)
	r.ok(r.Add([]*queue.Entry{live}, queue.Now, epoch))
	wantErr(t, r.Seek(0, epoch), queue.ErrNotSeekable)
}

func TestPositionAndWaitFollowTheSpeed(t *testing.T) {
	r := playing(t, "A B C")
	r.Run(epoch)
	double, err := queue.Sound{}.WithKnob("timescale.speed", 2)
	r.ok(err)
	r.SetSound(double, epoch.Add(10*time.Second))
	now := epoch.Add(20 * time.Second)
	if got := r.Position(now); got != 30*queue.Second {
		t.Errorf("position is %d", got)
	}
	if got, known := r.Wait(2, now); got != 165*queue.Second || !known {
		t.Errorf("wait is %d, %v", got, known)
	}
}

func TestFiltersStackWithinRange(t *testing.T) {
	sound, _ := queue.Sound{}.WithPreset("nightcore", true)
	sound, _ = sound.WithPreset("bassboost", true)
	sound, _ = sound.WithKnob("timescale.rate", 2)
	sound, _ = sound.WithBand(1, 0.9)
	mix := sound.Mix()
	if sound.Speed() != 2.5 || mix.Equalizer[1] != 1 || !slices.Equal(mix.Filters(), []string{"equalizer", "timescale"}) {
		t.Errorf("mix is %+v", mix)
	}
	for _, value := range []float64{0, 14.5, math.NaN()} {
		if _, err := sound.WithKnob("vibrato.frequency", value); err == nil {
			t.Errorf("a vibrato of %g Hz was accepted", value)
		}
	}
}

func TestVotesRoundUpAndCountListenersOnce(t *testing.T) {
	r := playing(t, "A B")
	r.Settings.VoteSkip = 50
	listeners := []queue.UserID{"p", "q", "r"}
	r.Vote("gone", listeners)
	r.Vote("p", listeners)
	if got := r.Vote("p", listeners); got != (queue.Tally{Votes: 1, Needed: 2}) {
		t.Fatalf("tally is %+v", got)
	}
	r.end(queue.Finished)
	if got := r.Vote("q", listeners); got.Votes != 1 {
		t.Fatalf("votes outlived their track: %+v", got)
	}
}

func TestLimitsScreenEntries(t *testing.T) {
	r := playing(t, "a1")
	r.Settings.Limits = queue.Limits{PerPerson: 2, TrackLength: 5 * minute, NoDuplicates: true}
	offered := entries("a1 aLong a2 a3")
	offered[1].Track.Length = 6 * minute
	admitted, rejected := r.Screen(offered)
	if len(admitted) != 1 || admitted[0] != offered[2] || rejected != (queue.Rejected{TooLong: 1, Duplicate: 1, OverQuota: 1}) {
		t.Fatalf("admitted %d, rejected %+v", len(admitted), rejected)
	}
}

func TestCatchUpFollowsOnlyPlaysThatLieAhead(t *testing.T) {
	r := playing(t, "A B C D")
	node := &room{r.State, t}
	node.end(queue.Finished)
	node.end(queue.Finished)
	wantErr(t, r.CatchUp("9-UNKNOWN", epoch), queue.ErrStalePlay)
	r.is("A | B C D")
	r.ok(r.CatchUp(node.Player.Current.ID(), epoch))
	r.is("C | D")
	wantErr(t, r.CatchUp(node.Player.Current.ID(), epoch), queue.ErrStalePlay)
}

func TestAFullQueueRefusesAndChangesCostLittle(t *testing.T) {
	r := playing(t, "A")
	var titles strings.Builder
	for i := range queue.MaxTracks - 500 {
		fmt.Fprint(&titles, " t", i)
	}
	r.add(titles.String(), queue.Last)
	if full, ok := errors.AsType[*queue.FullError](r.Add(r.Queue[:501], queue.Last, epoch)); !ok || full.Room != 500 {
		t.Fatalf("refusal is %v", full)
	}
	r.ok(r.SetLoop(queue.LoopQueue))
	before := r.Queue
	r.end(queue.Finished)
	if delta := queue.Diff(before, r.Queue); len(delta.Removed) != 1 || len(delta.Inserted) != 1 {
		t.Fatalf("an advance changed %d and %d entries", len(delta.Removed), len(delta.Inserted))
	}
	rewritten := 0
	for range 200 { // always into the same gap, which is the worst case for ranks
		before = r.Queue
		r.ok(r.Move(r.Queue[len(r.Queue)-1].ID, 2))
		rewritten += len(queue.Diff(before, r.Queue).Inserted)
	}
	if rewritten > 2000 {
		t.Fatalf("200 moves rewrote %d entries", rewritten)
	}
}

func TestFairTurnsGoOnFromTheCurrentTrack(t *testing.T) {
	r := playing(t, "")
	r.Settings.Fair = true
	r.add("a1 a2 a3 a4 a5", queue.Last)
	r.add("b1", queue.Last)
	r.end(queue.Finished)
	r.add("b2", queue.Last)
	r.is("b1 | a2 b2 a3 a4 a5")
	r.add("c1 c2 b3 b4 b5 b6", queue.Last)
	r.is("b1 | a2 c1 b2 a3 c2 b3 a4 b4 a5 b5 b6")
}

func TestPeoplesTracksGoBeforeAnInterruptedSuggestion(t *testing.T) {
	for _, fair := range []bool{false, true} {
		r := playing(t, "")
		r.Settings.Fair = fair
		r.SetAutoplay(true)
		suggested := entries("Auto")[0]
		suggested.Requester, suggested.Autoplay = "", true
		r.ok(r.Suggest("", suggested, epoch))
		r.add("a1", queue.Now)
		r.add("a2 a3", queue.Last)
		r.is("a1 | a2 a3 Auto")
	}
}
