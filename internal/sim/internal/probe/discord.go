package probe

import "segue/internal/sim/discordsim"

// Intents are guilds and voice states.
const Intents = 129

// REST calls a Discord route such as "GET /users/@me" as the bot.
func (p *Probe) REST(route string, body any) Response {
	p.t.Helper()
	return p.call(p.Discord.APIURL+"/v10", route, "Bot "+p.Discord.Token, body)
}

// Register replaces the global commands.
func (p *Probe) Register(commands string) Response {
	p.t.Helper()
	return p.REST("PUT /applications/"+discordsim.BotID+"/commands", commands)
}

// Answer sends the callback for an INTERACTION_CREATE.
func (p *Probe) Answer(event Doc, callback discordsim.Callback, data any) Response {
	p.t.Helper()
	route := "POST /interactions/" + event.Get("d.id") + "/" + event.Get("d.token") + "/callback"
	return p.REST(route, Object{"type": callback, "data": data})
}

// Webhook is the path of an INTERACTION_CREATE's follow-ups.
func Webhook(event Doc) string { return "/webhooks/" + discordsim.BotID + "/" + event.Get("d.token") }

// Quiet turns off a message's mentions.
func Quiet(message Object) Object {
	message["allowed_mentions"] = Object{"parse": []string{}}
	return message
}

// Gateway is a connection to Discord's gateway.
type Gateway struct {
	*Socket
	// Ready is the session's READY event.
	Ready Doc
}

// OpenGateway connects, and reads Hello.
func (p *Probe) OpenGateway() *Gateway {
	p.t.Helper()
	return p.openGateway(p.REST("GET /gateway", nil).Get("url"))
}

func (p *Probe) openGateway(url string) *Gateway {
	p.t.Helper()
	g := &Gateway{Socket: p.Dial(url+"/?v=10&encoding=json", nil)}
	g.Await("op", "10")
	return g
}

// Identity is a valid identify's data.
func (p *Probe) Identity(shard, shards int) Object {
	return Object{"token": p.Discord.Token, "intents": Intents, "properties": Object{}, "shard": []int{shard, shards}}
}

// LogIn connects and identifies as one of the shards.
func (p *Probe) LogIn(shard, shards int) *Gateway {
	p.t.Helper()
	g := p.OpenGateway()
	g.Op(2, p.Identity(shard, shards))
	g.Ready = g.Await("t", "READY")
	return g
}

// Op sends a payload.
func (g *Gateway) Op(op int, data any) {
	g.probe.t.Helper()
	g.Send(Object{"op": op, "d": data})
}

// Resume asks for the session's events after a sequence number, on a new connection.
func (g *Gateway) Resume(sequence int) *Gateway {
	g.probe.t.Helper()
	next := g.probe.openGateway(g.Ready.Get("d.resume_gateway_url"))
	next.Ready = g.Ready
	next.Op(6, Object{"token": g.probe.Discord.Token, "session_id": g.Ready.Get("d.session_id"), "seq": sequence})
	return next
}

// Events returns the names of the events that come before a heartbeat's ACK,
// which is everything that earlier payloads caused.
func (g *Gateway) Events() (names []string) {
	g.probe.t.Helper()
	g.Op(1, nil)
	for frame := g.Next(); frame.Get("op") != "11"; frame = g.Next() {
		names = append(names, frame.Get("t"))
	}
	return names
}

// Move sends op 4. A nil channel leaves.
func (g *Gateway) Move(guild *discordsim.Guild, channel *discordsim.Channel) {
	g.probe.t.Helper()
	data := Object{"guild_id": guild.ID, "channel_id": nil, "self_mute": false, "self_deaf": true}
	if channel != nil {
		data["channel_id"] = channel.ID
	}
	g.Op(4, data)
}

// Join enters a channel and returns the voice state for a node.
func (g *Gateway) Join(guild *discordsim.Guild, channel *discordsim.Channel) Object {
	g.probe.t.Helper()
	g.Move(guild, channel)
	return g.Voice(channel)
}

// Voice awaits a voice server and returns the voice state for a node.
func (g *Gateway) Voice(channel *discordsim.Channel) Object {
	g.probe.t.Helper()
	server := g.Await("t", "VOICE_SERVER_UPDATE")
	return Object{
		"token": server.Get("d.token"), "endpoint": server.Get("d.endpoint"),
		"sessionId": g.Ready.Get("d.session_id"), "channelId": channel.ID,
	}
}
