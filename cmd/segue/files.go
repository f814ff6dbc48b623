package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"segue/internal/terminal"
)

// standardStream stands for standard input or output in place of a file's name.
const standardStream = "-"

// open opens what --file names, and returns what to call it.
func (c *call) open() (file io.ReadCloser, name string, err error) {
	if name = c.cli.String("file"); name == standardStream {
		return io.NopCloser(terminal.Interruptible(c.ctx, c.cli.App.Reader)), "standard input", nil
	}
	file, err = os.Open(name)
	return file, name, err
}

// create has write fill what --output names. A file appears whole or not at
// all, so a failure never costs the one from last time.
func (c *call) create(write func(io.Writer) error) error {
	path := c.cli.String("output")
	if path == standardStream {
		return write(c.cli.App.Writer)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a pipe or a device must not be replaced
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return cmp.Or(write(file), file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".segue-*")
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("create %s: %w", path, failure.Err)
	} else if err != nil {
		return err
	}
	defer os.Remove(draft.Name()) // fails harmlessly after the rename
	if err := cmp.Or(write(draft), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// rereadable returns a file that can be read twice, which for a pipe is a copy.
func rereadable(file io.Reader) (_ io.ReadSeeker, discard func(), _ error) {
	if seeker, ok := file.(io.ReadSeeker); ok {
		if _, err := seeker.Seek(0, io.SeekStart); err == nil {
			return seeker, func() {}, nil
		}
	}
	copied, err := os.CreateTemp("", "segue-*")
	if err != nil {
		return nil, nil, err
	}
	discard = func() {
		_ = copied.Close()
		_ = os.Remove(copied.Name())
	}
	if _, err := io.Copy(copied, file); err != nil {
		discard()
		return nil, nil, err
	}
	return copied, discard, nil
}
