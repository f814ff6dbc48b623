package actions

import (
	"context"
	"errors"
	"strings"
	"time"

	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// ErrNotJoined refuses a request that needs the bot in voice.
var ErrNotJoined = errors.New("the bot is not in a voice channel")

// Pause holds the current track.
func (s *Service) Pause(ctx context.Context, actor player.Actor) (*queue.State, error) {
	return s.control(ctx, actor, player.Control, func(state *queue.State, now time.Time) error {
		if !state.Player.Joined {
			return queue.ErrNothingPlaying
		}
		return state.Pause(queue.PausedByPerson, now)
	})
}

// Target picks waiting entries out of a state.
type Target func(*queue.State) ([]*queue.Entry, error)

// Positions targets the entries from first to last, counted from 1.
func Positions(first, last int) Target {
	return func(state *queue.State) ([]*queue.Entry, error) { return state.Range(first, last) }
}

// Matching targets the entries that match, of which there must be one.
func Matching(match func(*queue.Entry) bool) Target {
	return func(state *queue.State) ([]*queue.Entry, error) { return atLeastOne(state.Select(match)) }
}

// Entry targets the entry with an id.
func Entry(id queue.EntryID) Target {
	return Matching(func(entry *queue.Entry) bool { return entry.ID == id })
}

func atLeastOne(entries []*queue.Entry) ([]*queue.Entry, error) {
	if len(entries) == 0 {
		return nil, queue.ErrNoEntry
	}
	return entries, nil
}

// Skipping says what a skip is aimed at.
type Skipping struct {
	// To, if set, is the entry to play next.
	To Target
	// Play, if set, is the play that the person saw. It fails if that has ended.
	Play queue.PlayID
	// AskedAt, if set, is when the person acted. A play that began just after
	// that is not the one they meant.
	AskedAt time.Time
}

// Skipped describes what [Service.Skip] did.
type Skipped struct {
	// Entry was skipped, or voted on.
	Entry *queue.Entry
	// Next is now playing, if anything is.
	Next *queue.Entry
	// Tally is the zero value unless there was a vote.
	Tally queue.Tally
}

// Pending reports whether the skip still lacks votes.
func (s *Skipped) Pending() bool { return s.Tally.Votes < s.Tally.Needed }

// Skip ends the current track, or votes to.
func (s *Service) Skip(ctx context.Context, actor player.Actor, skipping Skipping) (*Skipped, error) {
	request := player.Request{Actor: actor, Right: player.Skip, Urgent: true}
	var decided *Skipped
	return player.DoChecked(ctx, s.Players, request, func(state *queue.State, access *player.Access, now time.Time) (*Skipped, error) {
		if decided != nil && state.Player.Current.ID() != skipping.Play {
			return decided, nil // a retry after a conflict, and somebody else has ended that play
		}
		if decided == nil && skipping.Play == "" {
			skipping.Play = state.Player.Current.ID()
		}
		var err error
		decided, err = skipping.apply(state, access, now)
		return decided, err
	})
}

func (k *Skipping) apply(state *queue.State, access *player.Access, now time.Time) (*Skipped, error) {
	current := state.Player.Current
	switch {
	case current.Entry == nil:
		return nil, queue.ErrNothingPlaying
	case k.Play != current.ID():
		return nil, queue.ErrStalePlay
	case k.To == nil && k.raced(state, now):
		return &Skipped{Entry: state.History[len(state.History)-1].Entry, Next: current.Entry}, nil
	}
	skipped, passed := &Skipped{Entry: current.Entry}, []*queue.Entry{current.Entry}
	var target queue.EntryID
	if k.To != nil {
		entries, err := k.To(state)
		if err != nil {
			return nil, err
		}
		target = entries[0].ID
		passed = append(passed, state.Queue[:state.PositionOf(target)-1]...)
	}
	if err := access.Check(state, player.Skip, player.Requesters(passed)...); err != nil {
		if !errors.Is(err, player.ErrNeedVote) || k.To != nil {
			return nil, err
		}
		skipped.Tally = state.Vote(access.User, access.Voters)
		if skipped.Pending() {
			return skipped, nil
		}
	}
	err := state.Skip(target, now)
	skipped.Next = state.Player.Current.Entry
	if skipped.Next != nil {
		comeBack(state, &access.Actor, now)
	}
	return skipped, err
}

// raced reports whether the track that the person meant ended while their
// request was on its way. The window bounds the harm of a wrong clock.
func (k *Skipping) raced(state *queue.State, now time.Time) bool {
	const window = time.Second
	if k.AskedAt.IsZero() || len(state.History) == 0 {
		return false
	}
	endedAt := state.History[len(state.History)-1].EndedAt
	return endedAt.Equal(state.Player.Current.Began) && k.AskedAt.UnixMilli() < endedAt.UnixMilli() && now.Sub(endedAt) < window
}

// Back plays the previous track, with the current one next.
func (s *Service) Back(ctx context.Context, actor player.Actor) (*queue.State, error) {
	return s.control(ctx, actor, player.Seek, func(state *queue.State, now time.Time) error {
		if err := state.Back(now); err != nil {
			return err
		}
		comeBack(state, &actor, now)
		return nil
	})
}

// Replay starts the current track again.
func (s *Service) Replay(ctx context.Context, actor player.Actor) (*queue.State, error) {
	return s.control(ctx, actor, player.Seek, func(state *queue.State, now time.Time) error {
		comeBack(state, &actor, now)
		return state.Replay(now)
	})
}

// Seek moves within the current track, to a time such as 1:30 or by one such as +30.
func (s *Service) Seek(ctx context.Context, actor player.Actor, to string) (*queue.State, error) {
	to = strings.TrimSpace(to)
	digits, forward := strings.CutPrefix(to, "+")
	digits, backward := strings.CutPrefix(digits, "-")
	amount, err := resolve.ParseTime(digits)
	if err != nil || forward && backward {
		return nil, resolve.ErrBadTime
	}
	return s.control(ctx, actor, player.Seek, func(state *queue.State, now time.Time) error {
		switch {
		case forward:
			return state.Seek(state.Position(now)+amount, now)
		case backward:
			return state.Seek(state.Position(now)-amount, now)
		}
		return state.Seek(amount, now)
	})
}

// SetVolume sets the volume in percent.
func (s *Service) SetVolume(ctx context.Context, actor player.Actor, percent int) (*queue.State, error) {
	return s.changeVolume(ctx, actor, func(int) int { return percent })
}

// NudgeVolume changes the volume by a step, as far as its range allows.
func (s *Service) NudgeVolume(ctx context.Context, actor player.Actor, step int) (*queue.State, error) {
	return s.changeVolume(ctx, actor, func(volume int) int { return min(queue.MaxVolume, max(0, volume+min(step, queue.MaxVolume))) })
}

// audibleVolume is the least at which a track counts as heard.
const audibleVolume = 10

func (s *Service) changeVolume(ctx context.Context, actor player.Actor, change func(int) int) (*queue.State, error) {
	request := player.Request{Actor: actor, Right: player.Control}
	return s.controlChecked(ctx, request, func(state *queue.State, access *player.Access, _ time.Time) error {
		before := state.Player.Volume
		if err := state.SetVolume(change(before)); err != nil || state.Player.Volume >= min(before, audibleVolume) {
			return err
		}
		return access.Check(state, player.Silence)
	})
}

// SetLoop sets what repeats.
func (s *Service) SetLoop(ctx context.Context, actor player.Actor, mode queue.Loop) (*queue.State, error) {
	return s.control(ctx, actor, player.Control, func(state *queue.State, _ time.Time) error { return state.SetLoop(mode) })
}

// Leave takes the bot out of voice, keeps the queue, and cancels the requests under way.
func (s *Service) Leave(ctx context.Context, actor player.Actor) (*queue.State, error) {
	request := player.Request{Actor: actor, Right: player.Stop}
	return s.controlChecked(ctx, request, func(state *queue.State, access *player.Access, now time.Time) error {
		if !access.BotInVoice() {
			return ErrNotJoined
		}
		state.Leave(now)
		return nil
	})
}

// Stop empties the queue, leaves, and cancels the requests under way.
func (s *Service) Stop(ctx context.Context, actor player.Actor) (*queue.State, error) {
	request := player.Request{Actor: actor, Right: player.Stop}
	return s.controlChecked(ctx, request, func(state *queue.State, access *player.Access, now time.Time) error {
		if !access.BotInVoice() && !isKept(state) {
			return queue.ErrNothingPlaying
		}
		state.Stop(now)
		return nil
	})
}

// SetAutoplay says whether related tracks follow when the queue runs out.
func (s *Service) SetAutoplay(ctx context.Context, actor player.Actor, enabled bool) (*queue.State, error) {
	return edit(ctx, s, actor, player.Control, returningState(func(state *queue.State, _ time.Time) error {
		state.SetAutoplay(enabled)
		return nil
	}))
}

// ErrBadSleep refuses a sleep time that cannot be read, or is out of range.
var ErrBadSleep = errors.New("the sleep time must be up to 24 hours, track, or off")

// Sleep makes the bot leave after a time (a bare number is minutes), after
// this track ("track"), or not at all ("off").
func (s *Service) Sleep(ctx context.Context, actor player.Actor, after string) (*queue.State, error) {
	var sleep queue.Sleep
	right := player.Silence
	after = strings.ToLower(strings.TrimSpace(after))
	switch after {
	case "off":
		right = player.Control
	case "track", "this track":
		sleep.AfterTrack = true
	default:
		if strings.Trim(after, "0123456789") == "" {
			after += "m"
		}
		wait, err := resolve.ParseTime(after)
		if err != nil || wait == 0 || wait.Duration() > 24*time.Hour {
			return nil, ErrBadSleep
		}
		sleep.At = time.Now().Add(wait.Duration())
	}
	return edit(ctx, s, actor, right, returningState(func(state *queue.State, _ time.Time) error {
		switch {
		case !state.Player.Joined:
			return ErrNotJoined
		case sleep.AfterTrack && state.Player.Current.Entry == nil:
			return queue.ErrNothingPlaying
		}
		state.Player.Sleep = sleep
		return nil
	}))
}
