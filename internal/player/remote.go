package player

import (
	"context"
	"errors"
	"net/http"
	"time"

	"segue/internal/lavalink"
	"segue/queue"
)

// remote is the guild's player on its node.
type remote struct {
	node       *lavalink.Node
	connection *lavalink.Connection
	// holds is what the player holds, once any request in flight has landed. It
	// counts only while known; otherwise the node is asked.
	holds holding
	known bool
	// overtaken says that news has come since the node was asked.
	overtaken bool

	// inFlight closes when the request returns. One at a time keeps them in order.
	inFlight chan struct{}
	pause    alarm
	// failures counts the failed requests since the player last took an update.
	// A node that only answers questions is no better for it.
	failures int
	vacating map[*lavalink.Node]int

	// suspicion ends in a check of the voice connection, silent since suspectAt.
	suspicion alarm
	suspectAt time.Time
	// connectedAt is when the node last reported that it had voice.
	connectedAt time.Time
	// frozenAt is when the clock was stopped for lack of news from the node.
	frozenAt time.Time
	// endedAt is when the latest track ended, until the next is under way.
	endedAt time.Time
}

type holding struct {
	voice     lavalink.Voice
	connected bool
	play      queue.PlayID
	paused    bool
	seeks     int
	// opening says that the play is an Ogg file that the node may not have begun to decode.
	opening bool
	// tuned says that volume and sound have been sent.
	tuned         bool
	volume        int
	sound         queue.Sound
	skipsSegments bool
}

// mustSeek in holding.seeks matches no count, so the position is sent again.
const mustSeek = -1

var skippedSegments = []string{"sponsor", "selfpromo", "interaction", "music_offtopic"}

func (g *guild) reconcileRemote() {
	r := &g.remote
	if g.wantedChannel() == "" {
		g.leaveNode()
		return
	}
	if g.place(); r.node == nil {
		return
	}
	if name := r.node.Name(); g.state.Player.Joined && g.state.Player.Node != name {
		g.update(func(s *queue.State) { s.Player.Node = name })
	}
	connection := r.node.Connection()
	if connection == nil {
		return
	}
	if connection != r.connection {
		g.follow(connection)
	}
	if r.inFlight != nil || r.pause.armed() || r.mustVacateFirst() {
		return
	}
	link := g.voice.link
	credentials := lavalink.Voice{Token: link.Token, Endpoint: link.Endpoint, SessionID: link.Session, ChannelID: string(link.Channel)}
	skipsSegments := g.state.Settings.SponsorBlock && connection.Info.HasPlugin(lavalink.SponsorBlockPlugin)
	switch {
	case !r.known:
		g.inspectPlayer()
	case g.voice.usable() && credentials != r.holds.voice:
		g.sendVoice(credentials)
	case g.voice.usable() && !r.holds.connected:
		g.spoilVoice()
	case r.holds.connected && skipsSegments != r.holds.skipsSegments:
		g.sendSegments(skipsSegments)
	default:
		g.sendPlayback()
	}
}

// call makes one request. Unless the guild has left the node or the connection
// meanwhile, then hears how it went.
func (g *guild) call(request func(context.Context, lavalink.Session) error, then func(error)) {
	r := &g.remote
	connection, returned := r.connection, make(chan struct{})
	r.inFlight = returned
	g.beside(connection.Context, func(ctx context.Context) error {
		defer close(returned)
		return request(ctx, connection.Session)
	}, func(err error) {
		if r.inFlight != returned {
			return
		}
		if r.inFlight = nil; r.connection == connection {
			then(err)
		}
	})
}

