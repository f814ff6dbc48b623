package discordsim

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

type faults struct {
	latency       time.Duration
	uploadTime    time.Duration
	identifyClose int
	resumeClose   int
	ignoredJoins  int
	serverFirst   bool
	requests      hub.Failures
	blockedHosts  []string
	bannedUntil   time.Time
	// busyRoute is rate limited until busyUntil.
	busyRoute string
	busyUntil time.Time
	// nextLogin, if set, is what happens to the next connection that logs in, before it is answered.
	nextLogin func(*conn)
}

// refusal returns the injected fault that a request meets, if any.
func (f *faults) refusal(r *request, rt route) *apiError {
	if wait := time.Until(f.bannedUntil); wait > 0 {
		setRetryAfter(r.reply, wait)
		return proxyError(http.StatusTooManyRequests)
	}
	if wait := time.Until(f.busyUntil); wait > 0 && strings.Contains(rt.pattern, f.busyRoute) {
		return rateLimited(r.reply, "shared", wait).excused()
	}
	switch status := f.requests.Take(rt.pattern); {
	case status == 0:
		return nil
	case status == http.StatusTooManyRequests:
		return rateLimited(r.reply, "shared", injectedRetryAfter).excused()
	case status >= http.StatusBadGateway:
		return proxyError(status)
	default:
		return &apiError{status: status, message: fmt.Sprintf("%d: %s", status, http.StatusText(status)), blame: never}
	}
}

func (f *faults) joinOrder() []Step {
	if f.serverFirst {
		return []Step{ServerUpdate, StateUpdate, VoiceClose}
	}
	return []Step{StateUpdate, ServerUpdate, VoiceClose}
}

// SetLatency delays every REST response, every gateway connection and every
// frame that the gateway sends.
func (d *Discord) SetLatency(latency time.Duration) {
	d.hub.Update(func() { d.faults.latency = latency })
}

func (d *Discord) latency() time.Duration {
	return hub.Read(d.hub, func() time.Duration { return d.faults.latency })
}

// AnswerJoinsWith sets which event comes first after op 4: StateUpdate, the
// default, or ServerUpdate.
func (d *Discord) AnswerJoinsWith(first Step) {
	d.hub.Update(func() { d.faults.serverFirst = first == ServerUpdate })
}

// IgnoreJoins leaves the next count joins unanswered. Leaving still works.
func (d *Discord) IgnoreJoins(count int) { d.hub.Update(func() { d.faults.ignoredJoins = count }) }

// RejectIdentifies answers every identify with the close code; zero ends that.
func (d *Discord) RejectIdentifies(code int) { d.hub.Update(func() { d.faults.identifyClose = code }) }

// RejectResumes answers every resume with the close code; zero ends that.
func (d *Discord) RejectResumes(code int) { d.hub.Update(func() { d.faults.resumeClose = code }) }

// SetUploadTime makes every request with a file take that long to arrive.
func (d *Discord) SetUploadTime(duration time.Duration) {
	d.hub.Update(func() { d.faults.uploadTime = duration })
}

// BlockLinksTo has the filter for harmful links refuse messages that link to a host.
func (d *Discord) BlockLinksTo(host string) {
	d.hub.Update(func() { d.faults.blockedHosts = append(d.faults.blockedHosts, host) })
}

// BanAddress answers every request for a while as the proxy in front of Discord
// does after too many invalid ones: 429, with neither JSON nor a bucket's headers.
func (d *Discord) BanAddress(duration time.Duration) {
	d.hub.Update(func() { d.faults.bannedUntil = time.Now().Add(duration) })
}

// ExhaustRoute answers the routes that contain match with 429 for a while, as
// when others have used up a resource's limit.
func (d *Discord) ExhaustRoute(match string, duration time.Duration) {
	d.hub.Update(func() { d.faults.busyRoute, d.faults.busyUntil = match, time.Now().Add(duration) })
}

