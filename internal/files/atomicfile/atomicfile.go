// Package atomicfile writes a file whole or not at all, so that a failure never
// costs the one from last time. Only its owner can read the file.
package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace has write fill the file at path.
func Replace(path string, write func(io.Writer) error) error {
	draft, err := os.CreateTemp(filepath.Dir(path), ".segue-*")
	if err != nil {
		return fmt.Errorf("create %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(draft.Name()) // fails harmlessly after the rename
	err = cmp.Or(write(draft), draft.Sync(), draft.Close())
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == draft.Name() {
		failure.Path = path
	}
	if err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// Write is [Replace] for content that is at hand.
func Write(path string, content []byte) error {
	return Replace(path, func(to io.Writer) error {
		_, err := to.Write(content)
		return err
	})
}
