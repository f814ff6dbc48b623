package simulation_test

import (
	"errors"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/node"
	"segue/internal/engine/rescue"
)

// These are the limits of package lavalink, whose part nodeClient plays.
const (
	pingInterval   = 2 * time.Second
	silenceLimit   = 7 * time.Second
	dialTimeout    = 3 * time.Second
	requestTimeout = 5 * time.Second
	voiceTimeout   = 10 * time.Second
)

var errNoAnswer = errors.New("no answer")

// nodeClient is a term's connection to one node.
type nodeClient struct {
	term   *term
	node   *nodeModel
	status node.Status
	// sessionID is the session to resume.
	sessionID   string
	socket      *nodeSocket
	connections int
	failures    int
	// silentSince is when the node stopped answering pings, or zero.
	silentSince time.Duration
	up, down    wire
	// cancel ends the request that is out, when the socket closes.
	cancel func()
}

func (c *nodeClient) cut() bool { return c.term.process.cutFromNodes > 0 }

func (c *nodeClient) tried() bool { return c.connections > 0 || c.status.Down }

// request has the node do some work, which says whether it knew the session. The term hears how it went.
func (c *nodeClient) request(timeout time.Duration, work func() bool, then func(node.Outcome)) (finish func(node.Outcome)) {
	w, finished := c.term.w, false
	finish = func(outcome node.Outcome) {
		if !finished {
			finished = true
			then(outcome)
		}
	}
	answer := func(outcome node.Outcome) {
		if !c.cut() && !w.lost() {
			w.send(&c.down, func() { c.term.run(func() { finish(outcome) }) })
		}
	}
	c.term.after(timeout, func() { finish(node.TimedOut) })
	w.send(&c.up, func() {
		switch {
		case c.cut() || w.lost():
		case c.node.dead > 0:
			answer(node.Failed)
		default:
			c.node.serve(func() {
				if work() {
					answer(node.Done)
				} else {
					answer(node.Failed)
				}
			})
		}
	})
	return finish
}

// call is a request of the engine's.
func (c *nodeClient) call(call node.Call, timeout time.Duration, work func(*nodeSession, *node.Result)) {
	result, session := node.Result{ID: call.ID, Outcome: node.Disconnected}, c.sessionID
	if call.Connection != c.status.Connection {
		c.term.after(0, func() { c.term.turn(result) })
		return
	}
	finish := c.request(timeout, func() bool {
		open := c.node.open(session)
		if open != nil {
			work(open, &result)
		}
		return open != nil
	}, func(outcome node.Outcome) {
		if outcome != node.Done {
			result = node.Result{ID: call.ID, Failure: rescue.Failure{Err: errNoAnswer}}
		}
		result.Outcome = outcome
		if result.Player != nil {
			c.term.w.oracle.saw(c.term, c.node.session(session), result.Player)
		}
		c.term.turn(result)
	})
	c.cancel = func() { finish(node.Disconnected) }
}

func (c *nodeClient) destroy(session string, tries int) {
	c.request(requestTimeout, func() bool {
		open := c.node.open(session)
		if open != nil && open.player != nil {
			open.player.destroy()
		}
		return open != nil
	}, func(outcome node.Outcome) {
		if outcome == node.Done || tries == 1 || outcome == node.Failed && session != c.sessionID {
			c.term.turn(node.Destroyed{Node: c.node.name})
		} else {
			c.term.after(500*time.Millisecond, func() { c.destroy(session, tries-1) })
		}
	})
}

func (c *nodeClient) revisit(revisit node.Revisit) {
	revisited := node.Revisited{Revisit: revisit}
	c.request(requestTimeout, func() bool {
		open := c.node.open(revisit.Session)
		if open == nil || open.player == nil {
			return false
		}
		revisited.Player = open.player.describe()
		return true
	}, func(outcome node.Outcome) {
		if outcome == node.Done {
			c.term.turn(revisited)
		}
	})
}

