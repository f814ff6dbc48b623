// Package release builds the files of a release from a checkout: an archive for
// each target, a Debian package for each Linux target, and their checksums.
//
// The same sources, options and release of Go give the same bytes.
package release

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"net/mail"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// DefaultMaintainer stands in the Debian packages unless [Options] name one.
const DefaultMaintainer = "Segue maintainers <maintainers@segue.invalid>"

// Options say what to build.
type Options struct {
	// Version is empty to derive it from git.
	Version Version
	Targets []Target
	// Output is the folder to write to. Files of the same names are replaced.
	Output     string
	Maintainer string
	// Progress gets a line as each target is begun.
	Progress io.Writer
}

// edition is what all the files of one release have in common.
type edition struct {
	source     checkout
	version    Version
	date       time.Time
	maintainer string
}

// Build builds the checkout that holds the working folder, and returns the paths
// of the files that it wrote. It writes none until every target has been built.
func Build(ctx context.Context, options Options) ([]string, error) {
	e, err := newEdition(ctx, options)
	if err != nil {
		return nil, err
	}
	// Before the long part, so that a folder that cannot be made is reported at once.
	if err := os.MkdirAll(options.Output, 0o755); err != nil {
		return nil, fmt.Errorf("make the output folder: %w", err)
	}
	artifacts := map[string][]byte{}
	for _, target := range options.Targets {
		fmt.Fprintf(options.Progress, "building segue %s for %s\n", e.version, target)
		built, err := e.build(ctx, target)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", target, err)
		}
		maps.Copy(artifacts, built)
	}
	artifacts[e.fileName("checksums.txt")] = checksums(artifacts)

	var written []string
	for _, name := range slices.Sorted(maps.Keys(artifacts)) {
		path := filepath.Join(options.Output, name)
		if err := os.WriteFile(path, artifacts[name], 0o644); err != nil {
			return nil, err
		}
		written = append(written, path)
	}
	return written, nil
}

func newEdition(ctx context.Context, options Options) (e edition, err error) {
	e.version, e.maintainer = options.Version, cmp.Or(options.Maintainer, DefaultMaintainer)
	address, err := mail.ParseAddress(e.maintainer)
	if err != nil || address.Name == "" || strings.ContainsAny(e.maintainer, "\r\n") {
		return e, fmt.Errorf("the maintainer %q is not written as Name <address>", e.maintainer)
	}
	e.source, err = findCheckout(ctx)
	if err != nil {
		return e, err
	}
	if e.version == "" {
		e.version, err = e.source.version(ctx)
		if err != nil {
			return e, fmt.Errorf("give --version, since git cannot tell one: %w", err)
		}
	}
	e.date, err = e.source.date(ctx)
	return e, err
}

// build returns one target's files by name.
func (e edition) build(ctx context.Context, target Target) (map[string][]byte, error) {
	program, err := e.source.compile(ctx, target, e.version)
	if err != nil {
		return nil, err
	}
	licenses, err := e.source.licenses(ctx, target)
	if err != nil {
		return nil, err
	}
	name, archive, err := e.archive(target, program, licenses)
	if err != nil {
		return nil, fmt.Errorf("write the archive: %w", err)
	}
	built := map[string][]byte{name: archive}
	if target.OS == "linux" {
		if built[e.fileName(target.Arch+".deb")], err = e.deb(target, program, licenses); err != nil {
			return nil, fmt.Errorf("write the Debian package: %w", err)
		}
	}
	return built, nil
}

func (e edition) fileName(ending string) string { return "segue_" + e.version.number() + "_" + ending }

// checksums returns a list that `sha256sum --check` reads.
func checksums(artifacts map[string][]byte) []byte {
	var list bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(artifacts)) {
		fmt.Fprintf(&list, "%x  %s\n", sha256.Sum256(artifacts[name]), name)
	}
	return list.Bytes()
}
