// Package store keeps guilds, playlists and small records in Redis or in an
// embedded SQLite file, under one contract:
//
//   - Reading something that is absent gives its empty value, not an error.
//   - A write is atomic, and happens only if the stored [Revision] is the one
//     that was read. Otherwise it fails with [ErrConflict] and changes nothing.
//   - A write that fails in any other way may still have landed. Its id is then
//     in the next revision read; see [Revision.Includes].
//   - Data of a newer format is refused with a [FormatError]. Data that cannot
//     be read is reported as [Damage] and set aside by the next write.
//   - Unknown fields and members are kept through every write. A member whose
//     value cannot be used falls back alone; see [queue.Unread].
//   - Deleting something twice is not an error.
//
// Every call has its own time limit, so a hung server cannot hang a caller.
package store

import (
	"context"
	"fmt"
	"iter"
	"time"

	"segue/internal/engine/revision"
)

// Format is the version of the stored data that this package writes.
const Format = 1

var (
	// ErrConflict means that somebody else wrote first.
	ErrConflict = revision.ErrConflict
	// ErrUnavailable wraps every failure to reach the store.
	ErrUnavailable = revision.ErrUnavailable
)

// FormatError refuses data written by a newer release.
type FormatError struct {
	Name   string
	Format int
}

func (e *FormatError) Error() string {
	return fmt.Sprintf("%s is stored in format %d, and this release reads formats up to %d: upgrade Segue",
		e.Name, e.Format, Format)
}

// Options choose the store.
type Options struct {
	// RedisURL selects Redis. If it is empty, the embedded file is used.
	RedisURL string
	// DataDir is the folder of the embedded file, created if need be.
	DataDir string
}

// Store is safe for concurrent use, also by several processes.
type Store struct{ backend backend }

// Open opens the store. It does not wait for Redis; [Store.Ping] tells whether
// it answers.
func Open(ctx context.Context, options Options) (*Store, error) {
	var opened backend
	var err error
	if options.RedisURL != "" {
		opened, err = openRedis(options.RedisURL)
	} else {
		opened, err = openSQLite(ctx, options.DataDir)
	}
	if err != nil {
		return nil, err
	}
	return &Store{opened}, nil
}

// Close releases the store's connections.
func (s *Store) Close() error { return s.backend.close() }

// String says where the data lives, without any password.
func (s *Store) String() string { return s.backend.String() }

// Volatile reports whether the store can come back empty or older while its clients live, as a Redis server can.
func (s *Store) Volatile() bool {
	_, embedded := s.backend.(*sqliteBackend)
	return !embedded
}

// Ping reports whether the store answers.
func (s *Store) Ping(ctx context.Context) error { return s.backend.ping(ctx) }

// Risk is a server setting under which stored data can be lost.
type Risk struct{ Setting, Value, Want string }

// Risks lists the settings of a Redis server that can lose data.
func (s *Store) Risks(ctx context.Context) ([]Risk, error) { return s.backend.risks(ctx) }

// A backend holds documents, each a map of named fields under one key.
type backend interface {
	fmt.Stringer
	// read returns the named fields that exist, or all if none is named. It may
	// take extra time beyond the backend's own limit.
	read(ctx context.Context, extra time.Duration, key string, fields ...string) (fieldMap, error)
	write(ctx context.Context, change change) error
	// keys yields each key with a prefix at least once.
	keys(ctx context.Context, prefix string) iter.Seq2[string, error]
	// search yields each key at least once that has some text in its name, or in a field's name or value.
	search(ctx context.Context, text string) iter.Seq2[string, error]
	// size adds up the lengths of some fields' values, in bytes, without reading them.
	size(ctx context.Context, key string, fields []string) (int, error)
	// purge drops what copies of deleted data it can.
	purge(ctx context.Context)

	activate(ctx context.Context, guild string) error
	deactivate(ctx context.Context, guild string) error
	active(ctx context.Context) ([]string, error)

	// listen passes on notices until ctx ends. It passes on an empty one when
	// it starts listening, and whenever it may have missed some.
	listen(ctx context.Context, notify func(notice string))

	ping(ctx context.Context) error
	risks(ctx context.Context) ([]Risk, error)
	close() error
}

type fieldMap map[string]string

// change is one atomic write to a document.
type change struct {
	key string
	// expect is what the stamp field must hold: empty if the document must be
	// absent, or anyStamp.
	expect string
	// replace drops every field first. With nothing to set, it deletes the document.
	replace bool
	remove  []string
	set     fieldMap
	// lifetime, unless zero, makes the document expire.
	lifetime time.Duration
	// notice, unless empty, goes to every listener.
	notice string
}

const anyStamp = "*"

func unavailable(where fmt.Stringer, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %s: %w", ErrUnavailable, where, err)
}
