package e2e_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func tuneIn(r *rig.Rig) nodesim.Track {
	r.T.Helper()
	station := r.Catalogue.Add(nodesim.Track{Title: "Radio", Stream: true})
	r.Do("/play " + station.URI)
	r.Hears("Radio")
	return station
}

// takeDown makes tracks fail to be found and to play, until they are put back.
func takeDown(r *rig.Rig, reason string, tracks ...nodesim.Track) (putBack func()) {
	for _, track := range tracks {
		r.Catalogue.Break(track, nodesim.Fault{Kind: nodesim.FailsToLoad, Message: reason})
		r.Catalogue.Fail(track.URI, reason)
	}
	return func() {
		for _, track := range tracks {
			r.Catalogue.Break(track, nodesim.Fault{})
			r.Catalogue.Answer(track.URI, nodesim.Result{Tracks: []nodesim.Track{track}})
		}
	}
}

// returnsWithin expects a track to be heard within a time from now.
func returnsWithin(t *testing.T, r *rig.Rig, title string, limit time.Duration) {
	t.Helper()
	since := time.Now()
	r.Hears(title)
	if took := time.Since(since); took > limit {
		t.Errorf("%s came back after %v", title, took)
	}
}

// saidOnce expects one notice, which holds some text.
func saidOnce(t *testing.T, r *rig.Rig, text string) {
	t.Helper()
	r.Posts(text)
	if posted := notices(r); len(posted) != 1 || strings.Count(posted[0], text) != 1 {
		t.Errorf("the notices are %q", posted)
	}
}

func TestAStreamThatEndsIsOpenedAgain(t *testing.T) {
	r := start(t)
	station := tuneIn(r)
	r.Queue("Waiting")
	r.End(r.Guild.ID, nodesim.Finished)
	r.Hears("Radio")
	r.HasHeard("Radio", "Radio")
	r.Holds("Radio", "Waiting")

	takeDown(r, "Connection refused", station)
	r.End(r.Guild.ID, nodesim.Finished)
	r.Posts("I keep trying")
	r.Hears("Waiting") // only once it has stayed gone
	r.Posts("Skipped **Radio**")
}

func TestAStationThatWasDownReturns(t *testing.T) {
	r := start(t)
	r.Manage("/settings stay true")
	putBack := takeDown(r, "Connection refused", tuneIn(r))
	r.End(r.Guild.ID, nodesim.Finished)
	time.Sleep(3 * time.Second) // the outage
	putBack()
	returnsWithin(t, r, "Radio", 30*time.Second)
	saidOnce(t, r, "I keep trying")
}

func TestAStreamThatAlwaysHangsUpIsBackedOffFrom(t *testing.T) {
	r := start(t)
	r.Do("/loop track")
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "Radio", Stream: true, Fault: nodesim.Fault{Kind: nodesim.HangsUp}}).URI)
	r.Until("it has been tried five times", func() bool { return len(r.Plays(r.Guild.ID)) >= 5 })
	plays := r.Plays(r.Guild.ID)
	if took := plays[4].Loaded.Sub(plays[0].Loaded); took < 5*time.Second {
		t.Errorf("five starts took only %v", took)
	}
	saidOnce(t, r, "I keep trying")
	r.Holds("Radio")
}

func TestALoopingQueueOutlastsARateLimit(t *testing.T) {
	r := start(t)
	r.Manage("/settings stay true")
	r.Manage("/loop queue")
	var tracks []nodesim.Track
	for i := range 7 {
		tracks = append(tracks, r.Queue(fmt.Sprint("T", i+1))...)
	}
	putBack := takeDown(r, "Invalid status code for video page response: 429", tracks...)
	r.Finish(r.Guild.ID)
	time.Sleep(3 * time.Second) // the outage
	putBack()
	returnsWithin(t, r, "T2", time.Minute)
	r.Holds("T2", "T3", "T4", "T5", "T6", "T7", "T1")
	saidOnce(t, r, "I keep trying")
}

func TestAGuildThatStaysOutlastsUnansweredJoins(t *testing.T) {
	r := start(t)
	r.Manage("/settings stay true")
	playingMidway(r)
	r.Discord.IgnoreJoins(math.MaxInt)
	r.Guild.CloseVoice(4006)
	r.Silent()
	brokeAt := r.Heard(r.Guild.ID)[0].To
	time.Sleep(45 * time.Second) // the outage
	r.Discord.IgnoreJoins(0)
	returnsWithin(t, r, "A", time.Minute)
	within(t, r.Hears("A").Position, brokeAt)
	r.Holds("A", "B")
	equal(t, len(notices(r)), 1)
}

func TestATrackThatFinishesEarlyGetsOneMoreTry(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		hangUps int
		then    string
		heard   []string
	}{
		"the source hung up":   {1, "A", []string{"A", "A"}},
		"the length was wrong": {math.MaxInt, "B", []string{"A", "A", "B"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			fault := nodesim.Fault{Kind: nodesim.HangsUp, At: time.Minute, Plays: test.hangUps}
			r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "A", Length: 10 * time.Minute, Fault: fault}).URI)
			r.Queue("B")
			r.Do("/seek 0:59")
			r.Until("it is tried again", func() bool { return len(r.Heard(r.Guild.ID)) >= len(test.heard) })
			r.Hears(test.then)
			r.HasHeard(test.heard...)
			within(t, r.Heard(r.Guild.ID)[1].From, time.Minute)
		})
	}
}
