// Package releasetest builds releases for tests, and installs the Debian package
// into a temporary folder, never into the system that runs the tests.
package releasetest

import (
	"os"
	"os/exec"
	"runtime"
	"testing"
)

// Build runs cmd/release for this machine's target alone, and returns the folder that it wrote.
func Build(t testing.TB, version string) string {
	t.Helper()
	folder := t.TempDir()
	command := exec.Command("go", "run", "segue/cmd/release", "--version", version, "--output", folder, "--targets", runtime.GOOS+"/"+runtime.GOARCH)
	// Without the tests' own flags: compressing is many times slower under the race detector.
	command.Env = append(os.Environ(), "GOFLAGS=-buildvcs=false")
	Output(t, command)
	return folder
}

// Output runs a command that must succeed, and returns all that it printed.
func Output(t testing.TB, command *exec.Cmd) string {
	t.Helper()
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}

// Need skips a test unless some programs are on PATH. With SEGUE_TEST_REAL_DPKG
// set, it fails the test instead.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		_, err := exec.LookPath(program)
		switch {
		case err == nil:
		case os.Getenv("SEGUE_TEST_REAL_DPKG") != "":
			t.Fatalf("SEGUE_TEST_REAL_DPKG is set, but: %v", err)
		default:
			t.Skipf("this test of the Debian package needs %s", program)
		}
	}
}
