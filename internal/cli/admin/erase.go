package admin

import (
	"context"
	"time"

	"segue/queue"
)

// Abandoned reports whether a guild keeps tracks that nobody has come back for
// since a time. One that belongs in voice is in use, however quiet.
func Abandoned(state *queue.State, since time.Time) bool {
	return !state.Player.Joined && state.Player.ActiveAt.Before(since) && (len(state.Entries()) > 0 || len(state.Undos) > 0)
}

// Prune drops a guild's tracks and undo records if it is still [Abandoned]. Its
// settings, volume, filters, history and playlists are small or deliberate, and stay.
func (a *Admin) Prune(ctx context.Context, id queue.GuildID, since time.Time) (pruned bool, err error) {
	_, err = a.Edit(ctx, id, func(state *queue.State, _ time.Time) error {
		pruned = Abandoned(state, since)
		if !pruned {
			return ErrUnchanged
		}
		state.Queue, state.Undos = nil, nil
		state.Player.Current, state.Player.Pause, state.Player.Suggestion = queue.Play{}, queue.NotPaused, nil
		return nil
	})
	return pruned, err
}

// Forget erases a guild and all that is stored about it.
func (a *Admin) Forget(ctx context.Context, id queue.GuildID) error {
	if err := ctx.Err(); err != nil || a.DryRun {
		return err
	}
	ctx = context.WithoutCancel(ctx) // or half of it might stay
	_, err := a.Store.EraseGuilds(ctx, []queue.GuildID{id}, func(queue.GuildID, *queue.State) error { return nil })
	return err
}
