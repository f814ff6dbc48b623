package admin

import (
	"context"

	"segue/queue"
	"segue/store"
)

// ForgetUser erases a person as [store.Store.ForgetUser] does.
func (a *Admin) ForgetUser(ctx context.Context, user queue.UserID) (store.Erasure, error) {
	now, err := a.Now(ctx)
	switch {
	case err != nil:
		return store.Erasure{}, err
	case a.DryRun:
		return a.Store.FindUser(ctx, user, now)
	}
	return a.Store.ForgetUser(ctx, user, now)
}

// EditPlaylist changes a playlist as [store.Store.EditPlaylist] does.
// Once begun it ignores the end of ctx, which would leave the outcome unknown.
func (a *Admin) EditPlaylist(ctx context.Context, owner store.Owner, name string, edit func(*store.Playlist) (*store.Playlist, error)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if a.DryRun {
		return a.Store.TryPlaylist(ctx, owner, name, edit)
	}
	return a.Store.EditPlaylist(context.WithoutCancel(ctx), owner, name, edit)
}
