package store

import (
	"context"
	"errors"
	"slices"
	"testing"

	"segue/internal/sim/testkit"
	"segue/queue"
)

// nearlyFull leaves each owner 3,000 bytes.
type nearlyFull struct{ backend }

func (n nearlyFull) size(ctx context.Context, key string, fields []string) (int, error) {
	size, err := n.backend.size(ctx, key, fields)
	return size + MaxPlaylistBytes - 3000, err
}

func TestAnOwnersPlaylistsHaveASizeLimit(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := &Store{nearlyFull{open().backend}}, t.Context()
		list := func(name string, count int) *Playlist {
			return &Playlist{Name: name, Tracks: slices.Repeat([]queue.Track{track("夜")}, count)} // about 100 bytes each
		}
		put := func(owner Owner, name string, next *Playlist, want error) {
			t.Helper()
			edit := func(*Playlist) (*Playlist, error) { return next, nil }
			tried, done := s.TryPlaylist(ctx, owner, name, edit), s.EditPlaylist(ctx, owner, name, edit)
			if !errors.Is(tried, want) || !errors.Is(done, want) {
				t.Fatalf("got %v and %v, not %v", tried, done, want)
			}
		}
		put("1", "a", list("a", 20), nil)
		put("1", "b", list("b", 20), ErrPlaylistsTooLarge)
		put("2", "b", list("b", 20), nil)
		put("1", "a", list("a", 25), nil)
		put("1", "a", list("a", 35), ErrPlaylistsTooLarge)

		check(t, s.RestorePlaylist(ctx, "1", list("old", 90)))
		equal(t, len(testkit.Must(s.Playlist(ctx, "1", "old")).Tracks), 90)
		put("1", "new", list("new", 1), ErrPlaylistsTooLarge)
		put("1", "old", list("old", 91), ErrPlaylistsTooLarge)
		put("1", "old", list("old", 89), nil)
		put("1", "old", list("a much longer name", 89), nil)
		put("1", "a much longer name", nil, nil)
		put("1", "new", list("new", 1), nil)
	})
}
