package simulation_test

import (
	"time"

	"segue/internal/engine"
	"segue/internal/engine/voice"
)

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
			w.discord.requestVoice(c, session, request.Channel)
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
