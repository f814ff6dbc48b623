package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrNoStore means that nothing of Segue's is where the options point.
var ErrNoStore = errors.New("there is no store")

// OpenExisting is [Open] for a store that has been used. It creates nothing, and
// fails with [ErrNoStore] if the embedded file is missing, or Redis has no key of Segue's.
func OpenExisting(ctx context.Context, options Options) (*Store, error) {
	if options.RedisURL == "" {
		path, err := filepath.Abs(filepath.Join(options.DataDir, sqliteFile))
		if err != nil {
			return nil, err
		}
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%w at %s", ErrNoStore, path)
		}
		return Open(ctx, options)
	}
	opened, err := Open(ctx, options)
	if err != nil {
		return nil, err
	}
	refusal := fmt.Errorf("%w in %s", ErrNoStore, opened)
	for _, refusal = range opened.backend.keys(ctx, "") {
		if refusal == nil {
			return opened, nil
		}
	}
	return nil, errors.Join(refusal, opened.Close())
}

// OpenWithoutCreating is [Open], except that a missing embedded file stays missing.
// An empty store stands in for it, and what is written there is lost.
func OpenWithoutCreating(ctx context.Context, options Options) (*Store, error) {
	if options.RedisURL != "" {
		return Open(ctx, options)
	}
	opened, err := OpenExisting(ctx, options)
	if !errors.Is(err, ErrNoStore) {
		return opened, err
	}
	path, err := filepath.Abs(filepath.Join(options.DataDir, sqliteFile))
	if err != nil {
		return nil, err
	}
	standIn, err := openInMemory(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Store{standIn}, nil
}
