package simulation_test

import (
	"slices"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/voice"
	"segue/queue"
)

const dailySessions = 1000

// discordModel is the gateway, and the guild's voice call.
type discordModel struct {
	w        *world
	sessions []*gatewaySession
	// sessionsLeft is the day's budget.
	sessionsLeft int
	ignoresJoins int

	// channel is where the bot is, caller the session that put it there, and issued the only valid credentials.
	channel queue.ChannelID
	caller  *gatewaySession
	issued  voice.Credentials
	// peer is the player that is connected to the voice server.
	peer *playerModel
}

// gatewaySession outlasts its socket, and keeps the events for a resume.
type gatewaySession struct {
	id     string
	events []engine.Event
	// client is nil while no socket is open.
	client *gatewayClient
	dead   bool
}

func newDiscord(w *world) *discordModel { return &discordModel{w: w, sessionsLeft: dailySessions} }

func (d *discordModel) identify(client *gatewayClient) {
	d.w.oracle.identified()
	d.sessionsLeft--
	session := &gatewaySession{id: d.w.name("gateway"), client: client}
	d.sessions = append(d.sessions, session)
	client.accepted(session)
	// The guild may still list the bot in its channel, under the old session.
	d.dispatch(session, voice.GuildArrived{Link: voice.Link{Channel: d.channel, Session: d.issued.Session}})
	client.established()
}

func (d *discordModel) resume(client *gatewayClient, session *gatewaySession, seen int) {
	if session.dead {
		client.invalidated()
		return
	}
	if session.client != nil && session.client != client {
		session.client.dropped()
	}
	session.client = client
	for _, event := range session.events[seen:] {
		client.deliver(event)
	}
	client.established()
}

func (d *discordModel) dispatch(session *gatewaySession, event engine.Event) {
	session.events = append(session.events, event)
	if session.client != nil {
		session.client.deliver(event)
	}
}

func (d *discordModel) announceState() {
	for _, session := range d.sessions {
		if !session.dead {
			d.dispatch(session, voice.StateUpdated{Channel: d.channel, Session: d.issued.Session})
		}
	}
}

func (d *discordModel) announceServer() {
	d.dispatch(d.caller, voice.ServerUpdated{Token: d.issued.Token, Endpoint: d.issued.Endpoint})
}

// updateVoice is op 4.
func (d *discordModel) updateVoice(session *gatewaySession, channel queue.ChannelID) {
	d.w.oracle.sentToGateway()
	switch {
	case session.dead:
	case channel == "":
		d.disconnect()
	case d.ignoresJoins > 0:
	case channel == d.channel && session == d.caller: // which brings no credentials, even if the old ones are dead
		d.announceState()
	default:
		d.caller = session
		d.moveTo(channel)
	}
}

func (d *discordModel) moveTo(channel queue.ChannelID) {
	d.channel = channel
	d.issued = voice.Credentials{Token: d.w.name("token"), Endpoint: "voice", Session: d.caller.id, Channel: channel}
	if d.w.chance(50) {
		d.announceState()
		d.announceServer()
	} else {
		d.announceServer()
		d.announceState()
	}
	d.hangUp(4014)
}

func (d *discordModel) disconnect() {
	if d.channel != "" {
		d.channel, d.caller, d.issued = "", nil, voice.Credentials{}
		d.announceState()
		d.hangUp(4014)
	}
}

func (d *discordModel) hangUp(code int) {
	if peer := d.peer; peer != nil {
		d.peer = nil
		peer.closed(code)
	}
}

// admit connects a player to the voice server, if its credentials are the valid ones.
func (d *discordModel) admit(player *playerModel) bool {
	if player.voice != d.issued || d.issued.Token == "" {
		return false
	}
	if d.peer != player {
		d.hangUp(4006)
	}
	d.peer = player
	return true
}

// voidCredentials closes the voice connection, and tells the gateway nothing.
func (d *discordModel) voidCredentials() {
	d.issued.Token = ""
	d.hangUp(4006)
}

