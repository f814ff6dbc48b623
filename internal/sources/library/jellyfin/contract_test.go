package jellyfin_test

import (
	"errors"
	"testing"

	"segue/internal/sim/jellyfinsim"
	"segue/internal/sim/librarytest"
	"segue/internal/sim/testkit"
	"segue/internal/sources/library"
	"segue/internal/sources/library/jellyfin"
)

func TestContract(t *testing.T) {
	collection := librarytest.InMemory()
	librarytest.Run(t, jellyfin.New(jellyfinsim.Start(t, collection).URL), collection, librarytest.Traits{Converts: true, NoISRC: true})
}

// The key may read everything, and the routes for files ask for no user.
func TestOnlyTheUsersMusicCanBeRead(t *testing.T) {
	lib := jellyfin.New(jellyfinsim.Start(t, librarytest.InMemory()).URL)
	for _, id := range []string{jellyfinsim.FilmID, jellyfinsim.PrivateSongID} {
		_, playing := lib.Audio(t.Context(), id, 0)
		_, showing := lib.Cover(t.Context(), id, 100)
		if !errors.Is(playing, library.ErrNotFound) || !errors.Is(showing, library.ErrNotFound) {
			t.Errorf("Audio gave %v, and Cover %v", playing, showing)
		}
	}
}

func TestAUserWhoIsMadeAgainKeepsTheSongs(t *testing.T) {
	server := jellyfinsim.Start(t, librarytest.InMemory())
	lib := jellyfin.New(server.URL)
	song := testkit.Must(lib.Random(t.Context(), 1, ""))[0]
	server.RemakeUser()
	if _, err := lib.Song(t.Context(), song.ID); err != nil {
		t.Error(err)
	}
}
