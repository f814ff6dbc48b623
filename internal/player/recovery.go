package player

import (
	"context"
	"errors"
	"slices"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/queue"
)

const (
	// lookupLimit bounds each of a rescue's two look-ups.
	lookupLimit = time.Second
	// provenAfter is how long a rescued play must last to earn fresh attempts.
	provenAfter = time.Minute
	// askAgainAfter is autoplay's wait after a look-up that no node answered.
	askAgainAfter = 2 * time.Second
)

// The ways to rescue a play, in order, as counted by [queue.Play.Rescues].
const (
	reloaded    = 1
	substituted = 2
)

var errUnexplained = errors.New("the node gave no reason")

// recovery keeps the music going past a broken track, and past the queue's end.
type recovery struct {
	// flawed is the play that had an exception, flaw.
	flawed queue.PlayID
	flaw   *lavalink.Exception
	// broken is the play that has failed and is being rescued.
	broken   queue.PlayID
	loadedAt time.Time
	// sentPosition is the latest that the node was given, and brokeAt that of the latest failure.
	sentPosition, brokeAt queue.Millis
	// starved says that the latest play was cleaned up without having been heard.
	starved bool

	// suggested identifies the latest moment for which autoplay was asked.
	suggested moment
	askAgain  alarm
}

type moment struct {
	plays int64
	idle  bool
}

func (r *recovery) onLoad(now time.Time) { r.flawed, r.flaw, r.loadedAt = "", nil, now }

// flawOf reports whether a play had an exception, and gives a cause either way.
func (r *recovery) flawOf(play queue.PlayID) (flawed bool, cause error) {
	if r.flawed == play && r.flaw != nil {
		return true, r.flaw
	}
	return r.flawed == play, errUnexplained
}

// onPlayFailed loads the track afresh, then seeks it on another source, and then skips it.
func (g *guild) onPlayFailed(play queue.PlayID, cause error) {
	current := &g.state.Player.Current
	if play != current.ID() || play == g.recovery.broken {
		return
	}
	g.recovery.broken = play
	now := time.Now()
	g.updatePlay(func(s *queue.State) { s.Unload(now) }) // or a restart would take it for finished
	entry, attempts := current.Entry, g.recovery.attemptsSpent(current)
	if resolve.Expired(entry.Track.URI, now) {
		attempts, cause = substituted, resolve.ErrExpired
	}
	g.log().Info("a track failed", "source", entry.Track.Source, "title", entry.Track.Title, "error", cause)

	var track queue.Track
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		track, attempts, err = g.findRescue(ctx, entry.Track, attempts)
		return err
	}, func(err error) {
		now := time.Now()
		if g.recovery.broken == play {
			g.recovery.broken = "" // it is current again if whatever interrupted it is taken back
		}
		if err == nil {
			g.Metrics.Rescues.Inc()
			g.apply(func(s *queue.State) error { return s.Rescue(play, track, attempts, now) })
		} else if g.endPlay(play, queue.Failed) {
			g.announce(Notice{Kind: TrackFailed, Entry: entry, Reason: cause, Streak: g.state.Player.Failures})
		}
	})
}

// attemptsSpent says how many ways to rescue a broken play are used up. One
// that lasted, as a radio stream does between drops, earns them all back.
func (r *recovery) attemptsSpent(broken *queue.Play) int {
	const samePlace = 2 * queue.Second
	moved := broken.Position - r.brokeAt
	r.brokeAt = broken.Position
	switch length := broken.Entry.Track.Length; {
	case length > 0 && broken.Position > r.sentPosition && broken.Position > length-samePlace:
		return substituted // nothing is left of it to rescue
	case time.Since(r.loadedAt) > provenAfter && max(moved, -moved) > samePlace:
		return 0
	}
	return broken.Rescues
}

func (g *guild) findRescue(ctx context.Context, broken queue.Track, attempts int) (queue.Track, int, error) {
	within := func(lookup func(context.Context, queue.Track) (queue.Track, error)) (queue.Track, error) {
		ctx, cancel := context.WithTimeout(ctx, lookupLimit)
		defer cancel()
		return lookup(ctx, broken)
	}
	if attempts < reloaded {
		// Real searches can outlast the limit, so this one gets a head start. The resolver keeps its result.
		g.m.running.Go(func() { _, _ = g.Resolver.Substitute(ctx, broken) })
		fresh, err := within(g.Resolver.Reload)
		if errors.Is(err, context.DeadlineExceeded) || resolve.NodeFailure(err) {
			fresh, err = broken, nil // the node fetches the audio afresh for each play anyway
		}
		if err == nil {
			return fresh, reloaded, nil
		}
	}
	if attempts >= substituted {
		return broken, attempts, resolve.ErrNothingFound
	}
	substitute, err := within(g.Resolver.Substitute)
	return substitute, substituted, err
}

// reconcileAutoplay fetches the next track while the last one still plays, and
// once more if that came to nothing.
func (g *guild) reconcileAutoplay() {
	s, player := &g.state, &g.state.Player
	if !player.Autoplay || !player.Joined || len(s.Queue) > 0 || player.Suggestion != nil {
		g.recovery.suggested = moment{}
		return
	}
	due := moment{player.Plays, player.Current.Entry == nil}
	if due == g.recovery.suggested || player.Failures >= queue.MaxFailures || !g.remote.known || !g.remote.holds.connected {
		return
	}
	g.recovery.suggested = due
	var heard []queue.Track // newest first
	if current := player.Current.Entry; current != nil {
		heard = append(heard, current.Track)
	}
	for _, played := range slices.Backward(s.History) {
		heard = append(heard, played.Entry.Track)
	}
	if len(heard) == 0 {
		return
	}
	play := player.Current.ID()
	var track queue.Track
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		track, err = g.Resolver.Related(ctx, heard)
		return err
	}, func(err error) {
		now := time.Now()
		entry := queue.NewEntry(track, "", now)
		entry.Autoplay = true
		switch {
		case err == nil:
			g.apply(func(s *queue.State) error { return s.Suggest(play, entry, now) })
		case g.recovery.suggested != due:
		case resolve.NodeFailure(err):
			g.after(&g.recovery.askAgain, askAgainAfter, func() { g.recovery.suggested = moment{} })
		case due.idle:
			g.announce(Notice{Kind: AutoplayDry, Reason: err})
		}
	})
}
