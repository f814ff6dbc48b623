package backup

import (
	"strings"
	"testing"

	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

func TestPlaylistsAboveTheSizeLimitAreRestored(t *testing.T) {
	into := testkit.Must(store.Open(t.Context(), store.Options{DataDir: t.TempDir()}))
	defer into.Close()
	huge := &store.Playlist{Name: "Huge", Tracks: []queue.Track{{Encoded: strings.Repeat("x", store.MaxPlaylistBytes)}}}
	testkit.Must(0, into.RestorePlaylist(t.Context(), "1", huge))

	file := testkit.Must(open(sealed(goodPlaylist)))
	defer file.Close()
	leftOut, err := file.Restore(t.Context(), into, func() {})
	if lists := testkit.Must(into.Playlists(t.Context(), "1")); err != nil || len(leftOut) > 0 || len(lists) != 2 {
		t.Fatalf("the restore gave %v, left out %q, and the store holds %v", err, leftOut, lists)
	}
}