// requestFailed handles a request that may or may not have landed.
func (g *guild) requestFailed(err error) {
	r := &g.remote
	r.known = false
	if r.connection.Context.Err() != nil {
		g.after(&r.pause, 50*time.Millisecond, nil) // the node is about to say that it has disconnected
		return
	}
	if r.failures++; r.failures == failuresBeforeMoving {
		g.log().Warn("requests to the node keep failing", "node", r.node.Name(), "error", err)
		r.node.ReportFailure()
	}
	g.after(&r.pause, time.Duration(min(r.failures, 20))*100*time.Millisecond, nil)
}

// refused reports whether the node understood a request and could not carry it out.
func refused(err error) bool {
	status := lavalink.StatusOf(err)
	return status == http.StatusBadRequest || status == http.StatusInternalServerError
}

func (g *guild) sendVoice(credentials lavalink.Voice) {
	r := &g.remote
	const audibleLoss = 500 * time.Millisecond
	if r.suspicion.armed() && time.Since(r.suspectAt) > audibleLoss {
		g.fellSilent()
	}
	r.clearSuspicion()
	g.call(func(ctx context.Context, session lavalink.Session) error {
		return session.Update(ctx, string(g.id), lavalink.Update{Voice: &credentials})
	}, func(err error) {
		switch {
		case err == nil:
			r.holds.voice, r.holds.connected, g.voice.acceptedAt = credentials, true, time.Now()
			r.failures, r.connectedAt = 0, time.Now()
		case refused(err) || errors.Is(err, context.DeadlineExceeded):
			// A handshake that hangs blocks that player's voice, and one of the
			// node's threads, for good. So it gets a new player, and few more tries.
			if !refused(err) {
				g.voice.attempts += rejoinAttempts / 2
			}
			g.log().Warn("the node cannot connect to voice", "node", r.node.Name(), "error", err)
			r.node.ReportFailure() // so that the next try is on another, if there is one
			g.leaveNode()
			g.spoilVoice()
		default:
			g.requestFailed(err)
		}
	})
}

func (g *guild) sendSegments(skip bool) {
	var categories []string
	if g.remote.holds.skipsSegments = skip; skip {
		categories = skippedSegments
	}
	g.call(func(ctx context.Context, session lavalink.Session) error {
		return session.SkipSegments(ctx, string(g.id), categories)
	}, func(err error) {
		if err != nil { // not worth holding up the music for
			g.log().Warn("cannot set up SponsorBlock", "error", err)
		}
	})
}

func (g *guild) sendPlayback() {
	r := &g.remote
	// A seek empties the node's buffer, behind which a filter would wait. In an Ogg file it would be heard as a jump.
	if entry := g.state.Player.Current.Entry; entry != nil && !isOgg(&entry.Track) && r.holds.tuned && !r.holds.sound.Equal(g.state.Player.Sound) {
		r.holds.seeks = mustSeek
	}
	before := r.holds
	update := g.planTrack()
	if r.holds.connected && g.state.Player.Joined {
		g.planTuning(&update)
	}
	if update == (lavalink.Update{}) {
		if g.cueing() && !r.holds.paused {
			g.after(&r.pause, cueInterval, func() { r.known = false })
		}
		r.endedAt = time.Time{}
		return
	}
	play, loads := r.holds.play, update.Track != nil && update.Track.Encoded != nil
	g.call(func(ctx context.Context, session lavalink.Session) error {
		return session.Update(ctx, string(g.id), update)
	}, func(err error) {
		switch {
		case err == nil:
			if r.failures = 0; loads && !r.endedAt.IsZero() {
				g.Metrics.Gap.Observe(time.Since(r.endedAt).Seconds())
				r.endedAt = time.Time{}
			}
		case loads && refused(err):
			r.holds.play = before.play
			g.onPlayFailed(play, err)
		default:
			r.holds.seeks = before.seeks
			g.requestFailed(err)
		}
	})
}

