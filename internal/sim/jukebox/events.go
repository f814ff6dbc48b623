package jukebox

import (
	"encoding/json"
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

// serveSocket passes on the node's events. It reads them, because Segue's
// plugin starts tracks that no request has asked for.
func (j *Jukebox) serveSocket(w http.ResponseWriter, r *http.Request) {
	header := http.Header{}
	for _, name := range []string{"Authorization", "User-Id", "Client-Name", "Session-Id"} {
		if value := r.Header.Get(name); value != "" {
			header.Set(name, value)
		}
	}
	var dialer websocket.Dialer
	node, answer, err := dialer.DialContext(r.Context(), "ws"+strings.TrimPrefix(j.node.URL, "http")+r.URL.Path, header)
	if err != nil {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	defer answer.Body.Close()
	defer node.Close()
	bot, err := new(websocket.Upgrader).Upgrade(w, r, nil)
	if err != nil {
		return
	}
	defer bot.Close()
	go func() {
		defer node.Close()
		for { // a bot sends only pings, which reading answers
			if _, _, err := bot.NextReader(); err != nil {
				return
			}
		}
	}()
	for {
		kind, message, err := node.ReadMessage()
		if err != nil {
			return
		}
		j.noteEvent(message)
		if bot.WriteMessage(kind, message) != nil {
			return
		}
	}
}

// noteEvent notes a track that the plugin has started by itself.
func (j *Jukebox) noteEvent(message []byte) {
	var e event
	if json.Unmarshal(message, &e) != nil || e.Type != "TrackStartEvent" || len(e.Track.UserData.Follows) == 0 {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	m := j.monitor(e.Guild)
	m.expect(change{
		at: time.Now(), started: j.named(e.Track.track), position: new(time.Duration(e.Track.UserData.Origin) * time.Millisecond),
		volume: m.latest.volume, filters: m.latest.filters,
	})
}
