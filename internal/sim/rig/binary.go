package rig

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"segue/internal/sim/pseudolocale"
	"segue/internal/sim/testkit"
)

var binaries string

// Main is the TestMain of a package that uses a rig.
func Main(m *testing.M) {
	// These tests mostly wait, so more can run at once than there are cores.
	_ = flag.Set("test.parallel", "6")
	var err error
	if binaries, err = os.MkdirTemp("", "segue-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binaries)
	m.Run()
}

// Binary returns the path of cmd/segue, which it builds on first use.
var Binary = sync.OnceValue(func() string { return BuildEdited("segue") })

// Edit replaces a piece of a source file, whose path is from the test's folder.
type Edit struct{ File, Old, New string }

// BuildEdited builds cmd/segue with faults planted in it, so that the real one needs
// no switch for them. In the pseudo-locale run, it adds that language.
func BuildEdited(name string, edits ...Edit) string {
	folder := testkit.Must(os.MkdirTemp(binaries, name))
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	if PseudoLocale {
		file := testkit.Must(pseudolocale.Overlay(folder, pseudolocale.Code, pseudolocale.Same))
		if err := json.Unmarshal(testkit.Must(os.ReadFile(file)), &overlay); err != nil {
			panic(err)
		}
	}
	for i, edit := range edits {
		source := testkit.Must(filepath.Abs(edit.File))
		content := string(testkit.Must(os.ReadFile(cmp.Or(overlay.Replace[source], source))))
		if !strings.Contains(content, edit.Old) {
			panic(fmt.Sprintf("%s no longer holds %q", edit.File, edit.Old))
		}
		overlay.Replace[source] = write(folder, fmt.Sprint(i, ".go"), []byte(strings.Replace(content, edit.Old, edit.New, 1)))
	}
	if len(overlay.Replace) == 0 { // an overlay in GOFLAGS then holds
		return Build(name, "segue/cmd/segue")
	}
	return Build(name, "-overlay", write(folder, "overlay.json", testkit.Must(json.Marshal(overlay))), "segue/cmd/segue")
}

func write(folder, name string, content []byte) string {
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		panic(err)
	}
	return path
}

// Build builds a package, with the race detector if the tests have it, and
// returns the program's path.
func Build(name string, arguments ...string) string { return BuildIn(".", name, arguments...) }

// BuildIn is [Build] in the module of another folder.
func BuildIn(folder, name string, arguments ...string) string {
	path := filepath.Join(binaries, name)
	command := []string{"build", "-C", folder, "-o", path}
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		command = append(command, "-race")
	}
	if output, err := exec.Command("go", append(command, arguments...)...).CombinedOutput(); err != nil {
		panic(fmt.Sprintf("build %s: %v\n%s", name, err, output))
	}
	return path
}
