package store

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"segue/internal/engine/revision"
	"segue/internal/files/sqlitefile"
	"segue/queue"
)

// Newer is a document that a newer release has stored in a newer format. One of
// Guild, Owner and Record is set.
type Newer struct {
	FormatError
	Guild queue.GuildID
	// Owner is that of some playlists.
	Owner  Owner
	Record string

	stamp string
}

// ListNewer lists every document of a newer format.
func (s *Store) ListNewer(ctx context.Context) ([]Newer, error) {
	var found []Newer
	for _, prefix := range []string{recordPrefix, guildPrefix, playlistsPrefix} {
		for tag, err := range taggedKeys[string](ctx, s.backend, prefix) {
			if err != nil {
				return nil, err
			}
			key := prefix + tag + "}"
			fields, err := s.backend.read(ctx, 0, key, stampField)
			if err != nil {
				return nil, err
			}
			format := revision.Format(revision.Parse(fields[stampField]))
			if format <= Format {
				continue
			}
			newer := Newer{FormatError: FormatError{Name: key, Format: format}, stamp: fields[stampField]}
			switch prefix {
			case recordPrefix:
				newer.Record = tag
			case guildPrefix:
				newer.Guild = queue.GuildID(tag)
			default:
				newer.Owner = Owner(tag)
			}
			found = append(found, newer)
		}
	}
	return found, nil
}

// SetAside frees a newer document's key, and returns the key that it has moved to.
// A record is deleted instead: it may hold secrets, and can be rebuilt. The error
// is [ErrConflict] if the document has changed since it was listed.
func (s *Store) SetAside(ctx context.Context, newer Newer) (movedTo string, _ error) {
	fields, err := s.backend.read(ctx, time.Minute, newer.Name)
	if err != nil || len(fields) == 0 { // it may have expired
		return "", err
	}
	if newer.Record == "" {
		movedTo = newer.Name + ":newer:" + timeSuffix()
		if err := s.backend.write(ctx, change{key: movedTo, set: fields}); err != nil {
			return "", err
		}
	}
	return movedTo, s.backend.write(ctx, change{key: newer.Name, expect: newer.stamp, replace: true})
}

// SetFileAside renames the embedded file in a folder, so that [Open] makes a new
// one, and returns its new path. It fails while another process has the file open.
func SetFileAside(ctx context.Context, folder string) (movedTo string, _ error) {
	path, err := filepath.Abs(filepath.Join(folder, sqliteFile))
	if err != nil {
		return "", err
	}
	database, err := sql.Open("sqlite", sqlitefile.URL(path))
	if err != nil {
		return "", err
	}
	// Leaving WAL mode folds the log into the file, and needs the only connection to it.
	_, err = database.ExecContext(ctx, "PRAGMA journal_mode = DELETE")
	_ = database.Close()
	if err != nil {
		return "", fmt.Errorf("%s cannot be set aside, as when a bot is using it: %w", path, err)
	}
	movedTo = path + newerFileInfix + timeSuffix()
	return movedTo, os.Rename(path, movedTo)
}

const newerFileInfix = ".newer-"

// filesSetAside lists what [SetFileAside] has made of the embedded file at a path.
func filesSetAside(path string) (paths []string, _ error) {
	folder, name := filepath.Split(path)
	files, err := os.ReadDir(folder)
	for _, file := range files {
		if strings.HasPrefix(file.Name(), name+newerFileInfix) {
			paths = append(paths, filepath.Join(folder, file.Name()))
		}
	}
	return paths, err
}

func timeSuffix() string { return time.Now().UTC().Format("20060102T150405.000") }
