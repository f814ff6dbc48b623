package player

import (
	"context"
	"time"

	"segue/internal/lavalink"
	"segue/queue"
)

// backlogWait is how long the events that a node held may trail its REST answers.
const backlogWait = 300 * time.Millisecond

// foreignPlay stands for a track on the node that is no play of ours.
const foreignPlay queue.PlayID = "?"

// inspectPlayer asks the node what the player holds. It follows a resumed
// session, a request with no answer, and any doubt about voice.
func (g *guild) inspectPlayer() {
	var player *lavalink.Player
	g.remote.overtaken = false
	g.call(func(ctx context.Context, session lavalink.Session) (err error) {
		player, err = session.Player(ctx, string(g.id))
		return err
	}, func(err error) {
		switch {
		case err != nil:
			g.requestFailed(err)
		case g.remote.overtaken:
		case player == nil:
			g.forgetPlayer(time.Now())
		default:
			g.adopt(player)
		}
	})
}

func (g *guild) adopt(player *lavalink.Player) {
	r := &g.remote
	before, frozenAt := r.holds, r.frozenAt
	r.known, r.frozenAt = true, time.Time{}
	r.holds = holding{
		voice: player.Voice, connected: player.State.Connected, paused: player.Paused,
		seeks: before.seeks, skipsSegments: before.skipsSegments,
	}
	if player.Track != nil {
		r.holds.play = g.identify(player.Track)
	}
	current := &g.state.Player.Current
	if r.holds.play != before.play {
		r.holds.seeks = current.Seeks
	}
	if current.Entry != nil && r.holds.play == current.ID() && isOgg(&current.Entry.Track) {
		r.holds.opening = player.State.Position == 0
		if !current.Loaded && current.Position > 0 { // it was still being cued
			r.holds.seeks = mustSeek
		}
	}
	if !player.State.Connected {
		g.fellSilent()
	} else if !r.suspicion.armed() {
		r.clearSuspicion()
	}

	switch play := current.ID(); {
	case play == "" || play == g.recovery.broken:
	case r.holds.play == "":
		g.after(&r.pause, backlogWait, func() {
			if current.Loaded { // its end was reported to a socket that had closed
				g.endPlay(play, queue.Finished)
			}
		})
	case r.holds.play != play || !r.holds.connected || r.holds.seeks != current.Seeks:
	case !current.Warped:
		now := time.Now()
		g.updatePlay(func(s *queue.State) { s.Correct(queue.Millis(player.State.Position), now) })
	case !frozenAt.IsZero() && !player.Paused && g.state.Player.Pause == queue.NotPaused:
		g.updatePlay(func(s *queue.State) { s.Run(frozenAt) })
	}
}

// identify returns the play that a node's track belongs to, catching up with it
// if it is ahead of the state.
func (g *guild) identify(track *lavalink.Track) queue.PlayID {
	current := &g.state.Player.Current
	play := queue.PlayID(track.UserData.Play)
	switch {
	case play == "" && current.Entry != nil && current.Entry.Track.Identifier == track.Info.Identifier:
		return current.ID()
	case play == "":
		return foreignPlay
	case play != current.ID():
		now := time.Now()
		g.apply(func(s *queue.State) error { return s.CatchUp(play, now) })
	}
	return play
}

// suspectVoice checks the voice connection after a wait in which it may mend.
// A close event does not say which connection closed, so the node is asked.
func (g *guild) suspectVoice(wait time.Duration) {
	r := &g.remote
	if r.suspectAt.IsZero() {
		r.suspectAt = time.Now()
	}
	if due := time.Now().Add(wait); !r.suspicion.armed() || due.Before(r.suspicion.at) {
		g.at(&r.suspicion, due, func() { r.known, r.overtaken = false, true })
	}
}

func (r *remote) clearSuspicion() {
	r.suspicion.stop()
	r.suspectAt = time.Time{}
}

// fellSilent records that the node has no voice. The play will continue from
// where it was last heard.
func (g *guild) fellSilent() {
	r, since := &g.remote, time.Now()
	if !r.suspectAt.IsZero() {
		since = r.suspectAt
	}
	r.clearSuspicion()
	r.holds.connected, r.holds.seeks = false, mustSeek
	if !g.state.Player.Current.Since.IsZero() {
		g.updatePlay(func(s *queue.State) { s.Stall(since) })
	}
}
