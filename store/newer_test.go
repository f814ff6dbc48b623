package store

import (
	"errors"
	"testing"

	"segue/internal/sim/testkit"
)

func TestNewerDataIsSetAsideWholeUnlessItIsBeingWritten(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, fields := open(), t.Context(), fieldMap{stampField: `{"format":2}`, "tracks": "new shape"}
		check(t, s.Update(ctx, "2", adding("A")))
		overwrite(t, s, guildKey("1"), fields)
		overwrite(t, s, recordKey("lease:0"), fields)
		newer := testkit.Must(s.ListNewer(ctx))
		equal(t, len(newer), 2)
		equal(t, rawFields(t, s, testkit.Must(s.SetAside(ctx, newer[1]))), fields)
		equal(t, testkit.Must(s.Revision(ctx, "1")) == Revision{}, true)

		overwrite(t, s, recordKey("lease:0"), fieldMap{stampField: `{"format":2,"revision":2}`})
		_, err := s.SetAside(ctx, newer[0])
		equal(t, errors.Is(err, ErrConflict), true)
	})
}

func TestAFileInUseIsNotSetAside(t *testing.T) {
	folder := t.TempDir()
	s := openStore(t, Options{DataDir: folder})
	check(t, s.Update(t.Context(), "1", adding("A")))
	if movedTo, err := SetFileAside(t.Context(), folder); err == nil {
		t.Fatalf("it was moved to %s", movedTo)
	}
}
