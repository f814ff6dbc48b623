// Package plugins fills a Lavalink node's plugins folder. A node loads every jar
// there without going online, whereas one that its configuration declares keeps
// it from starting whenever the repository is down.
package plugins

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/files/atomicfile"
)

const (
	recordFile = "installed.json"
	// retryPatience keeps a missing plugin from holding up every start without a network.
	retryPatience = 2 * time.Second
)

// Folder is a plugins folder. Jars of other plugins in it are left alone.
type Folder struct {
	Path   string
	Client *download.Client
	// Pinned lists the plugins to have.
	Pinned []deploy.Plugin
}

// entry records an installed plugin, with the checksum that its jar had.
type entry struct {
	deploy.Plugin
	// Replaces is the pinned version in whose place an update put this one.
	// The update lasts until a release of Segue pins another.
	Replaces string `json:"replaces,omitempty"`
}

// installation is one pass over a folder.
type installation struct {
	Folder
	installed map[string]entry
	// unreachable is set once the repository has not answered, and saves asking again.
	unreachable error
}

// Install puts the pinned plugins in place, and returns how many it could not
// fetch. Those are no error, since a node plays without them; a failed checksum is.
func (f Folder) Install(ctx context.Context) (missing int, err error) {
	i, err := f.open()
	if err != nil {
		return 0, err
	}
	if _, err := os.Stat(i.path(recordFile)); err == nil {
		i.Client = i.Client.Within(retryPatience)
	}
	return i.installAll(ctx)
}

func (f Folder) open() (*installation, error) {
	i := &installation{Folder: f, installed: map[string]entry{}}
	if err := os.MkdirAll(f.Path, 0o755); err != nil {
		return nil, err
	}
	content, err := os.ReadFile(i.path(recordFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if json.Unmarshal(content, &i.installed) != nil || i.installed == nil {
		i.installed = map[string]entry{} // each jar is checked again, and recorded anew
	}
	return i, nil
}

func (f Folder) path(name string) string { return filepath.Join(f.Path, name) }

func (i *installation) file(plugin deploy.Plugin) download.File {
	return download.File{Label: label(plugin), URL: plugin.URL(), SHA256: plugin.SHA256, Path: i.path(plugin.File())}
}

// label shortens a snapshot's commit, as git does.
func label(plugin deploy.Plugin) string {
	if plugin.Follows != "" {
		return fmt.Sprintf("%s %.7s", plugin.Name, plugin.Version)
	}
	return plugin.Name + " " + plugin.Version
}

// installAll goes on after a failed checksum, so that the folder is always fit to start a node with.
func (i *installation) installAll(ctx context.Context) (missing int, failure error) {
	for _, pinned := range i.Pinned {
		wanted := i.wanted(pinned)
		err := i.install(ctx, wanted, pinned.Needs)
		if ctx.Err() != nil {
			return 0, cmp.Or(i.save(), ctx.Err())
		}
		if err == nil {
			continue
		}
		missing++
		if isNotFound(err) && wanted.Follows != "" {
			err = fmt.Errorf("%w; if that snapshot was withdrawn, --update finds another", err)
		}
		_, kept := i.installed[pinned.Name]
		switch {
		case isChecksum(err):
			failure = cmp.Or(failure, err)
		case kept:
			i.Client.Tell("Keeping %s until a later start can fetch %s: %v", label(i.installed[pinned.Name].Plugin), label(wanted.Plugin), err)
		default:
			i.Client.Tell("Going without %s (for %s) until a later start can fetch it: %v", pinned.Name, pinned.Gives, err)
		}
	}
	return missing, cmp.Or(failure, i.save())
}

func isChecksum(err error) bool {
	_, failed := errors.AsType[*download.ChecksumError](err)
	return failed
}

// wanted returns the version to have in place of a pinned one.
func (i *installation) wanted(pinned deploy.Plugin) entry {
	have := i.installed[pinned.Name]
	if have.Replaces == pinned.Version || have.Version == pinned.Version && pinned.SHA256 == "" {
		return have
	}
	return entry{Plugin: pinned}
}

// install leaves the wanted jar, or failing that the one from before, if it is still sound.
func (i *installation) install(ctx context.Context, wanted entry, needs string) error {
	if _, found := i.installed[needs]; needs != "" && !found {
		delete(i.installed, wanted.Name)
		return cmp.Or(i.removeJars(wanted.Name, ""), fmt.Errorf("it needs %s", needs))
	}
	err := i.fetch(ctx, wanted)
	if have, found := i.installed[wanted.Name]; err != nil && found {
		unsound := i.file(have.Plugin).Verify()
		if unsound != nil {
			delete(i.installed, wanted.Name)
		}
		if isChecksum(unsound) {
			return unsound
		}
	}
	return err
}

// fetch makes sure of a jar, and removes its other versions, which a node would load too.
func (i *installation) fetch(ctx context.Context, wanted entry) error {
	_, absent := os.Stat(i.path(wanted.File()))
	if i.unreachable != nil && (absent != nil || wanted.SHA256 == "") {
		return i.unreachable
	}
	var err error
	if wanted.SHA256 == "" {
		wanted.SHA256, err = i.Client.Checksum(ctx, wanted.URL()+".sha256")
	}
	if err == nil {
		err = i.Client.Fetch(ctx, i.file(wanted.Plugin))
	}
	if errors.Is(err, download.ErrUnreachable) {
		i.unreachable = err
	}
	if err != nil {
		return err
	}
	i.installed[wanted.Name] = wanted
	return i.removeJars(wanted.Name, wanted.File())
}

// removeJars removes every version of a plugin but the file to keep.
func (f Folder) removeJars(name, keep string) error {
	versions := regexp.MustCompile(`^` + regexp.QuoteMeta(name) + `-(v?\d.*|[0-9a-f]{7,40})\.jar(\.part)?$`)
	files, err := os.ReadDir(f.Path)
	for _, file := range files {
		if versions.MatchString(file.Name()) && file.Name() != keep {
			err = cmp.Or(err, os.Remove(f.path(file.Name())))
		}
	}
	return err
}

// save also removes each plugin that an earlier release of Segue installed, and this one has dropped.
func (i *installation) save() error {
	pinned := map[string]bool{}
	for _, plugin := range i.Pinned {
		pinned[plugin.Name] = true
	}
	for name := range i.installed {
		if !pinned[name] && i.removeJars(name, "") == nil {
			delete(i.installed, name)
		}
	}
	content, err := json.MarshalIndent(i.installed, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(i.path(recordFile), content)
}
