// Package configured opens the libraries that SEGUE_LIBRARY names, for the bot and the CLI alike.
package configured

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/library/jellyfin"
	"segue/internal/sources/library/subsonic"
)

// Set is the host's libraries, open.
type Set struct {
	Catalog *catalog.Catalog
	// Entries are in the order of the setting.
	Entries []Entry
}

// Entry is one library.
type Entry struct {
	// Name is what its ids begin with in the catalog.
	Name     string
	Location catalog.Location
	Library  library.Library
}

// Open asks no server and scans no folder. Folders keep their indexes in dataDir.
func Open(locations []catalog.Location, dataDir string, log *slog.Logger) (*Set, error) {
	set := &Set{}
	var libraries []library.Library
	for i, location := range locations {
		entry, err := open(location, dataDir, log)
		if err != nil {
			return nil, errors.Join(fmt.Errorf("SEGUE_LIBRARY: library %d: %w", i+1, err), set.Close())
		}
		set.Entries, libraries = append(set.Entries, entry), append(libraries, entry.Library)
	}
	set.Catalog = catalog.New(libraries...)
	for i, name := range set.Catalog.Names() {
		set.Entries[i].Name = name
	}
	return set, nil
}

func open(location catalog.Location, _ string, _ *slog.Logger) (Entry, error) {
	switch location.Kind {
	case library.Subsonic:
		return Entry{Location: location, Library: subsonic.New(location.Server)}, nil
	case library.Jellyfin:
		return Entry{Location: location, Library: jellyfin.New(location.Server)}, nil
	}
	return Entry{}, errors.New("folders cannot be read yet")
}

// Run keeps the folders' indexes up to date until ctx ends.
func (s *Set) Run(context.Context) {}

// EnsureScanned reads each folder that has no index yet, for a program that does not [Set.Run].
func (s *Set) EnsureScanned(context.Context) error { return nil }

// Close closes the folders' indexes.
func (s *Set) Close() error { return nil }
