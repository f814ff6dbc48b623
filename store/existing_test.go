package store

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"segue/internal/sim/testkit"
)

func TestOpenExistingCreatesNothing(t *testing.T) {
	missing := Options{DataDir: filepath.Join(t.TempDir(), "typo")}
	_, err := OpenExisting(t.Context(), missing)
	equal(t, errors.Is(err, ErrNoStore), true)
	standIn := testkit.Must(OpenWithoutCreating(t.Context(), missing))
	equal(t, new(testkit.Must(standIn.Load(t.Context(), "1")).State).Blank(), true)
	check(t, standIn.Close())
	_, err = os.Stat(missing.DataDir)
	equal(t, errors.Is(err, os.ErrNotExist), true)
}
