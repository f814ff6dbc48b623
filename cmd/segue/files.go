package main

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"segue/internal/cli/terminal"
	"segue/internal/files/atomicfile"
)

// standardStream stands for standard input or output in place of a file's name.
const standardStream = "-"

func fileFlag() cli.Flag { return pathFlag("file", "the `FILE` to read, or - for standard input", "") }

func outputFlag(fallback string) cli.Flag {
	return pathFlag("output", "the `FILE` to write, or - for standard output", fallback)
}

func pathFlag(name, usage, fallback string) cli.Flag {
	flag := textFlagOr(name, usage, fallback)
	flag.TakesFile = true // or fish offers no files for it
	return flag
}

// open opens what --file names, and returns what to call it.
func (c *call) open() (_ io.ReadCloser, name string, _ error) {
	name = c.cli.String("file")
	if name == standardStream {
		return terminal.Interruptible(c.ctx, c.cli.App.Reader), "standard input", nil
	}
	info, err := os.Stat(name)
	if err == nil && info.IsDir() {
		return nil, name, fmt.Errorf("%s is a folder, and not a file", name)
	}
	regular := err == nil && info.Mode().IsRegular()
	file, err := os.Open(name)
	if err != nil || regular {
		return file, name, err
	}
	return struct {
		io.Reader
		io.Closer
	}{terminal.Interruptible(c.ctx, file), file}, name, nil
}

// streaming reports whether --output names standard output.
func (c *call) streaming() bool {
	path := c.cli.String("output")
	return path == standardStream || path == "/dev/stdout"
}

// create has write fill what --output names.
func (c *call) create(write func(io.Writer) error) error {
	if c.streaming() {
		return write(c.cli.App.Writer)
	}
	path := c.cli.String("output")
	if info, err := os.Stat(path); err == nil {
		if c.dependsOn(info) {
			return fmt.Errorf("%s holds Segue's own data or settings: choose another --output", path)
		}
		file, err := os.OpenFile(path, os.O_WRONLY, 0) // a rename would replace even a read-only file
		if err != nil {
			return err
		}
		if !info.Mode().IsRegular() { // a pipe or a device must not be replaced
			return cmp.Or(write(file), file.Close())
		}
		_ = file.Close() // nothing was written
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return atomicfile.Replace(path, write)
}

// dependsOn reports whether a file is .env, or a part of the embedded store.
func (c *call) dependsOn(file fs.FileInfo) bool {
	database := filepath.Join(c.config.Store.DataDir, "segue.db")
	return slices.ContainsFunc([]string{dotEnv, database, database + "-wal", database + "-shm"}, func(path string) bool {
		own, err := os.Stat(path)
		return err == nil && os.SameFile(own, file)
	})
}
