package simulation_test

import (
	"slices"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/node"
	"segue/queue"
)

// nodeModel is a Lavalink server.
type nodeModel struct {
	w    *world
	name string
	// gapless says that it has Segue's plugin.
	gapless    bool
	sessions   []*nodeSession
	dead, hung int
	// held is what has arrived, or was to be sent, while it hangs.
	held []func()
	// clients are all that have ever dialled it.
	clients []*nodeClient
}

// nodeSession has at most the one guild's player.
type nodeSession struct {
	node   *nodeModel
	id     string
	player *playerModel
	// socket is nil while the session is parked, and then events wait in backlog.
	socket  *nodeSocket
	backlog []engine.Event
}

// nodeSocket is a connection of which either end may have gone without the other's knowing.
type nodeSocket struct {
	client  *nodeClient
	session *nodeSession
	// broken says that nothing gets through any more.
	broken bool
}

func (w *world) addNode(name string, reportInterval time.Duration) {
	n := &nodeModel{w: w, name: name, gapless: w.plugins.IntN(2) == 0}
	w.nodes = append(w.nodes, n)
	var report func()
	report = func() {
		for _, session := range n.sessions {
			if n.hung == 0 {
				session.reportProgress()
			}
		}
		w.after(reportInterval, report)
	}
	w.after(w.between(0, reportInterval), report)
}

// serve runs something now, or when the node no longer hangs.
func (n *nodeModel) serve(work func()) {
	if n.hung > 0 {
		n.held = append(n.held, work)
	} else {
		work()
	}
}

func (n *nodeModel) session(id string) *nodeSession {
	if i := slices.IndexFunc(n.sessions, func(s *nodeSession) bool { return s.id == id }); i >= 0 {
		return n.sessions[i]
	}
	return nil
}

// open returns a session whose routes answer: a parked one's do not.
func (n *nodeModel) open(id string) *nodeSession {
	if session := n.session(id); session != nil && session.socket != nil {
		return session
	}
	return nil
}

// accept resumes a session if it is parked, and otherwise starts one.
func (n *nodeModel) accept(socket *nodeSocket, id string) (resumed bool) {
	session := n.session(id)
	resumed = session != nil && session.socket == nil
	if !resumed {
		session = &nodeSession{node: n, id: n.w.name("session")}
		n.sessions = append(n.sessions, session)
	}
	session.socket, socket.session = socket, session
	backlog := session.backlog
	session.backlog = nil
	for _, event := range backlog {
		session.emit(event)
	}
	return resumed
}

func (s *nodeSession) emit(event engine.Event) {
	s.node.serve(func() {
		if s.socket == nil {
			s.backlog = append(s.backlog, event)
			return
		}
		s.socket.client.deliver(s.socket, event)
		if s.node.w.repeated() {
			s.socket.client.deliver(s.socket, event)
		}
	})
}

func (s *nodeSession) reportProgress() {
	if p := s.player; p != nil && p.track != nil && s.socket != nil {
		p.advance()
		s.emit(node.Progress{Node: s.node.name, Position: queue.Millis(p.reported), Connected: p.connected})
	}
}

func (s *nodeSession) ensurePlayer() *playerModel {
	if s.player == nil {
		s.player = &playerModel{session: s, speed: 1}
	}
	return s.player
}

// park is the node's noticing that a socket has closed.
func (n *nodeModel) park(socket *nodeSocket) {
	n.serve(func() {
		if session := socket.session; session != nil && session.socket == socket {
			session.socket = nil
			n.w.oracle.parked(session)
		}
	})
}

func (n *nodeModel) refreshPlayers() {
	for _, session := range n.sessions {
		if session.player != nil {
			session.player.change(func() {})
		}
	}
}

func (n *nodeModel) hang() {
	n.hung++
	n.refreshPlayers()
	for _, client := range n.clients {
		client.watchSilence()
	}
}

func (n *nodeModel) unhang() {
	n.hung--
	if n.hung > 0 {
		return
	}
	n.refreshPlayers()
	held := n.held
	n.held = nil
	for _, work := range held {
		work()
	}
}

func (n *nodeModel) kill() {
	n.dead++
	n.breakSockets()
	for _, session := range n.sessions {
		session.socket = nil
		if session.player != nil {
			session.player.destroy()
		}
	}
	n.sessions, n.held = nil, nil
}

// breakSockets cuts every socket, and lets only the clients know.
func (n *nodeModel) breakSockets() {
	for _, client := range n.clients {
		client.reset()
	}
}

func (n *nodeModel) dropSockets() {
	n.breakSockets()
	for _, session := range n.sessions {
		if session.socket != nil {
			n.park(session.socket)
		}
	}
}
