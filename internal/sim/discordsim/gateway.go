package discordsim

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/sim/internal/hub"
)

const (
	opHeartbeat      = 1
	opIdentify       = 2
	opPresence       = 3
	opVoiceState     = 4
	opResume         = 6
	opReconnect      = 7
	opRequestMembers = 8
	opInvalidSession = 9
	opHello          = 10
	opHeartbeatACK   = 11
	opChannelInfo    = 43
)

const (
	closeUnknownError      = 4000
	closeUnknownOpcode     = 4001
	closeDecodeError       = 4002
	closeNotAuthenticated  = 4003
	closeBadToken          = 4004
	closeAlreadyIdentified = 4005
	closeBadSequence       = 4007
	closeRateLimited       = 4008
	closeTimedOut          = 4009
	closeBadShard          = 4010
	closeShardingRequired  = 4011
	closeBadVersion        = 4012
	closeBadIntents        = 4013
	closeForbiddenIntents  = 4014
)

const (
	maxPayloadSize = 4096
	sendLimit      = 120
	sendWindow     = time.Minute
	// heartbeatGrace keeps a busy machine from passing for a silent client.
	heartbeatGrace = 20 * time.Second
)

// address tells the gateway's two addresses apart.
type address int

const (
	firstAddress address = iota
	resumeAddress
)

// conn is one gateway connection.
type conn struct {
	discord *Discord
	socket  *hub.Socket
	address address
	version int

	session *session // nil before READY or RESUMED, and once it is taken away
	ignored bool     // the server is done with it, and discards what it sends
	// invalidated is set once op 9 has taken its session away.
	invalidated bool
	noACKs      bool
	sent        []time.Time
}

func (d *Discord) gateway(at address) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		d.hub.Sleep(d.latency())
		socket, err := d.hub.Upgrade(w, r, nil)
		if err != nil {
			return
		}
		defer socket.Drop()
		c := &conn{discord: d, socket: socket, address: at}
		d.hub.Update(func() { c.greet(r) })
		err = c.read()
		code := 0
		d.hub.Update(func() { code = c.closed(err) })
		socket.CloseNow(code)
	}
}

func (c *conn) greet(r *http.Request) {
	query := r.URL.Query()
	c.version = map[string]int{"9": 9, "10": 10}[query.Get("v")]
	switch {
	case c.version == 0:
		c.refuse(closeBadVersion, "gateway version %q", query.Get("v"))
	case query.Get("encoding") != "json" || query.Has("compress"):
		c.refuse(closeDecodeError, "only plain JSON is simulated, not %q", r.URL.RawQuery)
	default:
		c.sendOp(opHello, hub.Object{"heartbeat_interval": c.discord.options.HeartbeatInterval.Milliseconds()})
	}
}

func (c *conn) read() error {
	c.extendDeadline()
	for {
		_, data, err := c.socket.Conn.ReadMessage()
		if err != nil {
			return fmt.Errorf("read: %w", err)
		}
		c.discord.hub.Update(func() {
			if !c.ignored {
				c.receive(data)
			}
		})
	}
}

func (c *conn) extendDeadline() {
	_ = c.socket.Conn.SetReadDeadline(time.Now().Add(c.discord.options.HeartbeatInterval + heartbeatGrace))
}

// closed settles what the end of the connection means for its session, and
// returns the close code to send, if any.
func (c *conn) closed(cause error) (code int) {
	code = hub.CloseCode(cause)
	if failure, ok := errors.AsType[net.Error](cause); ok && failure.Timeout() && !c.ignored {
		code = closeTimedOut
		c.discord.violate("the client stopped sending heartbeats")
	}
	if s := c.session; s != nil {
		switch code {
		case websocket.CloseNormalClosure, websocket.CloseGoingAway:
			s.logOut()
		case closeTimedOut:
			s.destroy()
		default:
			s.park()
		}
	}
	return code
}

func (c *conn) send(data []byte) {
	frame := hub.Frame{Data: data}
	if latency := c.discord.faults.latency; latency > 0 {
		frame.NotBefore = time.Now().Add(latency)
	}
	c.socket.Send(frame)
}

func (c *conn) sendOp(op int, data any) {
	c.send(hub.JSON(hub.Object{"op": op, "d": data, "s": nil, "t": nil}))
}

// close ends the connection from the server's side.
func (c *conn) close(code int) {
	c.ignored = true
	c.socket.Close(code, "")
	switch s := c.session; {
	case s == nil:
	case code == closeBadToken || code == closeBadSequence || (code >= closeTimedOut && code <= closeForbiddenIntents):
		s.destroy()
	default:
		s.park()
	}
}

func (c *conn) refuse(code int, format string, args ...any) {
	c.discord.violate("gateway closed with %d: %s", code, fmt.Sprintf(format, args...))
	c.close(code)
}

func (c *conn) receive(data []byte) {
	var payload struct {
		Op   *int            `json:"op"`
		Data json.RawMessage `json:"d"`
	}
	if len(data) > maxPayloadSize || json.Unmarshal(data, &payload) != nil || payload.Op == nil {
		c.refuse(closeDecodeError, "an oversized or malformed payload of %d bytes", len(data))
		return
	}
	op := *payload.Op
	if c.overLimit(op) {
		c.refuse(closeRateLimited, "more than %d payloads in a minute", sendLimit)
		return
	}
	switch op {
	case opHeartbeat:
		c.heartbeat(payload.Data)
	case opIdentify, opResume:
		c.logIn(op, payload.Data)
	case opVoiceState, opPresence, opRequestMembers, opChannelInfo:
		switch {
		case c.session == nil && !c.invalidated:
			c.refuse(closeNotAuthenticated, "op %d before identifying", op)
		case c.session != nil && op == opVoiceState:
			c.updateVoice(payload.Data)
		case c.session != nil && op == opChannelInfo:
			c.sendChannelInfo(payload.Data)
		}
	default:
		c.refuse(closeUnknownOpcode, "op %d", op)
	}
}

func (c *conn) overLimit(op int) bool {
	if op == opHeartbeat && c.discord.options.HeartbeatInterval < realHeartbeatInterval {
		return false
	}
	c.sent = hub.AppendBounded(c.sent, time.Now(), sendLimit+1)
	return len(c.sent) > sendLimit && time.Since(c.sent[0]) < sendWindow
}

func (c *conn) heartbeat(data json.RawMessage) {
	var sequence *int
	if json.Unmarshal(data, &sequence) != nil {
		c.refuse(closeDecodeError, "a heartbeat whose d is neither a number nor null")
		return
	}
	c.discord.counters.Heartbeats++
	c.extendDeadline()
	if !c.noACKs {
		c.sendOp(opHeartbeatACK, nil)
	}
}
