package nodesim

import (
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	defaultVolume = 100
	maxVolume     = 1000
	voicePingMs   = 20
)

type player struct {
	node    *Node
	session *session
	guild   string

	play    *play // nil while idle
	paused  bool
	volume  int
	filters Filters

	voice  *connection // nil before the first voice PATCH
	wedged bool        // a voice PATCH hangs, and so will the next
}

type wireState struct {
	Time      int64 `json:"time"`
	Position  int64 `json:"position"`
	Connected bool  `json:"connected"`
	Ping      int   `json:"ping"`
}

type wireVoice struct {
	Token     string  `json:"token"`
	Endpoint  string  `json:"endpoint"`
	SessionID string  `json:"sessionId"`
	ChannelID *string `json:"channelId"`
}

type wirePlayer struct {
	GuildID string     `json:"guildId"`
	Track   *wireTrack `json:"track"`
	Volume  int        `json:"volume"`
	Paused  bool       `json:"paused"`
	State   wireState  `json:"state"`
	Voice   wireVoice  `json:"voice"`
	Filters hub.Object `json:"filters"`
}

// player returns the guild's player, creating it if need be.
func (s *session) player(guild string) *player {
	p := s.players[guild]
	if p == nil {
		p = &player{node: s.node, session: s, guild: guild, volume: defaultVolume}
		s.players[guild] = p
		s.node.fleet.players[guild] = append(s.node.fleet.players[guild], p)
	}
	return p
}

func (p *player) destroy(reason EndReason) {
	p.end(reason)
	p.disconnect()
	delete(p.session.players, p.guild)
	delete(p.session.categories, p.guild)
	delete(p.session.liveLyrics, p.guild)
	p.node.fleet.forget(p)
}

func (p *player) connected() bool { return p.voice != nil && p.voice.open }

func (p *player) wireTrack() wireTrack {
	return p.play.wire(p.play.position(), p.node.echo(p.play.UserData))
}

func (p *player) wireState() wireState {
	state := wireState{Time: time.Now().UnixMilli(), Connected: p.connected(), Ping: -1}
	if state.Connected {
		state.Ping = voicePingMs
	}
	if p.play != nil {
		state.Position = p.play.position().Milliseconds()
	}
	return state
}

func (p *player) wire() wirePlayer {
	wire := wirePlayer{GuildID: p.guild, Volume: p.volume, Paused: p.paused, State: p.wireState(), Filters: p.filters.wire()}
	if p.play != nil {
		wire.Track = new(p.wireTrack())
	}
	if p.voice != nil {
		c := p.voice.credentials
		wire.Voice = wireVoice{c.Token, c.Endpoint, c.SessionID, &c.ChannelID}
	}
	return wire
}

func (p *player) snapshot() Player {
	view := Player{
		Node: p.node, Session: p.session.id, Guild: p.guild,
		Paused: p.paused, Volume: p.volume, Filters: p.filters, Connected: p.connected(),
		SponsorBlock: slices.Clone(p.session.categories[p.guild]),
	}
	if p.play != nil {
		p.play.advance()
		view.Track, view.UserData = new(p.play.Track), p.play.UserData
		view.Position, view.Audible = p.play.song, p.play.audible
	}
	return view
}
