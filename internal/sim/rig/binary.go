package rig

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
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
var Binary = sync.OnceValue(func() string { return Build("segue", "segue/cmd/segue") })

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
