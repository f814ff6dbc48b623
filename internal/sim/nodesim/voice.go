package nodesim

import (
	"slices"

	"github.com/gorilla/websocket"

	"segue/internal/sim/internal/hub"
)

// retriedCloses are the codes after which a node connects again without a word.
var retriedCloses = []int{1001, 1006, 4000, 4001, 4002, 4003, 4005, 4009, 4012, 4015, 4016, 4020}

// connection is a player's link to a voice server.
type connection struct {
	player      *player
	credentials hub.Credentials
	open        bool
	// pumping is set once the server has accepted the connection. A remote
	// close does not clear it, which is why the track then runs on unheard.
	pumping bool
}

// Closed implements hub.Peer.
func (c *connection) Closed(code int) {
	switch {
	case !slices.Contains(retriedCloses, code):
		c.report(code)
	case c.player.node.faults.lostRetries > 0:
		c.player.node.faults.lostRetries--
		c.open = false
		c.player.refresh()
	case c.player.node.hub.Voice.Connect(c.player.guild, c.credentials, c):
		c.player.refresh()
	default:
		c.report(hub.CloseSessionInvalid)
	}
}

// report ends the connection for good, and tells the client.
func (c *connection) report(code int) {
	c.open = false
	c.player.refresh()
	c.player.sendEvent("WebSocketClosedEvent", hub.Object{"code": code, "reason": hub.CloseReason(code), "byRemote": true})
	c.player.sendUpdate()
}

// Changed implements hub.Peer.
func (c *connection) Changed() { c.player.refresh() }

func (p *player) holds(credentials hub.Credentials) bool {
	return p.connected() && p.voice.credentials == credentials
}

// connect rebuilds the voice connection. The handshake succeeds before the
// credentials are checked, so the caller gets a close code, or zero, to deliver
// once it has built its response.
func (p *player) connect(credentials hub.Credentials) (rejection int) {
	p.disconnect()
	c := &connection{player: p, credentials: credentials, open: true}
	p.voice = c
	rejection = p.node.fleet.rejections[p.guild]
	delete(p.node.fleet.rejections, p.guild)
	switch {
	case rejection != 0:
		return rejection
	case p.node.faults.voiceClose != 0:
		return p.node.faults.voiceClose
	case p.node.version.lacksDAVE():
		return hub.CloseNeedsDAVE
	case !p.node.hub.Voice.Connect(p.guild, credentials, c):
		return p.node.hub.Voice.Rejection(p.guild, credentials)
	}
	c.pumping = true
	p.sendUpdate()
	return 0
}

func (p *player) disconnect() {
	wasOpen := p.connected()
	if wasOpen {
		p.node.hub.Voice.Disconnect(p.guild, p.voice)
	}
	p.voice = nil
	if wasOpen {
		p.sendEvent("WebSocketClosedEvent", hub.Object{"code": websocket.CloseNormalClosure, "reason": "", "byRemote": false})
		p.sendUpdate()
	}
}

func (p *player) pumping() bool { return p.voice != nil && p.voice.pumping }

func (p *player) carried() bool {
	return p.connected() && p.node.hub.Voice.Carries(p.guild, p.voice)
}
