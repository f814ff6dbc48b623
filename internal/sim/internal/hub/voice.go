package hub

// Voice close codes that both services name.
const (
	CloseAuthenticationFailed = 4004
	CloseSessionInvalid       = 4006
	CloseServerNotFound       = 4011
	CloseDisconnected         = 4014
	CloseNeedsDAVE            = 4017
	CloseCallEnded            = 4022
)

var closeReasons = map[int]string{
	CloseAuthenticationFailed: "Authentication failed.",
	CloseSessionInvalid:       "Session is no longer valid.",
	4009:                      "Session timeout.",
	CloseServerNotFound:       "Server not found.",
	CloseDisconnected:         "Disconnected.",
	4015:                      "Voice server crashed.",
	CloseNeedsDAVE:            "E2EE/DAVE protocol required",
	4021:                      "Disconnected: Rate Limited.",
	CloseCallEnded:            "Disconnected: Call Terminated.",
}

// CloseReason returns the text that Discord sends with a voice close code.
func CloseReason(code int) string { return closeReasons[code] }

// Credentials admit a node to one guild's voice server.
type Credentials struct {
	Token     string
	Endpoint  string
	SessionID string
	ChannelID string
}

// Peer is a node's end of one voice connection. Its methods run under the lock.
type Peer interface {
	// Closed reports that the voice server has closed the connection.
	Closed(code int)
	// Changed reports that Voice.Carries may now give another answer.
	Changed()
}

// Voice is every guild's voice server. Discord issues the credentials, and
// nodes present them.
type Voice struct {
	calls map[string]*call
}

type call struct {
	issued    Credentials // zero while none are valid
	muted     bool
	peer      Peer
	presented Credentials
}

func (v *Voice) call(guild string) *call {
	if v.calls[guild] == nil {
		v.calls[guild] = &call{}
	}
	return v.calls[guild]
}

func (c *call) notify() {
	if c.peer != nil {
		c.peer.Changed()
	}
}

// Issue makes these the only valid credentials; the zero value revokes them.
// A connection on the former ones stays open, unheard, until it is hung up.
func (v *Voice) Issue(guild string, credentials Credentials) {
	c := v.call(guild)
	c.issued = credentials
	c.notify()
}

// SetMuted says whether Discord discards what the bot sends.
func (v *Voice) SetMuted(guild string, muted bool) {
	if c := v.call(guild); c.muted != muted {
		c.muted = muted
		c.notify()
	}
}

// Channel returns the channel for which the guild's credentials were issued.
func (v *Voice) Channel(guild string) string { return v.call(guild).issued.ChannelID }

// Rejection returns the code with which the voice server would close a
// connection that presents these credentials, or zero if it would accept it.
func (v *Voice) Rejection(guild string, presented Credentials) int {
	switch issued := v.call(guild).issued; {
	case issued.SessionID == "" || presented.SessionID != issued.SessionID:
		return CloseSessionInvalid
	case presented.Endpoint != issued.Endpoint:
		return CloseServerNotFound
	case presented.Token != issued.Token:
		return CloseAuthenticationFailed
	}
	return 0
}

// Connect attaches the peer in place of any other, and reports whether its
// credentials were accepted. The channel id only keys the encryption, so a
// wrong one connects and is never heard.
func (v *Voice) Connect(guild string, presented Credentials, peer Peer) bool {
	if v.Rejection(guild, presented) != 0 {
		return false
	}
	v.HangUp(guild, CloseSessionInvalid)
	c := v.call(guild)
	c.peer, c.presented = peer, presented
	return true
}

// Disconnect detaches the peer without telling it.
func (v *Voice) Disconnect(guild string, peer Peer) {
	if c := v.call(guild); c.peer == peer {
		c.peer = nil
	}
}

// HangUp closes the guild's connection, if it has one.
func (v *Voice) HangUp(guild string, code int) {
	c := v.call(guild)
	if peer := c.peer; peer != nil {
		c.peer = nil
		peer.Closed(code)
	}
}

// HangUpStale closes the guild's connection if its token has been superseded.
func (v *Voice) HangUpStale(guild string, code int) {
	if c := v.call(guild); c.presented.Token != c.issued.Token {
		v.HangUp(guild, code)
	}
}

// Carries reports whether listeners would hear what the peer sends.
func (v *Voice) Carries(guild string, peer Peer) bool {
	c := v.call(guild)
	return c.peer == peer && c.presented == c.issued && !c.muted
}
