package voicesim

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"os"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	opIdentify           = 0
	opSelectProtocol     = 1
	opReady              = 2
	opHeartbeat          = 3
	opSessionDescription = 4
	opSpeaking           = 5
	opHeartbeatACK       = 6
	opResume             = 7
	opHello              = 8
	opResumed            = 9
	opVideo              = 12
	opMediaSinkWants     = 15
)

const (
	closeUnknownOpcode        = 4001
	closeDecodeError          = 4002
	closeNotAuthenticated     = 4003
	closeAlreadyAuthenticated = 4005
	closeSessionTimeout       = 4009
	closeUnknownProtocol      = 4012
	closeUnknownEncryption    = 4016
	closeBadRequest           = 4020
)

const heartbeatInterval = 13750 * time.Millisecond

// connection is one gateway socket. Its methods run under the hub's lock.
type connection struct {
	server   *Server
	socket   *hub.Socket
	endpoint string
	session  *session // nil until the client has identified or resumed
	closed   bool
}

func (s *Server) serveGateway(w http.ResponseWriter, r *http.Request) {
	socket, err := s.hub.Upgrade(w, r, nil)
	if err != nil {
		return
	}
	defer socket.Drop()
	c := &connection{server: s, socket: socket, endpoint: r.Context().Value(http.LocalAddrContextKey).(net.Addr).String()}
	s.hub.Update(func() { c.greet(r.URL.Query().Get("v")) })
	for {
		_ = socket.Conn.SetReadDeadline(time.Now().Add(3 * heartbeatInterval))
		_, message, err := socket.Conn.ReadMessage()
		if err != nil {
			s.hub.Update(c.detach)
			if errors.Is(err, os.ErrDeadlineExceeded) {
				socket.CloseNow(closeSessionTimeout)
			}
			return
		}
		s.hub.Update(func() { c.handle(message) })
	}
}

func (c *connection) greet(version string) {
	if version != "8" {
		c.refuse(closeBadRequest, "gateway version "+version+", not 8")
		return
	}
	c.send(opHello, hub.Object{"v": 8, "heartbeat_interval": heartbeatInterval.Milliseconds()})
}

// payload has the members of every message that a client sends.
type payload struct {
	Op   *int `json:"op"`
	Data struct {
		Guild    string `json:"server_id"`
		User     string `json:"user_id"`
		Session  string `json:"session_id"`
		Token    string `json:"token"`
		Nonce    int64  `json:"t"`
		Protocol string `json:"protocol"`
		Data     struct {
			Mode string `json:"mode"`
		} `json:"data"`
	} `json:"d"`
}

func (c *connection) handle(message []byte) {
	if c.closed {
		return
	}
	var p payload
	if err := json.Unmarshal(message, &p); err != nil || p.Op == nil {
		c.refuse(closeDecodeError, "a message that cannot be decoded")
		return
	}
	switch op := *p.Op; {
	case op == opHeartbeat:
		c.send(opHeartbeatACK, hub.Object{"t": p.Data.Nonce})
	case (op == opIdentify || op == opResume) && c.session != nil:
		c.refuse(closeAlreadyAuthenticated, "a second identify or resume")
	case op == opIdentify:
		c.identify(&p)
	case op == opResume:
		c.resume(&p)
	case c.session == nil:
		c.refuse(closeNotAuthenticated, "a message before identifying")
	case op == opSelectProtocol:
		c.selectProtocol(&p)
	case op != opSpeaking && op != opVideo && op != opMediaSinkWants:
		c.refuse(closeUnknownOpcode, "an unknown opcode")
	}
}

// authenticate closes the connection unless its credentials are the current
// ones. That is no violation: the client may not have heard of newer ones yet.
func (c *connection) authenticate(p *payload) (presented hub.Credentials, accepted bool) {
	voice := &c.server.hub.Voice
	presented = hub.Credentials{
		Token: p.Data.Token, SessionID: p.Data.Session, Endpoint: c.endpoint, ChannelID: voice.Channel(p.Data.Guild),
	}
	if code := voice.Rejection(p.Data.Guild, presented); code != 0 {
		c.Closed(code)
		return presented, false
	}
	return presented, true
}

func (c *connection) identify(p *payload) {
	s := c.server
	if p.Data.User != s.botID {
		c.refuse(hub.CloseAuthenticationFailed, "an identify for another user")
		return
	}
	credentials, accepted := c.authenticate(p)
	if !accepted {
		return
	}
	if earlier := s.sessionOf(p.Data.Guild); earlier != nil {
		delete(s.sessions, earlier.ssrc)
	}
	s.lastSSRC++
	s.sessions[s.lastSSRC] = &session{guild: p.Data.Guild, credentials: credentials, ssrc: s.lastSSRC}
	c.attach(s.sessions[s.lastSSRC])
	media := s.media.LocalAddr().(*net.UDPAddr)
	c.send(opReady, hub.Object{"ssrc": s.lastSSRC, "ip": media.IP.String(), "port": media.Port, "modes": []string{encryptionMode}})
}

func (c *connection) resume(p *payload) {
	earlier := c.server.sessionOf(p.Data.Guild)
	if earlier == nil || earlier.credentials.Token != p.Data.Token {
		c.Closed(hub.CloseSessionInvalid)
		return
	}
	if _, accepted := c.authenticate(p); accepted {
		c.attach(earlier)
		c.send(opResumed, nil)
	}
}

func (s *Server) sessionOf(guild string) *session {
	for _, session := range s.sessions {
		if session.guild == guild {
			return session
		}
	}
	return nil
}

func (c *connection) selectProtocol(p *payload) {
	switch {
	case p.Data.Protocol != "udp":
		c.refuse(closeUnknownProtocol, "the protocol "+p.Data.Protocol)
	case p.Data.Data.Mode != encryptionMode:
		c.refuse(closeUnknownEncryption, "the encryption mode "+p.Data.Data.Mode)
	default:
		var key [32]byte // an array, which JSON shows as numbers
		rand.Read(key[:])
		c.session.setKey(key)
		c.send(opSessionDescription, hub.Object{"mode": encryptionMode, "secret_key": key, "audio_codec": "opus", "dave_protocol_version": 0})
	}
}

func (c *connection) attach(s *session) {
	c.session, s.connection = s, c
	c.server.hub.Voice.Connect(s.guild, s.credentials, c)
}

func (c *connection) detach() {
	if c.session != nil {
		c.server.hub.Voice.Disconnect(c.session.guild, c)
	}
}

func (c *connection) send(op int, data any) {
	c.socket.Send(hub.Frame{Data: hub.JSON(hub.Object{"op": op, "d": data})})
}

// refuse closes the connection over something that no correct client sends.
func (c *connection) refuse(code int, what string) {
	c.server.violate("%s (close %d)", what, code)
	c.detach()
	c.Closed(code)
}

// Closed implements hub.Peer.
func (c *connection) Closed(code int) {
	c.closed = true
	// A node never answers a close, and takes the old socket's end, if that comes late, for its new one's.
	c.socket.HangUp(code, hub.CloseReason(code))
}

// Changed implements hub.Peer. Each packet is judged as it arrives.
func (c *connection) Changed() {}
