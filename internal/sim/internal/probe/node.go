package probe

import (
	"net/http"
	"strings"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
)

// Session is a connection to a node.
type Session struct {
	*Socket
	ID      string
	Resumed bool

	node *nodesim.Node
}

// Connect opens a session, or asks to resume the one with that id.
func (p *Probe) Connect(node *nodesim.Node, id string) *Session {
	p.t.Helper()
	header := http.Header{"Authorization": {node.Password}, "User-Id": {discordsim.BotID}, "Client-Name": {"probe"}, "Session-Id": {id}}
	socket := p.Dial(strings.Replace(node.URL, "http", "ws", 1)+"/v4/websocket", header)
	ready := socket.Await("op", "ready")
	return &Session{socket, ready.Get("sessionId"), ready.Get("resumed") == "true", node}
}

// Call calls one of the node's routes, in which ~ stands for the session's path.
func (s *Session) Call(route string, body any) Response {
	s.probe.t.Helper()
	return s.probe.call(s.node.URL, strings.Replace(route, " ~", " /v4/sessions/"+s.ID, 1), s.node.Password, body)
}

// Patch updates a guild's player.
func (s *Session) Patch(guild string, body any) Response {
	s.probe.t.Helper()
	return s.Call("PATCH ~/players/"+guild, body)
}

// Play is the body of a PATCH that starts a track with a play id.
func Play(track nodesim.Track, id int) Object {
	return Object{"track": Object{"encoded": track.Encoded(), "userData": Object{"play": id}}}
}

// Events returns the next events, each as its type followed by its reason or
// code and its play id, where it has them.
func (s *Session) Events(count int) (events []string) {
	s.probe.t.Helper()
	for range count {
		event := s.Await("op", "event")
		words := []string{strings.TrimSuffix(event.Get("type"), "Event")}
		details := []string{"reason", "track.userData.play"}
		if words[0] == "WebSocketClosed" {
			details = []string{"code"}
		}
		for _, path := range details {
			if value := event.Get(path); value != "<nil>" {
				words = append(words, value)
			}
		}
		events = append(events, strings.Join(words, " "))
	}
	return events
}
