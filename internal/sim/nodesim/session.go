package nodesim

import (
	"crypto/rand"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/sim/internal/hub"
)

const (
	sessionIDLength      = 16
	defaultResumeTimeout = time.Minute
)

type session struct {
	id   string
	node *Node

	socket    *hub.Socket // nil while parked
	halfOpen  bool        // the socket is gone and the node has not noticed
	holdUntil time.Time   // frames wait for this, to follow an HTTP response
	backlog   []hub.Frame

	resuming bool
	timeout  time.Duration
	expiry   *time.Timer
	stats    *time.Timer

	players map[string]*player
	// The plugins' settings, by guild.
	categories map[string][]string
	liveLyrics map[string]bool
}

func (s *session) parked() bool { return s.socket == nil }

func (s *session) send(frame hub.Frame) {
	switch {
	case s.parked():
		s.backlog = append(s.backlog, frame)
	case !s.halfOpen:
		frame.NotBefore = s.holdUntil
		s.socket.Send(frame)
	}
}

func (s *session) sendJSON(message any) { s.send(hub.Frame{Data: hub.JSON(message)}) }

func (n *Node) serveSocket(w http.ResponseWriter, r *http.Request) {
	n.awaitThaw()
	if r.Header.Get("Authorization") != n.Password {
		n.violate("WebSocket handshake with a wrong password")
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	if user, _ := strconv.ParseInt(r.Header.Get("User-Id"), 10, 64); user == 0 {
		n.violate("WebSocket handshake without a User-Id")
		w.WriteHeader(http.StatusBadRequest)
		return
	}
	if r.Header.Get("Client-Name") == "" {
		n.violate("WebSocket handshake without a Client-Name")
	}
	wanted := r.Header.Get("Session-Id")
	resumable := hub.Read(n.hub, func() bool { return n.resumable(wanted) })
	socket, err := n.hub.Upgrade(w, r, http.Header{"Session-Resumed": {strconv.FormatBool(resumable)}})
	if err != nil {
		return
	}
	defer socket.Drop()

	var s *session
	n.hub.Update(func() {
		if !n.faults.dead {
			s = n.attach(socket, wanted)
		}
	})
	if s == nil {
		return
	}
	code := n.readUntilClosed(socket)
	n.hub.Update(func() {
		if s.socket == socket && !s.halfOpen {
			s.detach()
		}
	})
	socket.CloseNow(code)
}

// readUntilClosed discards messages and answers pings, as far as the node is awake.
func (n *Node) readUntilClosed(socket *hub.Socket) (closeCode int) {
	socket.Conn.SetPingHandler(func(data string) error {
		n.awaitThaw()
		_ = socket.Conn.WriteControl(websocket.PongMessage, []byte(data), time.Now().Add(time.Second))
		return nil
	})
	for {
		if _, _, err := socket.Conn.NextReader(); err != nil {
			n.awaitThaw()
			return hub.CloseCode(err)
		}
	}
}

func (n *Node) resumable(id string) bool { return n.sessions[id] != nil && n.sessions[id].parked() }

func (n *Node) attach(socket *hub.Socket, wanted string) *session {
	resumed := n.resumable(wanted)
	s := n.sessions[wanted]
	if resumed {
		n.counters.Resumes++
		s.expiry.Stop()
	} else {
		n.counters.Sessions++
		id := strings.ToLower(rand.Text()[:sessionIDLength])
		s = &session{id: id, node: n, timeout: defaultResumeTimeout, players: map[string]*player{}}
		n.sessions[id] = s
	}
	s.socket = socket
	s.categories, s.liveLyrics = map[string][]string{}, map[string]bool{}

	// The first stats race the ready message on a real node, so both orders occur.
	statsFirst := !resumed && n.counters.Sessions%2 == 0
	if statsFirst {
		s.reportStats()
	}
	s.sendJSON(hub.Object{"op": "ready", "resumed": resumed, "sessionId": s.id})
	if !resumed && !statsFirst {
		s.reportStats()
	}
	for _, frame := range s.backlog {
		s.send(frame)
	}
	s.backlog = nil
	for _, p := range s.players {
		p.sendUpdate()
	}
	if cut := n.faults.cutNext; cut != nil {
		n.faults.cutNext = nil
		cut(s)
	}
	return s
}

func (s *session) reportStats() {
	s.sendJSON(s.node.statsMessage())
	s.stats = s.node.hub.After(s.node.options.StatsInterval, func() {
		if s.node.sessions[s.id] == s {
			s.reportStats()
		}
	})
}

// detach is the node noticing that the session's socket has closed.
func (s *session) detach() {
	s.socket, s.halfOpen = nil, false
	if !s.resuming {
		s.destroy(Destroyed)
		return
	}
	s.expiry = s.node.hub.After(s.timeout, func() {
		if s.parked() {
			s.destroy(Destroyed)
		}
	})
}

// destroy ends the session and its players without telling the client.
func (s *session) destroy(reason EndReason) {
	s.socket = nil
	s.stats.Stop()
	for _, p := range s.players {
		p.destroy(reason)
	}
	s.backlog = nil
	delete(s.node.sessions, s.id)
}

func updateSession(r *request, s *session) response {
	body := parseObject(r.body)
	resuming, timeout := field[bool](body, "resuming"), field[int64](body, "timeout")
	if err := body.err(); err != nil {
		return refuse(http.StatusBadRequest, err.Error())
	}
	if resuming != nil {
		s.resuming = *resuming
	}
	if timeout != nil {
		s.timeout = fromMilliseconds(*timeout * 1000)
	}
	return ok(hub.Object{"resuming": s.resuming, "timeout": int64(s.timeout.Seconds())})
}
