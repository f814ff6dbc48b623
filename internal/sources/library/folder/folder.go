// Package folder is a library of audio files on the bot's own machine.
//
// Questions are answered from an index, an SQLite file that scans keep up to date.
// The index is only a cache: an id is a hash of a path within the folder, so it is
// the same in every process, after a rebuild, and after the folder has moved.
//
// Files are opened only by paths that the index has, and only through an
// [os.Root], so neither an id nor a symbolic link leads out of the folder.
package folder

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"strings"
	"sync/atomic"

	"segue/internal/sources/library"
)

// ErrEmpty means that a folder has no audio file at all, as when its disk is not mounted.
var ErrEmpty = errors.New("the folder has no audio files, as if it were not mounted")

// Options configure a folder.
type Options struct {
	Path string
	// DataDir holds the index. Without one that can be written, the index lasts until [Folder.Close].
	DataDir string
	Log     *slog.Logger
}

// Folder is a [library.Library]. Several processes may share its index.
type Folder struct {
	path  string
	log   *slog.Logger
	index *index

	// outage is why the last scan could not read the folder, or nil.
	outage atomic.Pointer[error]
	// watcher is nil unless [Folder.Run] is running.
	watcher atomic.Pointer[watcher]
}

// Open opens a folder's index. It does not look at the folder, which may come later.
func Open(options Options) (*Folder, error) {
	opened, err := openIndex(options)
	if err != nil {
		return nil, fmt.Errorf("open the folder's index: %w", err)
	}
	return &Folder{path: options.Path, log: options.Log, index: opened}, nil
}

// Close closes the index. [Folder.Run] must have returned.
func (f *Folder) Close() error { return f.index.close() }

// Kind is [library.Folder].
func (*Folder) Kind() library.Kind { return library.Folder }

// Check says whether the folder can be read, and has anything in it.
func (f *Folder) Check(context.Context) error {
	root, err := f.openRoot()
	if err != nil {
		return err
	}
	defer root.Close()
	top, err := root.Open(".")
	if err != nil {
		return unreadable(err)
	}
	defer top.Close()
	_, err = top.Readdirnames(1)
	switch {
	case errors.Is(err, io.EOF):
		return ErrEmpty
	case err != nil:
		return unreadable(err)
	}
	return nil
}

// openRoot is called for each use, because a root that was kept would not see a new mount.
func (f *Folder) openRoot() (*os.Root, error) {
	root, err := os.OpenRoot(f.path)
	if err != nil {
		return nil, unreadable(err)
	}
	return root, nil
}

func unreadable(err error) error {
	return fmt.Errorf("the folder cannot be read: %w", withoutPath(err))
}

// withoutPath keeps the host's paths out of messages.
func withoutPath(err error) error {
	for {
		failure, hasPath := errors.AsType[*fs.PathError](err)
		if !hasPath {
			return err
		}
		err = failure.Err
	}
}

// answered turns the outcome of a question into its error. While the folder is
// away, songs are not offered, so that other sources are asked for them.
func (f *Folder) answered(ctx context.Context, found int, err error) error {
	if outage := f.outage.Load(); outage != nil {
		return *outage
	}
	if err != nil || found > 0 {
		return err
	}
	scanned, err := f.index.hasMark(ctx, markScanned)
	if err == nil && !scanned {
		return library.ErrScanning
	}
	return err
}

// only is [Folder.answered] for a question about one id.
func only[T any](ctx context.Context, f *Folder, found []T, err error) (none T, _ error) {
	if err := f.answered(ctx, len(found), err); err != nil {
		return none, err
	}
	if len(found) == 0 {
		return none, library.ErrNotFound
	}
	return found[0], nil
}

// idOf hashes what identifies a thing.
func idOf(parts ...string) string {
	hash := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return base64.RawURLEncoding.EncodeToString(hash[:9])
}