// planTrack works out the change of track, pause and position, and records it as held.
func (g *guild) planTrack() (update lavalink.Update) {
	holds, current, now := &g.remote.holds, &g.state.Player.Current, time.Now()
	want := current.ID()
	// A stuck track is reported once, so the next process must not find one loaded.
	if !g.state.Player.Joined || want == g.recovery.broken {
		want = ""
	}
	// Without voice the node runs through a track unheard, so it is paused.
	paused := g.state.Player.Pause != queue.NotPaused || !holds.connected
	switch {
	case want == holds.play:
		if want == "" {
			break
		}
		if paused != holds.paused {
			holds.paused, update.Paused = paused, &paused
		}
		if holds.connected && holds.seeks != current.Seeks && !holds.opening {
			if holds.seeks = current.Seeks; current.Entry.Track.Seekable {
				update.Position = g.rebase(now)
			}
			if holds.volume == 0 && g.state.Player.Volume > 0 && isOgg(&current.Entry.Track) {
				holds.paused, update.Paused = true, new(true)
				g.after(&g.remote.pause, cueSettling, nil)
			}
		}
	case want == "" || paused:
		if holds.play != "" {
			holds.play, update.Track = "", &lavalink.TrackUpdate{}
		}
	case holds.play == "" && g.remote.suspicion.armed(): // nobody might hear it
	case current.Entry.Track.Seekable && current.Position >= current.Entry.Track.Length:
		g.endPlay(want, queue.Finished) // it ran out while nobody was there to see
		return g.planTrack()
	default:
		holds.play, holds.paused, holds.seeks = want, false, current.Seeks
		g.recovery.onLoad(now)
		update.Track = &lavalink.TrackUpdate{Encoded: &current.Entry.Track.Encoded, UserData: lavalink.UserData{Play: string(want)}}
		// Always a position: an encoded track carries one of its own.
		update.Position, update.Paused = g.rebase(now), &paused
		holds.opening = isOgg(&current.Entry.Track)
		if holds.opening && *update.Position > 0 {
			update.Position, holds.seeks = new(int64(0)), mustSeek
		}
	}
	return update
}

// rebase returns the position to give the node, after which both agree on it again.
func (g *guild) rebase(now time.Time) *int64 {
	current, position := &g.state.Player.Current, g.state.Position(now)
	if !current.Entry.Track.Seekable && position != 0 {
		position = 0
		g.updatePlay(func(s *queue.State) { s.Correct(0, now) })
	}
	// After a seek in an Ogg file, the node counts from zero again.
	if warped := g.state.Player.Sound.Speed() != 1 || position > 0 && isOgg(&current.Entry.Track); warped != current.Warped {
		g.updatePlay(func(s *queue.State) { s.Player.Current.Warped = warped })
	}
	g.recovery.sentPosition = position
	return new(int64(position))
}

func (g *guild) planTuning(update *lavalink.Update) {
	holds, player := &g.remote.holds, &g.state.Player
	volume := player.Volume
	if g.cueing() {
		volume = 0
	}
	if !holds.tuned || holds.volume != volume {
		update.Volume = &volume
	}
	if !holds.tuned || !holds.sound.Equal(player.Sound) {
		update.Filters = filtersOf(player.Sound.Mix(), g.remote.connection.Info.Filters)
	}
	holds.tuned, holds.volume, holds.sound = true, volume, player.Sound
}

// reconcileClock keeps the stored position running exactly while the play is audible.
func (g *guild) reconcileClock() {
	r, current := &g.remote, &g.state.Player.Current
	if current.Entry == nil || r.node != nil && (!r.known || r.inFlight != nil) {
		return
	}
	now, play := time.Now(), current.ID()
	sounding := r.holds.connected && !r.holds.paused && r.holds.play == play &&
		play != g.recovery.broken && !g.cueing() && g.state.Player.Pause == queue.NotPaused
	switch running := !current.Since.IsZero(); {
	case sounding && !running:
		g.updatePlay(func(s *queue.State) { s.Run(now) })
	case running && !sounding:
		g.updatePlay(func(s *queue.State) { s.Stall(now) })
	}
}