func (c *nodeClient) deliver(socket *nodeSocket, event engine.Event) {
	w := c.term.w
	if socket.broken || c.cut() {
		w.oracle.missed(event)
		return
	}
	w.send(&c.down, func() {
		w.oracle.awaits(c.term, event)
		c.term.run(func() {
			if c.socket != socket {
				w.oracle.missed(event)
				return
			}
			if _, isProgress := event.(node.Progress); isProgress && socket.session.player != nil {
				w.oracle.saw(c.term, socket.session, new(socket.session.player.describe()))
			}
			c.term.turn(event)
		})
	})
}

func (c *nodeClient) dial(secondTry bool) {
	t := c.term
	if !t.held() {
		t.after(100*time.Millisecond, func() { c.dial(secondTry) })
		return
	}
	socket, earlier := &nodeSocket{client: c}, c.sessionID
	c.socket = socket
	var resumed, known bool
	var found *node.Player
	c.request(dialTimeout, func() bool {
		resumed = c.node.accept(socket, earlier)
		if socket.broken {
			c.node.park(socket)
		}
		if session := c.node.open(earlier); session != nil {
			known = true
			if session.player != nil {
				found = new(session.player.describe())
			}
		}
		return true
	}, func(outcome node.Outcome) {
		switch {
		case c.socket != socket:
		case outcome != node.Done:
			c.disconnected()
		case earlier != "" && !known && !secondTry:
			c.close()
			c.dial(true)
		default:
			if found != nil {
				t.turn(node.Found{Node: c.node.name, Session: earlier, Player: *found, Orphaned: !resumed, LostAt: c.status.LostAt})
			}
			c.connections++
			c.sessionID, c.failures, c.silentSince = socket.session.id, 0, 0
			c.status.Connection, c.status.Resumed, c.status.Down = c.connections, resumed, false
			c.status.Gapless = c.node.gapless
			c.watchSilence()
			t.report()
			t.turn()
		}
	})
}

// close closes the socket from the client's end.
func (c *nodeClient) close() {
	if socket := c.socket; socket != nil {
		c.socket = nil
		if !socket.broken && !c.cut() {
			c.term.w.send(&c.up, func() { c.node.park(socket) })
		}
		socket.broken = true
	}
}

// reset is the network's telling the client that its socket is gone.
func (c *nodeClient) reset() {
	socket := c.socket
	if socket == nil || socket.broken {
		return
	}
	socket.broken = true
	if c.silentSince == 0 {
		c.silentSince = c.term.w.now
	}
	c.term.w.send(&c.down, func() {
		c.term.run(func() {
			if c.socket == socket {
				c.disconnected()
			}
		})
	})
}

// watchSilence gives up on the socket if the node stays silent for too long.
func (c *nodeClient) watchSilence() {
	w, socket := c.term.w, c.socket
	if c.status.Connection == 0 || c.silentSince != 0 || c.node.hung == 0 && !c.cut() {
		return
	}
	c.silentSince = w.now - w.between(0, pingInterval)
	var check func()
	check = func() {
		switch {
		case c.socket != socket:
		case c.node.hung == 0 && !c.cut():
			c.silentSince = 0
		case w.now-c.silentSince >= silenceLimit:
			c.disconnected()
		default:
			c.term.after(500*time.Millisecond, check)
		}
	}
	c.term.after(500*time.Millisecond, check)
}

func (c *nodeClient) disconnected() {
	t, wasUp := c.term, c.status.Connection != 0
	c.close()
	c.status.Connection = 0
	if wasUp {
		c.status.LostAt = t.process.clock()
		if c.silentSince != 0 {
			c.status.LostAt = c.status.LostAt.Add(c.silentSince - t.w.now)
		}
		if c.cancel != nil {
			c.cancel()
		}
	} else {
		c.status.Down = true
		t.turn()
	}
	t.after(min(100*time.Millisecond<<min(c.failures, 5), 2*time.Second), func() { c.dial(false) })
	c.failures++
}
