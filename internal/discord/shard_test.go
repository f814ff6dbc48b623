package discord

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

// slowGateway acknowledges some heartbeats before it sends an event, if any, and then falls silent.
func slowGateway(t *testing.T, heartbeats int, event string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		socket, err := new(websocket.Upgrader).Upgrade(w, r, nil)
		if err != nil {
			return
		}
		defer socket.Close()
		_ = socket.WriteJSON(map[string]any{"op": opHello, "d": map[string]int{"heartbeat_interval": 1000}})
		var frame inbound
		for acked := 0; socket.ReadJSON(&frame) == nil; {
			if frame.Op != opHeartbeat || acked == heartbeats {
				continue
			}
			_ = socket.WriteJSON(map[string]any{"op": opHeartbeatACK})
			acked++
			if acked == heartbeats && event != "" {
				_ = socket.WriteJSON(map[string]any{"op": opDispatch, "s": 1, "t": event, "d": map[string]any{}})
			}
		}
	}))
	t.Cleanup(server.Close)
	return strings.Replace(server.URL, "http", "ws", 1)
}

func TestASlowSessionIsAwaitedAndADeadSocketIsFound(t *testing.T) {
	for event, resuming := range map[string]string{"READY": "", "RESUMED": "earlier", "": ""} {
		t.Run(event, func(t *testing.T) {
			t.Parallel()
			s := NewGateway(GatewayOptions{
				URL: slowGateway(t, 4, event), Shards: []int{0}, Cache: NewCache("9", 1), Log: slog.New(slog.DiscardHandler),
				Admit: func(context.Context, int) (func(), error) { return func() {}, nil },
			}).shards[0]
			s.helloTimeout, s.session.ID, s.handle = 2*time.Second, resuming, func(Event) {}
			established, err := s.connect(t.Context(), 0)
			if established != (event != "") || !errors.Is(err, errMissedACK) {
				t.Errorf("established is %v, and it ended with %v", established, err)
			}
		})
	}
}
