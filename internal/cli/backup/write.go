package backup

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"time"

	"segue/internal/cli/admin"
	"segue/internal/storedjson"
	"segue/store"
)

// Written describes a finished backup.
type Written struct {
	Summary
	// LeftOut names each damaged part of the store, which the backup lacks.
	LeftOut []string `json:"left_out"`
}

type writer struct {
	Written
	to       *bufio.Writer
	checksum hash.Hash
	progress func()
}

// Write backs up a store, which a bot may be using: each guild and playlist is
// as it was at one moment. It calls progress after each.
func Write(ctx context.Context, from *store.Store, to io.Writer, progress func()) (Written, error) {
	w := &writer{to: bufio.NewWriter(to), checksum: sha256.New(), progress: progress}
	w.CreatedAt = time.Now().UTC().Truncate(time.Second)
	if err := w.line(header{Format, w.CreatedAt}); err != nil {
		return Written{}, err
	}
	for stored, err := range (&admin.Admin{Store: from}).Guilds(ctx) {
		if err == nil {
			err = w.guild(stored)
		}
		if err != nil {
			return Written{}, err
		}
	}
	for owner, err := range from.PlaylistOwners(ctx) {
		if err == nil {
			err = w.playlists(ctx, from, owner)
		}
		if err != nil {
			return Written{}, err
		}
	}
	if err := w.line(record{End: &end{hex.EncodeToString(w.checksum.Sum(nil))}}); err != nil {
		return Written{}, err
	}
	return w.Written, w.to.Flush()
}

func (w *writer) guild(stored admin.Guild) error {
	w.leaveOut(stored.String(), stored.Damage)
	state := stored.State
	// Wherever this is restored, no node holds the play.
	state.Player.Current.Loaded, state.Player.Node = false, ""
	return w.record(record{Guild: &guild{
		ID: stored.ID, Player: state.Player, Settings: state.Settings,
		Queue: state.Queue, History: state.History, Undos: state.Undos, Fields: state.Unread.Members(),
	}})
}

func (w *writer) playlists(ctx context.Context, from *store.Store, owner store.Owner) error {
	damage, err := from.CheckPlaylists(ctx, owner)
	if err != nil {
		return err
	}
	w.leaveOut(admin.PlaylistsOf(owner), damage)
	index, err := from.Playlists(ctx, owner)
	if err != nil && !errors.Is(err, store.ErrPlaylistDamaged) {
		return err
	}
	for _, info := range index {
		list, err := from.Playlist(ctx, owner, info.Name)
		if errors.Is(err, store.ErrPlaylistDamaged) || errors.Is(err, store.ErrNoPlaylist) {
			continue // reported above, or deleted just now
		}
		if err == nil {
			err = w.record(record{Playlist: &playlist{owner, *list}})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) leaveOut(where string, damage []store.Damage) {
	for _, part := range damage {
		w.LeftOut = append(w.LeftOut, fmt.Sprintf("%s: %s", where, part))
	}
}

func (w *writer) record(written record) error {
	w.count(written)
	w.progress()
	return w.line(written)
}

func (w *writer) line(value any) error {
	encoded, err := storedjson.Marshal(value)
	if err != nil {
		return err
	}
	w.checksum.Write(encoded)
	_, err = w.to.Write(append(encoded, '\n'))
	return err
}
