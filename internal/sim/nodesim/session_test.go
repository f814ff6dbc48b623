package nodesim_test

import (
	"context"
	"errors"
	"net/http"
	"testing"
	"time"

	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

func TestClosingDestroysPlayersByDefault(t *testing.T) {
	f := setUp(t)
	f.play()
	f.session.Close(1000)
	f.hears("")
	probe.Equal(t, "resumed", f.Connect(f.Nodes[0], f.session.ID).Resumed, false)
}

func TestParkedSessionPlaysOnAndKeepsEvents(t *testing.T) {
	f := setUp(t)
	f.session.Call("PATCH ~", `{"resuming":true,"timeout":60}`)
	f.play()
	f.session.Close(1000)
	f.hears("Song")
	probe.Equal(t, "REST while parked", f.patch("{}").Status, 404)
	f.Finish(f.id)

	f.session = f.Connect(f.Nodes[0], f.session.ID)
	probe.Equal(t, "resumed", f.session.Resumed, true)
	probe.Equal(t, "backlog", f.session.Next().Get("reason"), "finished")
	probe.Equal(t, "then", f.session.Next().Get("op"), "playerUpdate")
}

func TestParkedSessionTimesOut(t *testing.T) {
	f := setUp(t)
	f.session.Call("PATCH ~", `{"resuming":true,"timeout":0}`)
	f.play()
	f.Nodes[0].DropSockets()
	f.Must(f.WaitSilent(f.Context(), f.id))
	probe.Equal(t, "end", f.Heard(f.id)[0].End, nodesim.Destroyed)
}

func TestHalfOpenSocketLeavesAnOrphan(t *testing.T) {
	f := setUp(t)
	f.session.Call("PATCH ~", `{"resuming":true}`)
	f.play()
	f.Nodes[0].HalfOpenSockets()
	f.session.CloseCode()
	probe.Equal(t, "resumed", f.Connect(f.Nodes[0], f.session.ID).Resumed, false)
	f.hears("Song")
	f.session.Call("DELETE ~/players/"+f.id, nil)
	f.hears("")
}

func TestKillAndRestart(t *testing.T) {
	f := setUp(t)
	f.session.Call("PATCH ~", `{"resuming":true}`)
	f.play()
	node := f.Nodes[0]
	node.Kill()
	probe.Equal(t, "end", f.Heard(f.id)[0].End, nodesim.Killed)
	if _, err := probe.Do(t.Context(), "GET", node.URL+"/version", nil, nil); err == nil {
		t.Error("a dead node answered")
	}
	node.Restart()
	session := f.Connect(node, f.session.ID)
	probe.Equal(t, "resumed", session.Resumed, false)
	node.Shutdown()
	probe.Equal(t, "close code", session.CloseCode(), 1001)
}

func TestHangAnswersNothing(t *testing.T) {
	f := setUp(t)
	f.play()
	node := f.Nodes[0]
	node.Hang()
	f.hears("")
	f.expectNoAnswer("GET", "/version", nil)
	node.Unhang()
	f.hears("Song")
	probe.Equal(t, "version", f.session.Call("GET /v4/info", nil).Get("version.semver"), "4.2.2")
}

func (f *fixture) expectNoAnswer(method, path string, body any) {
	f.t.Helper()
	ctx, cancel := context.WithTimeout(f.t.Context(), 100*time.Millisecond)
	defer cancel()
	node := f.Nodes[0]
	_, err := probe.Do(ctx, method, node.URL+path, http.Header{"Authorization": {node.Password}}, body)
	if !errors.Is(err, context.DeadlineExceeded) {
		f.t.Errorf("%s %s ended with %v, want no answer", method, path, err)
	}
}

func TestStats(t *testing.T) {
	f := setUp(t)
	f.play()
	f.Nodes[0].SetLoad(nodesim.Load{Players: 10, Deficit: 100})
	probe.Equal(t, "players", f.session.Await("frameStats.sent", "2900").Get("playingPlayers"), "11")
}

func TestRoutePlanner(t *testing.T) {
	f := setUp(t, nodesim.Options{}, nodesim.Options{RoutePlanner: true, FailingAddresses: []string{"2001:db8::5"}})
	probe.Equal(t, "status when off", f.session.Call("GET /v4/routeplanner/status", nil).Status, 204)
	probe.Equal(t, "free when off", f.session.Call("POST /v4/routeplanner/free/all", nil).Status, 500)
	f.Violated("disabled route planner")

	planned := f.Connect(f.Nodes[1], "")
	probe.Equal(t, "failing", planned.Call("GET /v4/routeplanner/status", nil).Get("details.failingAddresses.#"), "1")
	planned.Call("POST /v4/routeplanner/free/address", `{"address":"2001:db8::5"}`)
	probe.Equal(t, "still failing", len(f.Nodes[1].FailingAddresses()), 0)
}