func (d *discordModel) replaceVoiceServer() {
	if d.channel != "" {
		d.issued.Token, d.issued.Endpoint = d.w.name("token"), d.w.name("voice")
		d.announceServer()
		d.hangUp(4022)
	}
}

func (d *discordModel) dropSockets() {
	for _, session := range d.sessions {
		if client := session.client; client != nil {
			session.client = nil
			client.dropped()
		}
	}
}

func (d *discordModel) invalidateSessions() {
	for _, session := range d.sessions {
		session.dead = true
		if client := session.client; client != nil {
			session.client = nil
			client.invalidated()
		}
	}
	d.sessions = nil
	d.disconnect()
}

// listening returns the term to which a command would go, or nil.
func (d *discordModel) listening() *term {
	for _, session := range slices.Backward(d.sessions) {
		if session.client != nil {
			return session.client.term
		}
	}
	return nil
}

// handover is what a process that stops cleanly leaves of its gateway client.
type handover struct {
	session *gatewaySession
	seen    int
	link    voice.Link
}

// gatewayClient is a process's side of the gateway, with its cache.
type gatewayClient struct {
	term *term
	handover
	// socket counts the connections, so that what was on its way over a closed one is lost.
	socket    int
	connected bool
	up, down  wire
	// outbox is the voice request that waits for a connection.
	outbox *voice.Request
}

// receive runs something in the process when it arrives over the present socket.
func (c *gatewayClient) receive(handle func()) {
	socket := c.socket
	c.term.w.send(&c.down, func() {
		c.term.run(func() {
			if c.socket == socket {
				handle()
			}
		})
	})
}

func (c *gatewayClient) accepted(session *gatewaySession) {
	c.receive(func() { c.handover, c.outbox = handover{session: session}, nil })
}

func (c *gatewayClient) established() {
	c.receive(func() {
		c.connected = true
		c.flush()
		c.term.turn()
	})
}

func (c *gatewayClient) deliver(event engine.Event) {
	c.receive(func() {
		c.seen++
		switch event := event.(type) {
		case voice.GuildArrived:
			c.link = event.Link
		case voice.ServerUpdated:
			c.link.Token, c.link.Endpoint = event.Token, event.Endpoint
		case voice.StateUpdated:
			c.link.Channel, c.link.Session = event.Channel, event.Session
			if event.Channel == "" {
				c.link = voice.Link{}
			}
		}
		c.term.turn(event)
	})
}

func (c *gatewayClient) invalidated() {
	c.receive(func() {
		c.session = nil
		c.reconnect()
	})
}

func (c *gatewayClient) dropped() { c.receive(c.reconnect) }

func (c *gatewayClient) reconnect() {
	c.socket++
	c.connected = false
	c.term.turn()
	c.term.after(c.term.w.between(0, time.Second), c.connect)
}

func (c *gatewayClient) connect() {
	w := c.term.w
	if session, seen := c.session, c.seen; session != nil {
		w.send(&c.up, func() {
			if !c.term.closed {
				w.discord.resume(c, session, seen)
			}
		})
		return
	}
	// Discord counts the time between two identifies as it gets them, which no client can control, so this one takes none.
	c.term.admit(func() { w.discord.identify(c) })
}

func (c *gatewayClient) flush() {
	if c.outbox == nil || !c.connected {
		return
	}
	w, request, session := c.term.w, *c.outbox, c.session
	c.outbox = nil
	w.send(&c.up, func() {
		if (session.client == c || c.term.closed) && !w.lost() {
			w.discord.updateVoice(session, request.Channel)
		}
	})
	c.term.after(0, func() { c.term.turn(voice.RequestSent{ID: request.ID}) })
}

func (c *gatewayClient) close() {
	c.socket++
	c.connected = false
	for _, session := range c.term.w.discord.sessions {
		if session.client == c {
			session.client = nil
		}
	}
}
