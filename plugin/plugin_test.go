package plugin_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"segue/internal/lavalink"
	"segue/plugin"
)

func openJar(t *testing.T) fs.FS {
	t.Helper()
	jar, err := zip.NewReader(bytes.NewReader(plugin.Jar), int64(len(plugin.Jar)))
	if err != nil {
		t.Fatal(err)
	}
	return jar
}

// sources returns the text of each file that the jar is built from.
func sources(t *testing.T, folder fs.FS) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, root := range []string{"pom.xml", "src/main"} {
		err := fs.WalkDir(folder, root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
				return err
			}
			text, err := fs.ReadFile(folder, path)
			files[path] = string(text)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestTheJarWasBuiltFromTheseSources(t *testing.T) {
	packed, err := fs.Sub(openJar(t), "META-INF/sources")
	if err != nil {
		t.Fatal(err)
	}
	built, current := sources(t, packed), sources(t, os.DirFS("."))
	either := maps.Clone(built)
	maps.Copy(either, current)
	for _, path := range slices.Sorted(maps.Keys(either)) {
		if built[path] != current[path] {
			t.Errorf("%s has changed since the jar was built: run go generate ./plugin", path)
		}
	}
}

func TestTheManifestNamesAPluginThatTheBotSpeaksTo(t *testing.T) {
	manifest, err := fs.ReadFile(openJar(t), "lavalink-plugins/"+plugin.Name+".properties")
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"name=" + plugin.Name, "version=" + plugin.Version} {
		if !slices.Contains(strings.Fields(string(manifest)), want) {
			t.Errorf("the manifest lacks %s:\n%s", want, manifest)
		}
	}
	info := lavalink.Info{Plugins: []lavalink.Plugin{{Name: plugin.Name, Version: plugin.Version}}}
	if !info.HasSegue() {
		t.Errorf("the bot would not use %s", plugin.File())
	}
}
