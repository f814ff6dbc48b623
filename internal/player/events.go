package player

import (
	"cmp"
	"time"

	"segue/internal/lavalink"
	"segue/queue"
)

const (
	// gatewayLead is how long Discord gets to explain a close as a move or a kick.
	gatewayLead = 2 * time.Second
	// reconnectLead is how long the node gets to mend a voice connection by itself.
	reconnectLead = 2 * time.Second
	// reportInterval is Lavalink's default time between player updates.
	reportInterval = 5 * time.Second
	// driftLimit is how far the stored position may be from the node's.
	driftLimit = queue.Second
)

func (g *guild) onNodeEvent(node *lavalink.Node, event *lavalink.Event) {
	if node != g.remote.node {
		return
	}
	switch event.Type {
	case lavalink.TrackEnd, lavalink.TrackException, lavalink.TrackStuck:
		if event.Track != nil {
			g.onTrackEvent(event)
		}
	case lavalink.PlayerUpdate:
		g.onPlayerUpdate(event.State)
	case lavalink.WebSocketClosed:
		g.onVoiceClosed(event)
	case lavalink.SegmentSkipped:
		g.onSegmentSkipped(queue.Millis(event.Segment.End))
	}
}

func (g *guild) onSegmentSkipped(end queue.Millis) {
	now := time.Now()
	if end < g.state.Position(now)-driftLimit {
		// The plugin also "skips" a segment that a play begins after, which is a rewind.
		g.remote.holds.seeks = mustSeek
		return
	}
	g.updatePlay(func(s *queue.State) { s.Correct(end, now) })
}

func (g *guild) onTrackEvent(event *lavalink.Event) {
	r := &g.remote
	play := g.identify(event.Track)
	if play != g.state.Player.Current.ID() {
		return
	}
	switch event.Type {
	case lavalink.TrackException: // an end follows, perhaps labelled as finished
		g.recovery.flawed, g.recovery.flaw = play, event.Exception
	case lavalink.TrackStuck: // no end follows
		g.noteBreak(event.Track, queue.Millis(event.ThresholdMs).Duration())
		g.onPlayFailed(play, ErrStuck)
	case lavalink.TrackEnd:
		r.overtaken = true
		r.pause.stop()
		g.onTrackEnd(play, event)
	}
}

func (g *guild) onTrackEnd(play queue.PlayID, event *lavalink.Event) {
	r, now := &g.remote, time.Now()
	if event.Reason == lavalink.EndStopped && play == g.recovery.broken {
		return // as it was asked to be
	}
	if event.Reason != lavalink.EndFinished && event.Reason != lavalink.EndLoadFailed {
		// Stopped, replaced or cleaned up: the state still wants this play. The
		// event may be about an earlier loading of it, so the node is asked.
		if event.Reason == lavalink.EndCleanup {
			g.onCleanup(event.Track)
		}
		r.known = false
		g.updatePlay(func(s *queue.State) { s.Unload(now) })
		return
	}
	g.recovery.starved = false
	unheard := r.holds.play == play && (!r.holds.connected || !r.suspectAt.IsZero())
	if r.holds.play == play {
		r.holds.play = ""
	}
	if flawed, cause := g.recovery.flawOf(play); flawed || event.Reason == lavalink.EndLoadFailed || g.gaveNoAudio(event.Track) {
		g.noteBreak(event.Track, 0)
		g.onPlayFailed(play, cause)
		return
	}
	if unheard && g.state.Player.Current.Entry.Track.Seekable {
		// The node runs on without voice. The rest of the track is still owed.
		since := cmp.Or(r.suspectAt, now)
		g.updatePlay(func(s *queue.State) { s.Unload(since) })
		return
	}
	r.endedAt = now
	g.endPlay(play, queue.Finished)
}

// gaveNoAudio reports whether a track has finished where it began. That is how
// the node ends an MP3 whose server refuses it: with no exception.
func (g *guild) gaveNoAudio(track *lavalink.Track) bool {
	return track.Info.Position == 0 && g.recovery.sentPosition+2*queue.Second < g.state.Player.Current.Entry.Track.Length
}

// onCleanup looks out for a connected player that has not sent a single frame.
// That is the only sign of a node that cannot reach Discord over UDP.
func (g *guild) onCleanup(track *lavalink.Track) {
	g.noteBreak(track, 0)
	switch starved := g.remote.holds.connected && queue.Millis(track.Info.Position) <= g.recovery.sentPosition; {
	case !starved:
		g.recovery.starved = false
	case g.recovery.starved:
		g.recovery.starved = false
		g.giveUpVoice(ErrNoAudio)
	default:
		g.recovery.starved = true
		g.remote.node.ReportFailure()
		g.remote.failures = failuresBeforeMoving // the one more try is better spent on another node
		g.spoilVoice()
	}
}

// noteBreak stops the clock where the node says that a play broke, which
// it noticed after some silence.
func (g *guild) noteBreak(track *lavalink.Track, silence time.Duration) {
	now, reported, sent := time.Now(), queue.Millis(track.Info.Position), g.recovery.sentPosition
	g.updatePlay(func(s *queue.State) {
		// The clock starts before any audio does, so it may have run for nothing.
		s.Stall(now.Add(-silence))
		if reported == 0 || reported == sent || !s.Player.Current.Warped {
			s.Correct(max(reported, sent), now)
		}
	})
}

func (g *guild) endPlay(play queue.PlayID, outcome queue.Outcome) bool {
	now, sleeps := time.Now(), g.state.Player.Sleep.AfterTrack
	if !g.apply(func(s *queue.State) error { return s.End(play, outcome, now) }) {
		return false
	}
	g.Metrics.Plays.WithLabelValues(string(outcome)).Inc()
	if sleeps {
		g.announce(Notice{Kind: Left, Reason: ErrSleep})
	}
	return true
}

func (g *guild) onPlayerUpdate(reported lavalink.PlayerState) {
	r, current, now := &g.remote, &g.state.Player.Current, time.Now()
	if !r.known || r.inFlight != nil || !r.holds.connected {
		return
	}
	if !reported.Connected {
		// A node whose own reconnecting fails sends no close. Voice went at some
		// time since the last report, and the middle is the best guess.
		if since := now.Sub(r.connectedAt); r.suspectAt.IsZero() && since < 2*reportInterval {
			r.suspectAt = now.Add(-since / 2)
		}
		g.suspectVoice(reconnectLead)
		return
	}
	r.connectedAt = now
	// An update names no play, so one that follows closely on a change may predate it.
	if current.Since.IsZero() || now.Sub(current.Since) < time.Second || current.Warped || r.suspicion.armed() {
		return
	}
	position := queue.Millis(reported.Position)
	if drift := position - g.state.Position(now); max(drift, -drift) > driftLimit {
		g.updatePlay(func(s *queue.State) { s.Correct(position, now) })
	}
}

func (g *guild) onVoiceClosed(event *lavalink.Event) {
	switch event.Code {
	case 1000:
		if event.ByRemote { // otherwise the node has replaced the connection itself
			g.suspectVoice(gatewayLead)
		}
	case 4014, 4022:
		g.suspectVoice(gatewayLead)
	case 4017:
		g.giveUpVoice(ErrNodeTooOld)
	case 4001, 4002, 4003, 4005, 4012, 4016, 4020, 4021:
		g.giveUpVoice(&VoiceCloseError{event.Code})
	default:
		if !event.ByRemote && g.voice.usable() {
			g.fellSilent() // the node has given up reconnecting, yet still reports itself connected
		} else {
			g.suspectVoice(0)
		}
	}
}
