package e2e_test

import (
	"net/http"
	"slices"
	"sync"
	"testing"
)

func TestAStopCancelsTheAPIsRequestUnderWay(t *testing.T) {
	s := start(t)
	link := s.playlist("Slow", 3)
	defer s.Catalogue.Hold(link)()
	var request sync.WaitGroup
	var got answer
	request.Go(func() { got = s.key.do("POST /queue", object{"query": link, "channel": s.Guild.Voice.ID}) })
	s.Until("the search has begun", func() bool { return slices.Contains(s.Nodes[0].Loads(), link) })
	s.key.ok("POST /player/stop", nil, "state=idle")
	request.Wait()
	equal(t, got.status, http.StatusConflict)
	equal(t, got.at("error"), "That request was cancelled, because I was told to stop or leave while I was still working on it.")
	s.Gone()
}

func TestThePlayerSaysWhyNobodyCanHearIt(t *testing.T) {
	s := start(t)
	s.Queue("A")
	s.Guild.Bot.SetMuted(true)
	s.Until("the music is paused", func() bool {
		return s.key.ok("GET /player", nil).lacking([]string{"state=paused", "pause_reason=alone", "unheard=muted"}) == ""
	})
}
