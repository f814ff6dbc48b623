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
	// backlog holds the voice requests that Discord has yet to get to, which it does not while it lags.
	backlog []func()
	lags    int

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

// requestVoice is op 4.
func (d *discordModel) requestVoice(client *gatewayClient, session *gatewaySession, channel queue.ChannelID) {
	d.w.oracle.sentToGateway()
	if d.lags == 0 && len(d.backlog) == 0 {
		d.updateVoice(session, channel)
		return
	}
	d.backlog = append(d.backlog, func() {
		if session.client == client {
			d.updateVoice(session, channel)
		}
	})
}

func (d *discordModel) catchUp() {
	if d.lags == 0 && len(d.backlog) > 0 {
		next := d.backlog[0]
		d.backlog = d.backlog[1:]
		next()
		d.w.after(d.w.between(0, 300*time.Millisecond), d.catchUp)
	}
}

func (d *discordModel) updateVoice(session *gatewaySession, channel queue.ChannelID) {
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
