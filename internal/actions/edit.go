package actions

import (
	"context"
	"math/rand/v2"
	"time"

	"segue/internal/player"
	"segue/queue"
)

// pinned resolves a target once. If the change is applied again, it concerns
// the same entries, wherever they then stand.
func pinned(target Target) Target {
	var entries []*queue.Entry
	return func(state *queue.State) (_ []*queue.Entry, err error) {
		if entries == nil {
			entries, err = target(state)
		}
		return entries, err
	}
}

// Remove takes entries out of the queue, and returns them.
func (s *Service) Remove(ctx context.Context, actor player.Actor, target Target) ([]*queue.Entry, error) {
	target = pinned(target)
	return editChecked(ctx, s, actor, player.Remove, func(state *queue.State, access *player.Access, _ time.Time) ([]*queue.Entry, error) {
		entries, err := target(state)
		if err == nil {
			err = access.Check(state, player.Remove, player.Requesters(entries)...)
		}
		if err != nil {
			return nil, err
		}
		return state.Remove(entries)
	})
}

// Prune removes the duplicates, the tracks of people who are absent, or the
// actor's own ("mine").
func (s *Service) Prune(ctx context.Context, actor player.Actor, what string) ([]*queue.Entry, error) {
	switch what {
	case "duplicates":
		return s.Remove(ctx, actor, func(state *queue.State) ([]*queue.Entry, error) { return atLeastOne(state.Duplicates()) })
	case "mine":
		return s.Remove(ctx, actor, Matching(func(entry *queue.Entry) bool { return entry.Requester == actor.User }))
	case "absent":
		return s.Remove(ctx, actor, func(state *queue.State) ([]*queue.Entry, error) {
			room := actor.Voice
			if state.Player.Joined {
				room = state.Player.VoiceChannel
			}
			return atLeastOne(state.Select(func(entry *queue.Entry) bool {
				return entry.Requester != "" && s.Cache.ChannelOf(actor.Guild, entry.Requester) != room
			}))
		})
	}
	return nil, &queue.ChoiceError{Name: "what", Given: what, Choices: []string{"duplicates", "absent", "mine"}}
}

// Move puts an entry at a position, and returns the entry.
func (s *Service) Move(ctx context.Context, actor player.Actor, target Target, position int) (*queue.Entry, error) {
	target = pinned(target)
	return editChecked(ctx, s, actor, player.Move, func(state *queue.State, access *player.Access, _ time.Time) (*queue.Entry, error) {
		entries, err := target(state)
		if err == nil {
			err = access.Check(state, player.Move, entries[0].Requester)
		}
		if err != nil {
			return nil, err
		}
		return entries[0], state.Move(entries[0].ID, position)
	})
}

// Shuffle reorders the queue, and returns its length.
func (s *Service) Shuffle(ctx context.Context, actor player.Actor) (int, error) {
	seed := rand.Uint64()
	return edit(ctx, s, actor, player.Shuffle, func(state *queue.State, _ time.Time) (int, error) {
		return len(state.Queue), state.Shuffle(seed)
	})
}

// Clear empties the queue, cancels the requests for tracks under way, and returns how many entries went.
func (s *Service) Clear(ctx context.Context, actor player.Actor) (int, error) {
	return editChecked(ctx, s, actor, player.Clear, func(state *queue.State, access *player.Access, _ time.Time) (int, error) {
		if len(state.Queue) == 0 && len(access.Requesting) > 0 {
			return 0, nil
		}
		return state.Clear()
	})
}

// Undo takes back the latest destructive change. After a stop, the bot comes back too.
func (s *Service) Undo(ctx context.Context, actor player.Actor) (queue.Undone, error) {
	return editChecked(ctx, s, actor, player.Move, func(state *queue.State, access *player.Access, now time.Time) (queue.Undone, error) {
		if err := access.Check(state, player.Move, player.Requesters(state.UndoDisplaces())...); err != nil {
			return queue.Undone{}, err
		}
		before := *state
		undone, err := state.Undo(now)
		if err == nil {
			err = mayRestore(&before, state, &actor)
		}
		if undone.Kind == queue.ChangeStop && undone.Restored > 0 {
			comeBack(state, &actor, now)
		}
		return undone, err
	})
}

// mayRestore keeps removing, adding and undoing from being a way round the limit per person.
func mayRestore(before, after *queue.State, actor *player.Actor) error {
	limits := after.Settings.Limits
	if limits.PerPerson == 0 || actor.IsDJ(after) {
		return nil
	}
	held := func(state *queue.State) (count int) {
		for _, entry := range state.Entries() {
			if entry.Requester == actor.User {
				count++
			}
		}
		return count
	}
	if excess := held(after) - max(limits.PerPerson, held(before)); excess > 0 {
		return &LimitError{limits, queue.Rejected{OverQuota: excess}}
	}
	return nil
}
