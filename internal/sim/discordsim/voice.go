package discordsim

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// stepGap is long enough for a client to act on one step of a move before the
// next reaches it, though they travel on different sockets.
const stepGap = 25 * time.Millisecond

// call is the voice server's side of the bot's stay in a channel.
type call struct {
	credentials hub.Credentials // zero while none are valid
	server      int             // counts the guild's voice servers
}

// Step is one of the messages by which a client learns of a move.
type Step int

// The steps of a move.
const (
	StateUpdate Step = iota
	ServerUpdate
	// VoiceClose is the close 4014 that reaches the node.
	VoiceClose
)

// updateVoice handles op 4.
func (c *conn) updateVoice(data json.RawMessage) {
	d := c.discord
	d.counters.VoiceUpdates++
	var u struct {
		GuildID   string          `json:"guild_id"`
		ChannelID json.RawMessage `json:"channel_id"`
		SelfMute  *bool           `json:"self_mute"`
		SelfDeaf  *bool           `json:"self_deaf"`
	}
	var channelID *string
	if json.Unmarshal(data, &u) != nil || json.Unmarshal(u.ChannelID, &channelID) != nil ||
		u.GuildID == "" || u.SelfMute == nil || u.SelfDeaf == nil || (channelID != nil && *channelID == "") {
		c.refuse(closeDecodeError, "malformed op 4: %s", data)
		return
	}
	switch g := c.addressedGuild(opVoiceState, u.GuildID); {
	case g == nil:
	case channelID == nil:
		g.disconnectBot(hub.CloseDisconnected)
	case d.faults.ignoredJoins > 0:
		d.faults.ignoredJoins--
	default:
		target := d.channels[*channelID]
		if obstacle := g.obstacle(target); obstacle != "" {
			d.noteRefusal("op 4 for channel " + *channelID + ", which " + obstacle)
			return
		}
		g.Bot.voice.selfMute, g.Bot.voice.selfDeaf = *u.SelfMute, *u.SelfDeaf
		g.joinBot(c.session, target)
	}
}

// addressedGuild returns the guild that an op names, or nil if Discord would ignore it.
func (c *conn) addressedGuild(op int, id string) *Guild {
	switch g := c.discord.guildsByID[id]; {
	case g == nil || g.removed || g.unavailable:
		c.discord.noteRefusal(fmt.Sprintf("op %d for guild %s, which is not available", op, id))
	case !c.session.covers(g):
		c.discord.violate("op %d for guild %s on shard %d, which does not hold it", op, id, c.session.shard)
	default:
		return g
	}
	return nil
}

// obstacle says why Discord would answer a join with silence.
func (g *Guild) obstacle(c *Channel) string {
	switch {
	case c == nil || c.deleted || c.guild != g || !c.carriesVoice():
		return "is not one of the guild's voice channels"
	case c == g.Bot.voice.channel:
		return ""
	case !c.botPermissions().has(ViewChannel | Connect):
		return "the bot may not connect to"
	case c.userLimit > 0 && len(c.occupants()) >= c.userLimit && !c.botPermissions().has(MoveMembers):
		return "is full"
	}
	return ""
}

func (g *Guild) joinBot(s *session, c *Channel) {
	bot := g.Bot
	// Repeating the current channel brings no credentials, even if the old ones are dead.
	if bot.voice.channel == c && bot.voice.sessionID == s.id {
		bot.announceVoice()
		return
	}
	bot.voice.sessionID = s.id
	bot.place(c)
	g.issueCredentials()
	for _, step := range g.discord.faults.joinOrder() {
		g.take(step)
	}
}

func (g *Guild) issueCredentials() {
	g.call.credentials = hub.Credentials{
		Token:     "voice-" + rand.Text(),
		Endpoint:  g.discord.voiceEndpoint(g.call.server),
		SessionID: g.Bot.voice.sessionID,
		ChannelID: g.Bot.voice.channel.ID,
	}
	g.settleMute()
	g.discord.hub.Voice.Issue(g.ID, g.call.credentials)
}

func (d *Discord) voiceEndpoint(server int) string {
	if endpoints := d.options.VoiceEndpoints; len(endpoints) > 0 {
		return endpoints[server%len(endpoints)]
	}
	return fmt.Sprintf("voice%d.discord.invalid:443", server)
}

