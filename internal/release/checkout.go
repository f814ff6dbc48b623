package release

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const mainPackage = "segue/cmd/segue"

// checkout is the folder that holds Segue's go.mod.
type checkout string

// file is one file of an archive or a package. Its name has forward slashes.
type file struct {
	name    string
	mode    fs.FileMode
	content []byte
}

func findCheckout(ctx context.Context) (checkout, error) {
	folder, err := checkout(".").run(ctx, nil, "go", "list", "-m", "-f", "{{.Dir}}", "segue")
	if err != nil {
		return "", fmt.Errorf("find Segue's source, in which this must be run: %w", err)
	}
	return checkout(folder), nil
}

func (c checkout) run(ctx context.Context, env []string, name string, arguments ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, name, arguments...)
	command.Dir, command.Env, command.Stderr = string(c), append(os.Environ(), env...), &complaint
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w: %s", name, arguments[0], err, bytes.TrimSpace(complaint.Bytes()))
	}
	return strings.TrimSpace(string(output)), nil
}

func (c checkout) git(ctx context.Context, arguments ...string) (string, error) {
	return c.run(ctx, nil, "git", arguments...)
}

func (c checkout) read(name string) ([]byte, error) { return fs.ReadFile(os.DirFS(string(c)), name) }

// compile returns the program, statically linked.
func (c checkout) compile(ctx context.Context, target Target, version Version) ([]byte, error) {
	folder, err := os.MkdirTemp("", "segue-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	program := filepath.Join(folder, target.programName())
	_, err = c.run(ctx, target.env(), "go", "build", "-o", program, "-ldflags=-s -X main.version="+string(version), mainPackage)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}

// manual returns the README and the pages that it links to, at their own paths.
func (c checkout) manual() ([]file, error) {
	names := []string{"README.md"}
	err := fs.WalkDir(os.DirFS(string(c)), "docs", func(name string, _ fs.DirEntry, err error) error {
		// By their endings, to leave out what editors and file managers drop there.
		if slices.Contains([]string{".md", ".png", ".svg"}, path.Ext(name)) {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var pages []file
	for _, name := range names {
		content, err := c.read(name)
		if err != nil {
			return nil, err
		}
		pages = append(pages, file{name, 0o644, content})
	}
	return pages, nil
}
