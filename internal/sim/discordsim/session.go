package discordsim

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

// replayLimit is how many events a session keeps for a resume.
const replayLimit = 10_000

// session outlives its connections, and numbers the events that they carry.
type session struct {
	discord       *Discord
	id            string
	shard, shards int
	intents       int

	conn     *conn // nil while parked
	expiry   *time.Timer
	sequence int
	replay   [][]byte // the last events, ending with number sequence
}

// Session describes a gateway session.
type Session struct {
	ID            string
	Shard, Shards int
	Intents       int
	// Connected is false while the session waits to be resumed.
	Connected bool
}

// Sessions lists the gateway sessions by shard.
func (d *Discord) Sessions() (sessions []Session) {
	d.hub.View(func() {
		for _, s := range d.sessions {
			sessions = append(sessions, Session{s.id, s.shard, s.shards, s.intents, s.conn != nil})
		}
	})
	slices.SortFunc(sessions, func(a, b Session) int { return cmp.Or(a.Shard-b.Shard, cmp.Compare(a.ID, b.ID)) })
	return sessions
}

// Connected reports whether every shard has a connected session.
func (d *Discord) Connected() bool {
	connected, shards := map[int]bool{}, 1
	for _, s := range d.Sessions() {
		if s.Connected {
			connected[s.Shard], shards = true, s.Shards
		}
	}
	return len(connected) == shards
}

func (s *session) covers(g *Guild) bool { return g.number%uint64(s.shards) == uint64(s.shard) }

func (s *session) guilds() (guilds []*Guild) {
	for _, g := range s.discord.guilds {
		if s.covers(g) && !g.removed {
			guilds = append(guilds, g)
		}
	}
	return guilds
}

func (s *session) start(c *conn, guilds []*Guild) {
	d := s.discord
	// A new READY makes useless the voice credentials of the session it succeeds.
	for _, old := range d.sessions {
		if old.conn == nil && old.shard == s.shard {
			old.destroy()
		}
	}
	s.id = strings.ToLower(rand.Text())
	d.sessions[s.id] = s
	s.attach(c)
	s.dispatch("READY", hub.JSON(hub.Object{
		"v": c.version, "user": wireBotUser(), "session_id": s.id, "resume_gateway_url": d.resumeURL,
		"guilds": each(guilds, (*Guild).wireUnavailable), "shard": []int{s.shard, s.shards},
		"application": hub.Object{"id": d.options.Application, "flags": 0},
	}))
	for _, g := range guilds {
		if !g.unavailable && s.wants("GUILD_CREATE") {
			s.dispatch("GUILD_CREATE", hub.JSON(g.wire()))
		}
	}
}

func (s *session) resume(c *conn, from int) {
	if s.conn != nil {
		s.conn.close(closeUnknownError)
	}
	s.expiry.Stop()
	s.discord.counters.Resumes++
	s.attach(c)
	for _, event := range s.replay[len(s.replay)-(s.sequence-from):] {
		c.send(event)
	}
	s.dispatch("RESUMED", []byte("{}"))
}

func (s *session) attach(c *conn) {
	s.conn, c.session = c, s
	// The client may be a new process, which cannot know how full the buckets are.
	clear(s.discord.limits.buckets)
}

func (s *session) detach() {
	if s.conn != nil {
		s.conn.session, s.conn = nil, nil
	}
}

func (s *session) park() {
	s.detach()
	s.expiry = s.discord.hub.After(s.discord.options.ResumeWindow, func() {
		if s.conn == nil {
			s.logOut()
		}
	})
}

// destroy ends the session and its voice connections. The bot stays listed in
// its channels, as a ghost that a client must not mistake for a live call.
func (s *session) destroy() {
	s.detach()
	delete(s.discord.sessions, s.id)
	for _, g := range s.calls() {
		g.endCall(hub.CloseDisconnected)
	}
}

// logOut is destroy without the ghosts.
func (s *session) logOut() {
	s.destroy()
	for _, g := range s.calls() {
		g.Bot.moveTo(nil)
	}
}

// calls lists the guilds in which this session put the bot in a channel.
func (s *session) calls() []*Guild {
	return slices.DeleteFunc(s.guilds(), func(g *Guild) bool {
		return g.Bot.voice.channel == nil || g.Bot.voice.sessionID != s.id
	})
}

func (s *session) wants(event string) bool {
	switch event {
	case "INTERACTION_CREATE", "VOICE_SERVER_UPDATE", "GUILD_MEMBER_UPDATE", "CHANNEL_INFO":
		return true
	case "MESSAGE_CREATE":
		return s.intents&intentMessages != 0
	case "VOICE_STATE_UPDATE":
		return s.intents&intentVoiceStates != 0
	default:
		return s.intents&intentGuilds != 0
	}
}

func (s *session) dispatch(event string, data []byte) {
	s.sequence++
	frame := fmt.Appendf(nil, `{"t":%q,"s":%d,"op":0,"d":%s}`, event, s.sequence, data)
	s.replay = hub.AppendBounded(s.replay, frame, replayLimit)
	if s.conn != nil {
		s.conn.send(frame)
	}
}

// dispatch sends an event to every session on the guild's shard. The payload is
// built only if there is one.
func (g *Guild) dispatch(event string, payload func() hub.Object) {
	if !g.unavailable && !g.removed {
		g.broadcast(event, payload)
	}
}

// broadcast is dispatch whether or not the bot is a member.
func (g *Guild) broadcast(event string, payload func() hub.Object) {
	var data []byte
	for _, s := range g.discord.sessions {
		if s.covers(g) && s.wants(event) {
			if data == nil {
				data = hub.JSON(payload())
			}
			s.dispatch(event, data)
		}
	}
}