// FailRequests answers the next count requests whose route contains match, such
// as "POST /channels", with the status. A 429 asks for a wait of 100 ms.
func (d *Discord) FailRequests(match string, status, count int) {
	d.hub.Update(func() { d.faults.requests.Add(match, status, count) })
}

// The gateway faults below hit the given shards, or all if none is given.

// DropSockets cuts connections without a close frame. Their sessions can be resumed.
func (d *Discord) DropSockets(shards ...int) { d.eachConn(shards, (*conn).drop) }

func (c *conn) drop() {
	c.ignored = true
	if c.session != nil {
		c.session.park()
	}
	c.socket.Drop()
}

// CloseSockets closes connections with a code. After 4004, 4007 and 4009 to
// 4014 their sessions are gone.
func (d *Discord) CloseSockets(code int, shards ...int) {
	d.eachConn(shards, func(c *conn) { c.close(code) })
}

// RequestReconnect sends op 7.
func (d *Discord) RequestReconnect(shards ...int) {
	d.eachConn(shards, func(c *conn) { c.sendOp(opReconnect, nil) })
}

// RequestHeartbeat sends op 1.
func (d *Discord) RequestHeartbeat(shards ...int) {
	d.eachConn(shards, func(c *conn) { c.sendOp(opHeartbeat, nil) })
}

// InterruptSessions sends op 9 with d true: the sessions get no events until
// they are resumed.
func (d *Discord) InterruptSessions(shards ...int) {
	d.eachConn(shards, func(c *conn) {
		c.session.park()
		c.invalidate(true)
	})
}

// InvalidateSessions destroys sessions, parked ones too, along with their voice
// connections. Those that are connected get op 9 with d false.
func (d *Discord) InvalidateSessions(shards ...int) {
	d.eachSession(shards, func(s *session) {
		if c := s.conn; c != nil {
			c.invalidate(false)
		}
		s.destroy()
	})
}

// DropOneSocket is [Discord.DropSockets] for a connection that has a session or,
// if none has, for the next to identify or resume, which gets no answer.
func (d *Discord) DropOneSocket() {
	d.hub.Update(func() {
		for _, s := range d.sessions {
			if s.conn != nil {
				s.conn.drop()
				return
			}
		}
		d.faults.nextLogin = (*conn).drop
	})
}

// InvalidateOneSession is [Discord.InvalidateSessions] or, if there is no session, answers the next login with op 9.
func (d *Discord) InvalidateOneSession() {
	if len(d.Sessions()) > 0 {
		d.InvalidateSessions()
		return
	}
	d.hub.Update(func() { d.faults.nextLogin = func(c *conn) { c.invalidate(false) } })
}

// interceptLogin reports whether an injected fault has taken the place of a login's answer.
func (c *conn) interceptLogin() bool {
	fault := c.discord.faults.nextLogin
	if fault != nil {
		c.discord.faults.nextLogin = nil
		fault(c)
	}
	return fault != nil
}

// invalidate sends op 9. What the client sent before it heard is no fault of its own.
func (c *conn) invalidate(resumable bool) {
	c.invalidated = true
	c.sendOp(opInvalidSession, resumable)
}

// WithholdACKs stops acknowledging heartbeats on the present connections.
func (d *Discord) WithholdACKs(shards ...int) {
	d.eachConn(shards, func(c *conn) { c.noACKs = true })
}

// SendRaw sends any text on every connection that has a session.
func (d *Discord) SendRaw(frame string) {
	d.eachConn(nil, func(c *conn) { c.send([]byte(frame)) })
}

func (d *Discord) eachSession(shards []int, hit func(*session)) {
	d.hub.Update(func() {
		for _, s := range d.sessions {
			if len(shards) == 0 || slices.Contains(shards, s.shard) {
				hit(s)
			}
		}
	})
}

func (d *Discord) eachConn(shards []int, hit func(*conn)) {
	d.eachSession(shards, func(s *session) {
		if s.conn != nil {
			hit(s.conn)
		}
	})
}
