package radio

import (
	"fmt"
	"log/slog"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/time/rate"

	"segue/internal/sim/radiosim"
	"segue/internal/sim/testkit"
	"segue/internal/sources/guard"
)

const someID = "96000000-0601-11e8-ae97-00000000000a"

// newTitles returns a Titles that may open loopback, and that hardly pauses.
func newTitles(t *testing.T, directory Options) *Titles {
	titles := NewTitles(&guard.Guard{AllowHosts: []string{"127.0.0.1"}}, NewDirectory(directory), slog.New(slog.DiscardHandler))
	titles.songPace, titles.firstPause = rate.Inf, time.Millisecond
	t.Cleanup(titles.Close)
	return titles
}

func shows(t *testing.T, song string, followers ...*Follower) {
	t.Helper()
	for _, follower := range followers {
		testkit.Until(t, fmt.Sprintf("the song is %q", song), func() bool { return follower.Song() == song })
	}
}

func hasListeners(t *testing.T, stream *radiosim.Stream, wantNow, wantEver int) {
	t.Helper()
	testkit.Until(t, fmt.Sprintf("the stream has %d listeners, of %d", wantNow, wantEver), func() bool {
		now, ever := stream.Listeners()
		return now == wantNow && ever == wantEver
	})
}

func TestFollowersShareAConnectionThatEndsWithTheLast(t *testing.T) {
	titles, stream := newTitles(t, Options{}), onAir(t, "One")
	changes := make(chan struct{}, 10)
	first := titles.Follow(stream.URL, func() {})
	shows(t, "One", first)
	second := titles.Follow(Link(stream.URL, someID), func() { changes <- struct{}{} })
	if second.Song() != "One" {
		t.Errorf("a late follower has %q", second.Song())
	}
	first.Stop()
	stream.SetTitle("Two")
	testkit.Receive(t, changes)
	shows(t, "Two", second)
	hasListeners(t, stream, 1, 1)

	second.Stop()
	hasListeners(t, stream, 0, 1)
	shows(t, "Two", titles.Follow(stream.URL, func() {}))
	titles.Close()
	hasListeners(t, stream, 0, 2)
}

func TestAStationHasOneConnectionWhateverAddressEachFollowerGot(t *testing.T) {
	titles, old, moved := newTitles(t, Options{}), onAir(t, "One"), onAir(t, "Moved")
	first := titles.Follow(Link(old.URL+"?listener=1", someID), func() {})
	shows(t, "One", first)
	second := titles.Follow(Link(moved.URL+"?listener=2", someID), func() {})
	shows(t, "One", second)
	hasListeners(t, moved, 0, 0)

	old.SetOffAir(true)
	shows(t, "Moved", first, second)
	hasListeners(t, moved, 1, 1)
}

func TestAStationThatStaysAwayLosesItsSongUntilItIsBack(t *testing.T) {
	stream := onAir(t, "One")
	follower := newTitles(t, Options{}).Follow(stream.URL, func() {})
	shows(t, "One", follower)
	stream.SetOffAir(true)
	shows(t, "", follower)
	stream.SetOffAir(false)
	shows(t, "One", follower)
}

func TestAStreamWithNoHopeOfTitlesIsNotOpenedAgain(t *testing.T) {
	for name, answer := range map[string]http.HandlerFunc{
		"plain audio": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "ID3\x03") },
		"a refused redirect": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, onAir(t, "Private").URL, http.StatusFound)
		},
	} {
		var requests atomic.Int32
		link := serve(t, func(w http.ResponseWriter, r *http.Request) {
			requests.Add(1)
			answer(w, r)
		}).URL
		titles := newTitles(t, Options{})
		titles.streams = newStreams(allowing(link))
		ended := make(chan struct{})
		go func() {
			titles.listen(t.Context(), &broadcast{stream: link}, make(chan string, 1))
			close(ended)
		}()
		testkit.Receive(t, ended)
		if requests.Load() != 1 {
			t.Errorf("%s was asked for %d times", name, requests.Load())
		}
	}
}

func TestAPlayIsCountedOnlyForAStation(t *testing.T) {
	directory, stream := radiosim.NewDirectory(t), onAir(t, "One")
	station := directory.Put(radiosim.Station{Name: "A", URL: stream.URL})
	titles := newTitles(t, Options{URL: directory.URL})
	shows(t, "One", titles.Follow(stream.URL, func() {}), titles.Follow(Link(stream.URL, station.UUID), func() {}))
	testkit.Until(t, "the play is counted", func() bool { return directory.Clicks(station) == 1 })
	if directory.Requests() != 1 {
		t.Errorf("the directory had %d requests", directory.Requests())
	}
}

func TestAFollowerThatPanicsEndsNoOtherStream(t *testing.T) {
	titles, called := newTitles(t, Options{}), make(chan struct{})
	titles.Follow(onAir(t, "One").URL, func() {
		close(called)
		panic("a bug")
	})
	testkit.Receive(t, called)
	shows(t, "Two", titles.Follow(onAir(t, "Two").URL, func() {}))
}
