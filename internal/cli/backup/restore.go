package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"segue/internal/cli/admin"
	"segue/queue"
	"segue/store"
)

// Restore replaces each guild and playlist that the backup has, and leaves the
// rest of the store alone. It returns the playlists whose owners have no room
// for them. It calls progress after each record, from any goroutine.
func (f *File) Restore(ctx context.Context, into *store.Store, progress func()) (leftOut []string, _ error) {
	if _, err := f.content.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(8) // lets Redis sync several writes to its disk at once
	_, err := read(f.content, func(found record) error {
		switch {
		case !f.wants(found):
		case found.Guild != nil:
			group.Go(func() error {
				defer progress()
				return into.Update(ctx, found.Guild.ID, found.Guild.replace)
			})
		default: // in turn, because one owner's playlists would conflict
			defer progress()
			err := found.Playlist.restore(ctx, into)
			if !errors.Is(err, store.ErrTooManyPlaylists) {
				return err
			}
			leftOut = append(leftOut, fmt.Sprintf("%s: %s: %v", admin.PlaylistsOf(found.Playlist.Owner), found.Playlist.Name, err))
		}
		return ctx.Err()
	})
	return leftOut, cmp.Or(group.Wait(), err)
}

// replace puts the backup in place of a state that a bot may be playing.
func (g *guild) replace(state *queue.State) error {
	before := state.Player
	*state = g.state()
	state.Mend()
	player := &state.Player
	player.Node, player.Panel = before.Node, cmp.Or(before.Panel, player.Panel)
	if !player.Joined {
		player.Node = ""
	}
	if before.Plays == 0 {
		return nil
	}
	// The restored play needs a number beyond any that a node has seen. With the
	// same one it would not be loaded again, and from a lower one the bot would
	// skip ahead to what the node plays.
	player.Plays = max(player.Plays, before.Plays) + 1
	if player.Current.Entry != nil {
		player.Current.Number = player.Plays
	}
	return nil
}

func (p *playlist) restore(ctx context.Context, into *store.Store) error {
	if err := into.RestorePlaylist(ctx, p.Owner, &p.Playlist); !errors.Is(err, store.ErrPlaylistDamaged) {
		return err
	}
	if err := into.RepairPlaylists(ctx, p.Owner); err != nil {
		return err
	}
	return into.RestorePlaylist(ctx, p.Owner, &p.Playlist)
}
