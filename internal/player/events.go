package player

import (
	"segue/internal/discord"
	"segue/internal/engine"
	"segue/internal/engine/node"
	"segue/internal/engine/rescue"
	"segue/internal/engine/voice"
	"segue/internal/lavalink"
	"segue/internal/sources/media"
	"segue/queue"
)

// HandleGateway takes in a gateway event. It does not block.
func (m *Manager) HandleGateway(event discord.Event) {
	switch event := event.(type) {
	case discord.ShardConnected:
		for _, g := range m.loaded() {
			if discord.ShardOf(g.id, event.ShardCount) == event.Shard {
				g.wake()
			}
		}
	case discord.GuildChanged:
		if g := m.find(event.Guild); g != nil {
			g.wake()
		}
	case discord.LinkChanged:
		// If the bot is in voice, only the guild's state knows whether it should be.
		if event.Link.Channel != "" || m.find(event.Guild) != nil {
			m.tell(event.Guild, func(g *guild) {
				g.room.stale = true
				g.step(voiceEventOf(event))
			})
		}
	}
}

// wake has the guild look at Discord and the nodes again.
func (g *guild) wake() { g.post(message{run: func() { g.room.stale = true }}) }

func voiceEventOf(event discord.LinkChanged) engine.Event {
	switch link := event.Link; event.Cause {
	case discord.LinkState:
		return voice.StateUpdated{Channel: link.Channel, Session: link.Session, Suppressed: link.Suppressed}
	case discord.LinkServer:
		return voice.ServerUpdated{Token: link.Token, Endpoint: link.Endpoint}
	default:
		return voice.GuildArrived{Link: voice.Link(link)}
	}
}

// NodeEvent implements [lavalink.Listener].
func (m *Manager) NodeEvent(from *lavalink.Node, event *lavalink.Event) {
	g, translated := m.find(queue.GuildID(event.GuildID)), nodeEventOf(from.Name(), event)
	if g != nil && translated != nil {
		g.postHere(g.event(translated))
	}
}

// nodeEventOf returns nil for an event that the engine has no use for. The start of a track
// that was asked for is one: it comes before any audio is fetched, so it says no more than the request's answer.
func nodeEventOf(name string, event *lavalink.Event) engine.Event {
	switch track := event.Track; {
	case event.Type == lavalink.PlayerUpdate:
		return node.Progress{Node: name, Position: queue.Millis(event.State.Position), Connected: event.State.Connected}
	case event.Type == lavalink.WebSocketClosed:
		return node.VoiceClosed{Node: name, Code: event.Code, ByRemote: event.ByRemote}
	case event.Type == lavalink.SegmentSkipped:
		return node.SegmentSkipped{Node: name, To: queue.Millis(event.Segment.End)}
	case track == nil:
	case event.Type == lavalink.TrackEnd:
		return node.TrackEnded{Node: name, Track: trackOf(track), Reason: node.EndReason(event.Reason), Continued: track.UserData.Continued}
	case event.Type == lavalink.TrackStart && len(track.UserData.Follows) > 0:
		return node.TrackStarted{Node: name, Track: trackOf(track)}
	case event.Type == lavalink.TrackStuck:
		return node.TrackStuck{Node: name, Track: trackOf(track), Silence: queue.Millis(event.ThresholdMs).Duration()}
	case event.Type == lavalink.TrackException:
		cause := causeOf(track, event.Exception)
		return node.TrackFailed{Node: name, Track: trackOf(track), Failure: failureOf(cause, track.Info.SourceName, track.Info.URI)}
	}
	return nil
}

// causeOf keeps a node's words from going further with a library's signed address in them.
func causeOf(track *lavalink.Track, exception *lavalink.Exception) error {
	if exception == nil {
		return rescue.ErrUnexplained
	}
	if song, ok := media.SongAt(track.Info.Identifier); ok {
		return media.Failure(song, exception)
	}
	return exception
}

func trackOf(track *lavalink.Track) node.Track {
	data, identifier := track.UserData, track.Info.Identifier
	if song, ok := media.SongAt(identifier); ok {
		identifier = song.ID
	}
	reported := node.Track{
		Label:      node.Label{Play: queue.PlayID(data.Play), Seeks: data.Seeks, Adrift: data.Adrift, Origin: queue.Millis(data.Origin), Speed: data.Speed},
		Identifier: identifier, Position: queue.Millis(track.Info.Position),
	}
	for _, play := range data.Follows {
		reported.Follows = append(reported.Follows, queue.PlayID(play))
	}
	return reported
}

func playerOf(player *lavalink.Player) node.Player {
	told := player.Voice
	reported := node.Player{
		Paused: player.Paused, Connected: player.State.Connected,
		Voice: voice.Credentials{Token: told.Token, Endpoint: told.Endpoint, Session: told.SessionID, Channel: queue.ChannelID(told.ChannelID)},
	}
	if player.Track != nil {
		reported.Track = new(trackOf(player.Track))
		reported.Track.Position = queue.Millis(player.State.Position)
	}
	return reported
}

// NodeFound implements [lavalink.Listener].
func (m *Manager) NodeFound(from *lavalink.Node, found lavalink.Found) {
	for i := range found.Players {
		player := &found.Players[i]
		id := queue.GuildID(player.GuildID)
		if !m.Gateway.Carries(id) {
			m.running.Go(func() { _ = found.Session.Destroy(m.ctx, player.GuildID) })
			continue
		}
		event := node.Found{Node: from.Name(), Session: found.Session.ID(), Player: playerOf(player), Orphaned: found.Orphaned, LostAt: from.LostAt()}
		m.tell(id, func(g *guild) { g.step(event) })
	}
}

// NodeChanged implements [lavalink.Listener].
func (m *Manager) NodeChanged(changed *lavalink.Node) {
	up := 1.0
	if changed.Down() {
		up = 0
	}
	m.Metrics.NodeUp.WithLabelValues(changed.Name()).Set(up)
	m.Reconcile()
}

// MayConnect implements [lavalink.Listener].
func (m *Manager) MayConnect() bool { return m.Lease.Held() }
