package nodesim

import (
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/sim/internal/hub"
)

// Order says how the events that a PATCH causes relate to its response.
type Order int

// The orders. Racing is the default, and adds no delay.
const (
	Racing Order = iota
	EventsFirst
	ResponseFirst
)

type faults struct {
	dead          bool
	thawed        chan struct{} // non-nil while the node hangs
	order         Order
	dropUserData  bool
	voiceHangs    int
	voiceFailures int
	voiceClose    int
	lostRetries   int
	voiceDelay    time.Duration
	requests      hub.Failures
	// cutNext, if set, is what happens to the next socket that opens.
	cutNext func(*session)
}

func (f *faults) hung() bool { return f.thawed != nil }

// SetOrder forces events ahead of or behind the response to a PATCH.
func (n *Node) SetOrder(order Order) { n.hub.Update(func() { n.faults.order = order }) }

// DropUserData makes the node send an empty userData from now on.
func (n *Node) DropUserData() { n.hub.Update(func() { n.faults.dropUserData = true }) }

// HangVoice leaves the next count voice handshakes unanswered. Each such player
// hangs on every later voice PATCH too, until it is deleted.
func (n *Node) HangVoice(count int) { n.hub.Update(func() { n.faults.voiceHangs = count }) }

// FailVoice answers the next count voice handshakes with a 500.
func (n *Node) FailVoice(count int) { n.hub.Update(func() { n.faults.voiceFailures = count }) }

// RejectVoice has each new voice connection closed with the code; zero ends that.
func (n *Node) RejectVoice(code int) { n.hub.Update(func() { n.faults.voiceClose = code }) }

// RejectNextVoice has a guild's next voice connection, on any node, closed with the code.
func (f *Fleet) RejectNextVoice(guild string, code int) {
	f.hub.Update(func() { f.rejections[guild] = code })
}

// LoseVoiceRetries makes the next count retries of a closed voice connection come
// to nothing, as a busy node's can: it stays closed, and no event says so.
func (n *Node) LoseVoiceRetries(count int) { n.hub.Update(func() { n.faults.lostRetries = count }) }

// SetVoiceDelay sets how long a PATCH with a voice state takes.
func (n *Node) SetVoiceDelay(delay time.Duration) {
	n.hub.Update(func() { n.faults.voiceDelay = delay })
}

// FailRequests answers the next count requests whose route contains match, such
// as "PATCH" or "loadtracks", with the status.
func (n *Node) FailRequests(match string, status, count int) {
	n.hub.Update(func() { n.faults.requests.Add(match, status, count) })
}

// SendRaw sends any text to every session.
func (n *Node) SendRaw(frame string) {
	n.hub.Update(func() {
		for _, s := range n.sessions {
			s.send(hub.Frame{Data: []byte(frame)})
		}
	})
}

func (n *Node) eachOpenSession(change func(*session)) {
	for _, s := range n.sessions {
		if !s.parked() {
			change(s)
		}
	}
}

// DropSockets cuts every socket, and the node notices: sessions are parked or
// destroyed. It also ends the state that HalfOpenSockets leaves.
func (n *Node) DropSockets() { n.hub.Update(func() { n.eachOpenSession((*session).drop) }) }

// HalfOpenSockets cuts every socket without the node noticing. The sessions
// play on and answer REST, their events are lost, and they cannot be resumed.
func (n *Node) HalfOpenSockets() {
	n.hub.Update(func() { n.eachOpenSession((*session).dropUnnoticed) })
}

// DropOneSocket is [Node.DropSockets] for a socket that is open or, if none is, for the next to open.
func (n *Node) DropOneSocket() { n.cutOne((*session).drop) }

// HalfOpenOneSocket is [Node.HalfOpenSockets] in the manner of [Node.DropOneSocket].
func (n *Node) HalfOpenOneSocket() { n.cutOne((*session).dropUnnoticed) }

func (n *Node) cutOne(cut func(*session)) {
	n.hub.Update(func() {
		for _, s := range n.sessions {
			if !s.parked() && !s.halfOpen {
				cut(s)
				return
			}
		}
		n.faults.cutNext = cut
	})
}

func (s *session) drop() {
	s.socket.Drop()
	s.detach()
}

func (s *session) dropUnnoticed() {
	s.halfOpen = true
	s.socket.Drop()
}

// ExpireSessions ends every parked session as if its timeout had passed.
func (n *Node) ExpireSessions() {
	n.hub.Update(func() {
		for _, s := range n.sessions {
			if s.parked() {
				s.destroy(Destroyed)
			}
		}
	})
}

// Kill ends the node at a stroke. It resets connections until Restart.
func (n *Node) Kill() { n.halt((*hub.Socket).Drop) }

// Shutdown is Kill with a graceful close of the sockets.
func (n *Node) Shutdown() {
	n.halt(func(socket *hub.Socket) {
		socket.Thaw()
		socket.Close(websocket.CloseGoingAway, "")
	})
}

func (n *Node) halt(closeSocket func(*hub.Socket)) {
	n.server.Down()
	n.hub.Update(func() {
		n.faults.dead = true
		n.eachOpenSession(func(s *session) { closeSocket(s.socket) })
		for _, s := range n.sessions {
			s.destroy(Killed)
		}
		n.thaw()
	})
}

// Restart brings the node back at the same address with no sessions, killing
// it first if it is alive.
func (n *Node) Restart() {
	n.Kill()
	n.hub.Update(func() { n.faults.dead, n.started = false, time.Now() })
	n.server.Up()
}

// Hang freezes the node with its connections open: no audio, events, pongs or
// responses. Requests that arrive meanwhile are carried out after Unhang, even
// if their client has given up.
func (n *Node) Hang() {
	n.hub.Update(func() {
		if n.faults.hung() {
			return
		}
		n.faults.thawed = make(chan struct{})
		n.eachOpenSession(func(s *session) { s.socket.Freeze() })
		n.refreshPlayers()
	})
}

// Unhang lets the node carry on where it froze.
func (n *Node) Unhang() { n.hub.Update(n.thaw) }

func (n *Node) thaw() {
	if !n.faults.hung() {
		return
	}
	close(n.faults.thawed)
	n.faults.thawed = nil
	n.eachOpenSession(func(s *session) { s.socket.Thaw() })
	n.refreshPlayers()
}

func (n *Node) refreshPlayers() {
	for _, s := range n.sessions {
		for _, p := range s.players {
			p.refresh()
		}
	}
}

func (n *Node) awaitThaw() {
	if thawed := hub.Read(n.hub, func() chan struct{} { return n.faults.thawed }); thawed != nil {
		select {
		case <-thawed:
		case <-n.hub.Done():
		}
	}
}
