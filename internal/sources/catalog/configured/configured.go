// Package configured opens the libraries that SEGUE_LIBRARY names, for the bot and the CLI alike.
package configured

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/library/folder"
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
	// Folder is the Library if that is one, and otherwise nil.
	Folder *folder.Folder
}

// Open asks no server and scans no folder. Folders keep their indexes in dataDir.
func Open(locations []catalog.Location, dataDir string, log *slog.Logger) (*Set, error) {
	set := &Set{}
	var libraries []library.Library
	for i, location := range locations {
		entry, err := open(location, dataDir, log.With("library", i+1))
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

func open(location catalog.Location, dataDir string, log *slog.Logger) (Entry, error) {
	switch location.Kind {
	case library.Subsonic:
		return Entry{Location: location, Library: subsonic.New(location.Server)}, nil
	case library.Jellyfin:
		return Entry{Location: location, Library: jellyfin.New(location.Server)}, nil
	}
	opened, err := folder.Open(folder.Options{Path: location.Folder, DataDir: dataDir, Log: log})
	return Entry{Location: location, Library: opened, Folder: opened}, err
}

// Folders returns the entries that are folders.
func (s *Set) Folders() []Entry {
	return slices.DeleteFunc(slices.Clone(s.Entries), func(entry Entry) bool { return entry.Folder == nil })
}

// Run keeps the folders' indexes up to date until ctx ends.
func (s *Set) Run(ctx context.Context) {
	var running sync.WaitGroup
	for _, entry := range s.Folders() {
		running.Go(func() { entry.Folder.Run(ctx) })
	}
	running.Wait()
}

// Close closes the folders' indexes.
func (s *Set) Close() (err error) {
	for _, entry := range s.Folders() {
		err = errors.Join(err, entry.Folder.Close())
	}
	return err
}
