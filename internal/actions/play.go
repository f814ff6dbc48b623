package actions

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// Finder produces the tracks of a request.
type Finder func(context.Context) (resolve.Result, error)

// Placing says how new tracks are queued.
type Placing struct {
	When    queue.When
	Shuffle bool
}

// Added describes what [Service.Play] did.
type Added struct {
	Found resolve.Result
	// Entries holds at least one entry.
	Entries  []*queue.Entry
	Rejected queue.Rejected
	// Position is where the first entry landed; 0 is playing now.
	Position int
	// Wait is the time until it plays, if WaitKnown.
	Wait      queue.Millis
	WaitKnown bool
	Paused    bool
	// Kept counts the tracks left over from before, which now wait behind the new ones.
	Kept  int
	Stage player.StageAccess
	// Match is set if [Service.PlayCollection] was given a name.
	Match *CollectionMatch
}

// LimitError says that a guild's limits admitted none of a request's tracks.
type LimitError struct {
	Limits   queue.Limits
	Rejected queue.Rejected
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("the guild's limits rejected %+v", e.Rejected)
}

// Query returns the finder for what a person typed or picked.
func (s *Service) Query(actor player.Actor, input, source string) Finder {
	if ref, ok := ParsePlaylistOffer(input); ok {
		return s.FromPlaylist(actor, ref)
	}
	return func(ctx context.Context) (resolve.Result, error) {
		return namingMissed(s.Resolver.Resolve(ctx, input, source))
	}
}

// Play queues what find produces, and joins the actor's channel while find runs: see [player.Approach].
func (s *Service) Play(ctx context.Context, actor player.Actor, find Finder, placing Placing) (*Added, error) {
	approach, err := s.Players.Approach(ctx, actor, player.Summon, player.ToPlay)
	if err != nil {
		return nil, err
	}
	defer approach.Release()
	found, err := find(approach.Context())
	if err == nil {
		err = approach.Wait()
	}
	if err != nil { // a search that was cut short does not know why
		return nil, cmp.Or(context.Cause(approach.Context()), err)
	}
	entries := newEntries(found, actor.User)
	if placing.Shuffle {
		rand.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
	}
	request := player.Request{Actor: actor, Right: player.Summon, Approach: approach}
	return player.DoChecked(ctx, s.Players, request, func(state *queue.State, access *player.Access, now time.Time) (*Added, error) {
		added := &Added{Found: found, Entries: entries, Stage: approach.Stage}
		return added, added.apply(state, access, approach, placing.When, now)
	})
}

func newEntries(found resolve.Result, requester queue.UserID) []*queue.Entry {
	now := time.Now()
	entries := make([]*queue.Entry, len(found.Tracks))
	for i, track := range found.Tracks {
		entries[i] = queue.NewEntry(track, requester, now)
	}
	if len(entries) == 1 {
		entries[0] = entries[0].StartingAt(found.Start)
	}
	return entries
}

func (a *Added) apply(state *queue.State, access *player.Access, approach *player.Approach, when queue.When, now time.Time) error {
	if !access.IsDJ(state) {
		a.Entries, a.Rejected = state.Screen(a.Entries)
		if len(a.Entries) == 0 {
			return &LimitError{state.Settings.Limits, a.Rejected}
		}
	}
	if !state.Player.Joined {
		a.Kept = len(state.Entries())
		if a.Kept > 0 {
			when = queue.Now
		}
	} else if err := mayJump(state, access, when); err != nil {
		return err
	}
	if err := state.Add(a.Entries, when, now); err != nil {
		return err
	}
	channel := approach.Channel
	if state.Player.Joined && !approach.Moves { // it may have been dragged during the search
		channel = state.Player.VoiceChannel
	}
	enter(state, &access.Actor, channel, now)
	a.Position = state.PositionOf(a.Entries[0].ID)
	a.Paused = state.Player.Pause != queue.NotPaused && state.Player.Pause != queue.PausedAlone // which ends by itself
	a.Wait, a.WaitKnown = state.Wait(a.Position, now)
	return nil
}

// mayJump keeps "next" and "now" from being a way round the DJ role, the fair
// queue or the vote.
func mayJump(state *queue.State, access *player.Access, when queue.When) error {
	switch {
	case when == queue.Last || state.Player.Current.Entry == nil:
		return nil
	case when == queue.Now:
		return access.Check(state, player.PlayNow)
	}
	return access.Check(state, player.PlayNext)
}

// Joined describes what [Service.Join] or [Service.Resume] did.
type Joined struct {
	*queue.State
	Stage player.StageAccess
}

// Join brings the bot to the actor's channel, where a kept queue continues.
func (s *Service) Join(ctx context.Context, actor player.Actor) (Joined, error) {
	if actor.Voice == "" {
		return Joined{}, player.ErrNotInVoice
	}
	view, err := s.Players.View(ctx, actor.Guild)
	if err != nil {
		return Joined{}, err
	}
	right := player.Summon
	if isKept(&view.State) { // so joining is resuming
		right = player.Control
	}
	approach, err := s.Players.Approach(ctx, actor, right, player.ToJoin)
	if err != nil {
		return Joined{}, err
	}
	defer approach.Release()
	if approach.Channel != actor.Voice { // a manager, taking the bot from its listeners
		err = s.Cache.CheckJoin(actor.Guild, actor.Voice)
	} else {
		err = approach.Wait()
	}
	if err != nil {
		return Joined{}, err
	}
	request := player.Request{Actor: actor, Right: right, Urgent: true, Approach: approach}
	state, err := player.Do(ctx, s.Players, request, returningState(func(state *queue.State, now time.Time) error {
		enter(state, &actor, actor.Voice, now)
		return nil
	}))
	return Joined{state, approach.Stage}, err
}

// isKept reports whether the bot has left tracks behind.
func isKept(state *queue.State) bool {
	return !state.Player.Joined && (state.Player.Current.Entry != nil || len(state.Queue) > 0)
}

// Resume ends a pause, or rejoins to continue a kept queue.
func (s *Service) Resume(ctx context.Context, actor player.Actor) (Joined, error) {
	view, err := s.Players.View(ctx, actor.Guild)
	if err != nil {
		return Joined{}, err
	}
	if isKept(&view.State) {
		return s.Join(ctx, actor)
	}
	state, err := s.control(ctx, actor, player.Control, func(state *queue.State, _ time.Time) error { return state.Resume() })
	return Joined{State: state}, err
}

// RecentTracks returns the tracks that the actor last asked for in the guild, newest first.
func (s *Service) RecentTracks(ctx context.Context, actor player.Actor) ([]queue.Track, error) {
	view, err := s.Players.View(ctx, actor.Guild)
	if err != nil {
		return nil, err
	}
	var tracks []queue.Track
	for _, played := range slices.Backward(view.History) {
		track := played.Entry.Track
		repeated := slices.ContainsFunc(tracks, func(other queue.Track) bool { return other.Key() == track.Key() })
		if played.Entry.Requester == actor.User && played.Outcome != queue.Failed && !repeated && !resolve.Expired(track.URI, time.Now()) {
			tracks = append(tracks, track)
		}
	}
	return tracks, nil
}
