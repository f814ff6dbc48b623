package nodesim_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

func TestBadUpdatesAreRefused(t *testing.T) {
	f := setUp(t, nodesim.Options{DisabledFilters: []string{"karaoke"}})
	f.play()
	for _, c := range []struct {
		body, complaint string
		status          int
	}{
		{`{"track":{"encoded":null},"identifier":"x:"}`, "both track and", 400},
		{`{"track":{"encoded":null,"identifier":"ytsearch:x"}}`, "both encodedTrack and", 400},
		{`{"filters":{"karaoke":null},"endTime":0}`, "disabled in the config: karaoke", 400},
		{`{"voice":{"token":"t","endpoint":"e","sessionId":"s"},"endTime":0}`, "channelId must be", 400},
		{`{"voice":{"token":"t","endpoint":"e","sessionID":"s","channelId":"1"}}`, "must be provided", 400},
		{`{"endTime":0}`, "greater than 0", 400},
		{`{"paused":null}`, "paused", 400},
		{`{"volume":1.5}`, "volume", 400},
		{`{"filters":null}`, "filters", 400},
		{`{"filters":{"equalizer":null}}`, "equalizer", 400},
		{`{"track":{"userData":"id"}}`, "userData", 400},
		{`{"track":{"identifier":"ytsearch:song"}}`, "playlist or search", 400},
		{`{"filters":{"equalizer":[{"band":15}]}}`, "band", 500},
		{`{"track":{"encoded":"AAAA"}}`, "decode", 500},
	} {
		probe.Equal(t, c.body, f.patch(c.body).Status, c.status)
		f.Violated(c.complaint)
		f.hears("Song")
	}
}

func TestRefusalsThatAreNoViolation(t *testing.T) {
	f := setUp(t)
	probe.Equal(t, "missing player", f.session.Call("GET ~/players/1", nil).Get("message"), "Player not found")
	probe.Equal(t, "missing session", f.session.Call("GET /v4/sessions/gone/players", nil).Get("message"), "Session not found")
	probe.Equal(t, "deleting nothing", f.session.Call("DELETE ~/players/1", nil).Status, 204)
	f.Nodes[0].FailRequests("PATCH", 503, 1)
	probe.Equal(t, "injected", f.patch("{}").Status, 503)
	probe.Equal(t, "afterwards", f.patch("{}").Status, 200)
}

func TestPassword(t *testing.T) {
	f := setUp(t)
	for password, status := range map[string]int{"": 401, "wrong": 403} {
		response, err := probe.Do(t.Context(), "GET", f.Nodes[0].URL+"/version", http.Header{"Authorization": {password}}, nil)
		f.Must(err)
		probe.Equal(t, "status", response.Status, status)
		f.Violated("password")
	}
}

func TestNoReplaceDropsEvenAStop(t *testing.T) {
	f := setUp(t)
	f.play()
	f.session.Call("PATCH ~/players/"+f.id+"?noReplace=true", `{"track":{"encoded":null},"volume":5000,"paused":true}`)
	probe.Equal(t, "volume", f.hears("Song").Volume, 1000)
}

func TestPlayRequestUnpauses(t *testing.T) {
	f := setUp(t)
	f.play()
	f.patch(`{"paused":true}`)
	f.hears("")
	f.patch(probe.Play(f.Catalogue.Song("Next", time.Hour), 2))
	f.expect("TrackEnd replaced 1", "TrackStart 2")
	f.hears("Next")
	probe.Equal(t, "gaps in the replaced play", f.Heard(f.id)[0].Gaps, 0)
}

func TestEncodedCarriesThePosition(t *testing.T) {
	f := setUp(t)
	f.play()
	f.Finish(f.id)
	ended := f.session.Await("type", "TrackEndEvent").Get("track.encoded")
	f.patch(object{"track": object{"encoded": ended}})
	f.expect("TrackStart", "TrackEnd finished")
	f.patch(object{"track": object{"encoded": ended}, "position": 0})
	f.hears("Song")
}

func TestFiltersReplaceAndTakeDefaults(t *testing.T) {
	f := setUp(t)
	f.play()
	f.patch(`{"position":0,"filters":{"equalizer":[{"band":3}],"channelMix":{"leftToRight":0.5}}}`)
	filters := f.hears("Song").Filters
	probe.Equal(t, "omitted gain", filters.Equalizer[3], 1)
	probe.Equal(t, "omitted leftToLeft", filters.Effects["channelMix"]["leftToLeft"], 1)
	f.patch(`{"position":0,"filters":{"rotation":{"rotationHz":0.2}}}`)
	probe.Equal(t, "filters", f.hears("Song").Filters.Names(), []string{"rotation"})
}

func TestEventOrder(t *testing.T) {
	f := setUp(t)
	written := make(chan time.Time, 1)
	f.SetHooks(nodesim.Hooks{TrackEnd: func(_ string, _ nodesim.EndReason, at time.Time) { written <- at }})
	for _, order := range []nodesim.Order{nodesim.EventsFirst, nodesim.ResponseFirst} {
		f.Nodes[0].SetOrder(order)
		f.play()
		sent := time.Now()
		f.patch(`{"track":{"encoded":null}}`)
		answered := time.Now()
		f.expect("TrackEnd stopped 1")
		// Only lower bounds hold on a busy machine: the one that goes second is held back.
		held := map[nodesim.Order]time.Time{nodesim.EventsFirst: answered, nodesim.ResponseFirst: <-written}[order]
		if held.Sub(sent) < 20*time.Millisecond {
			t.Errorf("order %d held nothing back", order)
		}
	}
}

func TestDeletePlayer(t *testing.T) {
	f := setUp(t)
	f.play()
	f.session.Call("DELETE ~/players/"+f.id, nil)
	f.expect("TrackEnd stopped 1", "WebSocketClosed 1000")
	probe.Equal(t, "players", len(f.Players(f.id)), 0)
}

func TestReplayAndLostUserData(t *testing.T) {
	f := setUp(t)
	f.play()
	f.patch(probe.Play(f.song, 2))
	f.Replay(f.Plays(f.id)[0], nodesim.EndEvent(nodesim.Finished))
	f.Nodes[0].DropUserData()
	f.Emit(f.id, nodesim.ExceptionEvent(""))
	f.expect("TrackEnd replaced 1", "TrackStart 2", "TrackEnd finished 1", "TrackException")
	if data := string(f.hears("Song").UserData); !strings.Contains(data, "2") {
		t.Errorf("audible user data = %s, want play 2", data)
	}
}
