package player

import (
	"errors"
	"slices"

	"segue/internal/discord"
	"segue/internal/engine"
	"segue/internal/engine/node"
	"segue/internal/engine/presence"
	"segue/internal/engine/voice"
	"segue/internal/lavalink"
	"segue/queue"
)

// room is who was in the bot's voice channel at the last look.
type room struct {
	channel   queue.ChannelID
	listeners []discord.Occupant
	silence   presence.Silence
	stale     bool
}

var standings = map[discord.Standing]voice.Standing{
	discord.Unreachable: voice.Unreachable, discord.Reachable: voice.Reachable, discord.Absent: voice.Absent,
}

// reconcile gives the engine the facts, tells observers what came of it, and sets the alarm.
func (g *guild) reconcile() {
	facts := engine.Facts{LeaseHeld: g.m.Lease.Held(), Voice: g.voiceFacts(), Nodes: g.nodes}
	if facts.Voice.Standing == voice.Reachable {
		g.lookAtRoom()
		facts.Room = presence.Facts{Known: true, Listeners: len(g.room.listeners), Silence: g.room.silence}
	}
	g.step(&facts)
	if g.engine.Loaded() {
		g.publish()
	}
	g.setAlarm(g.engine.Deadline())
}

func (g *guild) voiceFacts() voice.Facts {
	cache := g.m.Cache
	facts := voice.Facts{Standing: standings[cache.Standing(g.id)], Congested: g.m.voiceBacklog.Tokens() < 0}
	if id := g.engine.Channel(); id != "" {
		channel, _ := cache.VoiceChannel(g.id, id)
		facts.Stage, facts.Obstacle = channel.Stage, cache.CheckJoin(g.id, id)
		facts.Deleted = errors.Is(facts.Obstacle, discord.ErrNoChannel)
	}
	return facts
}

func (g *guild) lookAtRoom() {
	r, channel := &g.room, g.engine.Channel()
	if !r.stale && r.channel == channel {
		return
	}
	listeners := g.m.Cache.Listeners(g.id, channel)
	g.news.forced = g.news.forced || !slices.Equal(listeners, r.listeners)
	*r = room{channel: channel, listeners: listeners, silence: g.silenceIn(channel)}
	hears := func(listener discord.Occupant) bool { return !listener.Deafened }
	if r.silence == "" && len(listeners) > 0 && !slices.ContainsFunc(listeners, hears) {
		r.silence = presence.Deafened
	}
}

// silenceIn says what keeps Discord from passing on the bot's sound in a channel, if anything does.
func (g *guild) silenceIn(id queue.ChannelID) presence.Silence {
	cache := g.m.Cache
	link := cache.Link(g.id)
	channel, exists := cache.VoiceChannel(g.id, id)
	switch {
	case !exists || link.Channel != id: // Discord tells only of the channel that the bot is in
		return ""
	case !channel.Stage && !channel.MaySpeak():
		return presence.Forbidden
	case !channel.Stage && link.Suppressed:
		return presence.AFK
	case cache.ServerMuted(g.id):
		return presence.Muted
	case link.Suppressed:
		return presence.Audience
	}
	return ""
}

func (m *Manager) nodeFacts() (facts node.Facts) {
	if best := m.Nodes.Best(); best != nil {
		facts.Best = best.Name()
	}
	for _, n := range m.Nodes.Nodes() {
		status := node.Status{Name: n.Name(), Down: n.Down(), LostAt: n.LostAt(), Draining: n.Draining()}
		if connection := n.Connection(); connection != nil {
			status.Down, status.Connection, status.Resumed = false, connection.Number, connection.Resumed
			status.SponsorBlock = connection.Info.HasPlugin(lavalink.SponsorBlockPlugin)
			status.Gapless = connection.Info.HasSegue()
			status.OggSeeksCountFromZero = connection.OggSeeksCountFromZero
		}
		facts.Nodes = append(facts.Nodes, status)
	}
	return facts
}
