package discordsim_test

import (
	"strings"
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
)

type object = probe.Object

func newProbe(t *testing.T, options discordsim.Options) *probe.Probe {
	t.Helper()
	t.Parallel()
	return probe.New(t, sim.Options{Discord: options})
}

func TestBadIdentifies(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	p.Discord.AddGuilds(2501)
	for _, c := range []struct {
		key   string
		value any
		code  int
	}{
		{"token", "wrong", 4004},
		{"shard", []int{2, 2}, 4010},
		{"shard", nil, 4011},
		{"intents", nil, 4013},
		{"intents", probe.Intents | 1<<15, 4014},
	} {
		identity := p.Identity(0, 2)
		identity[c.key] = c.value
		g := p.OpenGateway()
		g.Op(2, identity)
		probe.Equal(t, c.key, g.CloseCode(), c.code)
		p.Violated("gateway closed")
	}
}

func TestBadPayloads(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	for payload, code := range map[string]int{
		`{"op":99}`:       4001,
		`not JSON`:        4002,
		`{"op":4,"d":{}}`: 4003,
		`{"op":1,"d":null,"padding":"` + strings.Repeat("x", 4096) + `"}`: 4002,
	} {
		g := p.OpenGateway()
		g.Send(payload)
		probe.Equal(t, "close code", g.CloseCode(), code)
		p.Violated("gateway closed")
	}
}

func TestSendLimit(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.LogIn(0, 1)
	for range 118 {
		g.Op(3, object{})
	}
	g.Events()
	g.Op(3, object{})
	probe.Equal(t, "close code", g.CloseCode(), 4008)
	p.Violated("more than 120")
}

func TestIdentifyPacingAndBudget(t *testing.T) {
	p := newProbe(t, discordsim.Options{MaxConcurrency: 2, IdentifiesUsed: 997, IdentifyInterval: time.Hour})
	p.LogIn(0, 4)
	p.LogIn(1, 4)
	g := p.OpenGateway()
	g.Op(2, p.Identity(2, 4))
	probe.Equal(t, "op", g.Next().Get("op"), "9")
	p.Violated("in its bucket")
	probe.Equal(t, "remaining", p.REST("GET /gateway/bot", nil).Get("session_start_limit.remaining"), "0")

	g.Op(2, p.Identity(2, 4))
	probe.Equal(t, "close code", g.CloseCode(), 4004)
	p.Violated("resets the token")
	probe.Equal(t, "REST afterwards", p.REST("GET /users/@me", nil).Status, 401)
	p.Violated("401")
}

func TestResumeReplaysMissedEvents(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	guild := p.Discord.AddGuild("Test")
	g := p.LogIn(0, 1)
	p.Discord.DropSockets()
	guild.AddListener("ada")
	g = g.Resume(2)
	probe.Equal(t, "replay", g.Events(), []string{"VOICE_STATE_UPDATE", "RESUMED"})

	g.Close(1001)
	probe.Equal(t, "after 1001", g.Resume(4).Await("op", "9").Get("d"), "false")
}

func TestResumeFromTheFuture(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	probe.Equal(t, "close code", p.LogIn(0, 1).Resume(99).CloseCode(), 4007)
	p.Violated("sequence 99")
}

func TestEventsFollowShardsAndIntents(t *testing.T) {
	p := newProbe(t, discordsim.Options{IdentifyInterval: -1})
	guilds := p.Discord.AddGuilds(2)
	even, odd, twin, deaf := p.LogIn(0, 2), p.LogIn(1, 2), p.LogIn(1, 2), p.OpenGateway()
	identity := p.Identity(1, 2)
	identity["intents"] = 1
	deaf.Op(2, identity)
	deaf.Await("t", "READY")
	guilds[1].AddListener("ada")

	probe.Equal(t, "other shard", even.Events(), []string{"GUILD_CREATE"})
	probe.Equal(t, "no voice intent", deaf.Events(), []string{"GUILD_CREATE"})
	for _, g := range []*probe.Gateway{odd, twin} {
		probe.Equal(t, "its shard", g.Events(), []string{"GUILD_CREATE", "VOICE_STATE_UPDATE"})
	}
	even.Move(guilds[1], guilds[1].Voice)
	p.Violated("does not hold it")
}

func TestJoinsThatGetSilence(t *testing.T) {
	for name, obstruct := range map[string]func(*discordsim.Discord, *discordsim.Guild){
		"full":      func(_ *discordsim.Discord, g *discordsim.Guild) { g.Voice.SetUserLimit(1) },
		"timed out": func(_ *discordsim.Discord, g *discordsim.Guild) { g.Bot.TimeOut(time.Hour) },
		"ignored":   func(d *discordsim.Discord, _ *discordsim.Guild) { d.IgnoreJoins(1) },
		"no Connect": func(_ *discordsim.Discord, g *discordsim.Guild) {
			g.Voice.SetOverwrite(g.Everyone, discordsim.Overwrite{Deny: discordsim.Connect})
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProbe(t, discordsim.Options{})
			guild := p.Discord.AddGuild("Test")
			guild.AddListener("ada")
			obstruct(p.Discord, guild)
			g := p.LogIn(0, 1)
			g.Move(guild, guild.Voice)
			probe.Equal(t, "obstructed", g.Events(), []string{"GUILD_CREATE"})

			guild.Bot.Grant(guild.AddRole("Admin", discordsim.Administrator))
			p.Discord.AnswerJoinsWith(discordsim.ServerUpdate)
			g.Events()
			g.Move(guild, guild.Voice)
			probe.Equal(t, "as an admin", g.Events(), []string{"VOICE_SERVER_UPDATE", "VOICE_STATE_UPDATE"})
		})
	}
}

func TestGhostOutlivesItsSession(t *testing.T) {
	p := newProbe(t, discordsim.Options{IdentifyInterval: -1})
	guild := p.Discord.AddGuild("Test")
	p.LogIn(0, 1).Join(guild, guild.Voice)
	p.Discord.InvalidateSessions()
	g := p.LogIn(0, 1)
	probe.Equal(t, "listed in", g.Next().Get("d.voice_states.0.channel_id"), guild.Voice.ID)
	g.Join(guild, guild.Voice)
}

func TestGatewayFaults(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.LogIn(0, 1)
	p.Discord.WithholdACKs()
	g.Op(1, nil)
	p.Until("the heartbeat arrives", func() bool { return p.Discord.Counters().Heartbeats == 1 })
	p.Discord.RequestReconnect()
	probe.Equal(t, "op 7 and no ACK", g.Next().Get("op"), "7")
	p.Discord.InterruptSessions()
	probe.Equal(t, "resumable", g.Next().Get("d"), "true")
	g = g.Resume(1)
	g.Await("t", "RESUMED")
	p.Discord.CloseSockets(4009)
	probe.Equal(t, "close code", g.CloseCode(), 4009)
	probe.Equal(t, "sessions", len(p.Discord.Sessions()), 0)

	p.Discord.RejectIdentifies(4014)
	g = p.OpenGateway()
	g.Op(2, p.Identity(0, 1))
	probe.Equal(t, "rejected identify", g.CloseCode(), 4014)
}
