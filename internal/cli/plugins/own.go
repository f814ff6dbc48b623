package plugins

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"segue/internal/files/atomicfile"
	"segue/plugin"
)

// InstallOwn puts Segue's own plugin, which this program carries, in the place
// of any other copy. It asks no server.
func (f Folder) InstallOwn() error {
	if err := f.writeOwn(); err != nil {
		return fmt.Errorf("install %s: %w", plugin.Name, err)
	}
	return nil
}

func (f Folder) writeOwn() error {
	if err := os.MkdirAll(f.Path, 0o755); err != nil {
		return err
	}
	path := f.path(plugin.File())
	// By content, since two builds from source can bear one version.
	if present, _ := os.ReadFile(path); !bytes.Equal(present, plugin.Jar) {
		if err := atomicfile.Write(path, plugin.Jar); err != nil {
			return err
		}
		if err := os.Chmod(path, 0o644); err != nil { // the node may run as another user
			return err
		}
	}
	// The jar has this name in Segue's sources, from which a host may have copied it.
	if err := os.Remove(f.path(plugin.Name + ".jar")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return f.removeJars(plugin.Name, plugin.File())
}