func (g *Guild) take(step Step) {
	switch step {
	case StateUpdate:
		g.Bot.announceVoice()
	case ServerUpdate:
		if c := g.call.credentials; c.Token != "" {
			g.announceServer(c.Token, c.Endpoint)
		}
	case VoiceClose:
		g.discord.hub.Voice.HangUpStale(g.ID, hub.CloseDisconnected)
	}
}

// announceServer tells only the session that is in the call.
func (g *Guild) announceServer(token, endpoint string) {
	if s := g.discord.sessions[g.Bot.voice.sessionID]; s != nil {
		s.dispatch("VOICE_SERVER_UPDATE", hub.JSON(hub.Object{"guild_id": g.ID, "token": token, "endpoint": hub.Nullable(endpoint)}))
	}
}

// endCall revokes the credentials and closes the node's connection.
func (g *Guild) endCall(code int) {
	g.call.credentials = hub.Credentials{}
	g.discord.hub.Voice.Issue(g.ID, g.call.credentials)
	g.discord.hub.Voice.HangUp(g.ID, code)
}

func (g *Guild) disconnectBot(code int) {
	if g.Bot.voice.channel != nil {
		g.Bot.moveTo(nil)
		g.endCall(code)
	}
}

// settleMute tells the voice server whether the bot may be heard.
func (g *Guild) settleMute() {
	if v := g.Bot.voice; v.channel != nil {
		speechless := v.channel.Kind == VoiceChannel && !v.channel.botPermissions().has(Speak)
		g.discord.hub.Voice.SetMuted(g.ID, g.Bot.muted || v.suppressed || v.selfMute || speechless)
	}
}

// inCall runs change if the bot is in one of the guild's channels.
func (g *Guild) inCall(change func()) {
	g.update(func() {
		if g.Bot.voice.channel != nil {
			change()
		}
	})
}

// DragBot moves the bot as a moderator would. The steps are taken in the given
// order, a moment apart, and any left out follow.
func (g *Guild) DragBot(to *Channel, order ...Step) {
	g.inCall(func() {
		g.Bot.place(to)
		g.issueCredentials()
	})
	for _, step := range []Step{StateUpdate, ServerUpdate, VoiceClose} {
		if !slices.Contains(order, step) {
			order = append(slices.Clip(order), step)
		}
	}
	for i, step := range order {
		if i > 0 {
			g.discord.hub.Sleep(stepGap)
		}
		g.inCall(func() { g.take(step) })
	}
}

// KickBot disconnects the bot from voice as a moderator would.
func (g *Guild) KickBot() { g.update(func() { g.disconnectBot(hub.CloseDisconnected) }) }

// LoseVoiceServer takes the voice server away: the bot gets a null endpoint, and
// the node a close 4022. Nothing can be heard until NewVoiceServer.
func (g *Guild) LoseVoiceServer() {
	g.inCall(func() {
		g.announceServer("voice-"+rand.Text(), "")
		g.endCall(hub.CloseCallEnded)
	})
}

// NewVoiceServer moves the call to another voice server.
func (g *Guild) NewVoiceServer() {
	g.inCall(func() {
		g.call.server++
		g.issueCredentials()
		g.take(ServerUpdate)
		g.discord.hub.Voice.HangUpStale(g.ID, hub.CloseCallEnded)
	})
}

// voidingCloses are the voice close codes after which credentials are dead.
var voidingCloses = []int{4004, hub.CloseSessionInvalid, 4009, 4011, hub.CloseDisconnected, 4015, 4021, hub.CloseCallEnded}

// CloseVoice closes the node's voice connection and tells the gateway nothing.
// After 4004, 4006, 4009, 4011, 4014, 4015, 4021 and 4022 the credentials are
// dead, and the bot must leave and rejoin for new ones.
func (g *Guild) CloseVoice(code int) {
	g.inCall(func() {
		if slices.Contains(voidingCloses, code) {
			g.endCall(code)
		} else {
			g.discord.hub.Voice.HangUp(g.ID, code)
		}
	})
}
