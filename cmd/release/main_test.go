package main

import (
	"bytes"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/release"
	"segue/internal/release/releasetest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestMain(m *testing.M) { rig.Main(m) }

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.2000s", part, text)
		}
	}
}

func TestBadInputIsRefusedBeforeAnythingIsBuilt(t *testing.T) {
	for _, test := range []struct {
		arguments []string
		epoch     string
		status    int
		says      string
	}{
		{[]string{"--version", "1.2"}, "", exitUsage, "write a version as 1.2.0"},
		{[]string{"--version", ""}, "", exitUsage, "write a version as 1.2.0"},
		{[]string{"--targets", "linux,macos"}, "", exitUsage, `"macos" is no target: choose from [linux/amd64`},
		{[]string{"--targets", ""}, "", exitUsage, `"" is no target`},
		{[]string{"1.2.0"}, "", exitUsage, `"1.2.0" is no flag`},
		{[]string{"--maintainer", "ada@example.com"}, "", exitFailure, "Name <address>"},
		{[]string{"--version", "1.2.0", "--output", "main.go"}, "", exitFailure, "make the output folder"},
		{[]string{"--version", "1.2.0"}, "yesterday", exitFailure, `SOURCE_DATE_EPOCH is "yesterday"`},
	} {
		t.Run(strings.Join(test.arguments, " "), func(t *testing.T) {
			t.Setenv("SOURCE_DATE_EPOCH", test.epoch)
			folder := filepath.Join(t.TempDir(), "dist")
			var stdout, stderr bytes.Buffer
			status := run(t.Context(), append([]string{"--output", folder}, test.arguments...), &stdout, &stderr)
			contains(t, stderr.String(), test.says)
			if _, err := os.Stat(folder); status != test.status || stdout.Len() > 0 || err == nil {
				t.Errorf("the status is %d, the output %q, and the folder's state %v", status, &stdout, err)
			}
		})
	}
}

func TestHelpBuildsNothing(t *testing.T) {
	for _, word := range []string{"--help", "-h", "help"} {
		folder := filepath.Join(t.TempDir(), "dist")
		var stdout, stderr bytes.Buffer
		status := run(t.Context(), []string{"--output", folder, word}, &stdout, &stderr)
		contains(t, stdout.String(), "Usage: release", "-targets list")
		if _, err := os.Stat(folder); status != 0 || stderr.Len() > 0 || err == nil {
			t.Errorf("%s: the status is %d, the errors %q, and the folder's state %v", word, status, &stderr, err)
		}
	}
}

// A build takes seconds even from Go's cache, so the subtests share one.
func TestRelease(t *testing.T) {
	if !slices.Contains(release.Targets(), release.Target{OS: runtime.GOOS, Arch: runtime.GOARCH}) {
		t.Skip("no release is made for this machine")
	}
	t.Setenv("SOURCE_DATE_EPOCH", "1767323045")
	built := releasetest.Build(t, "1.2.0-rc.1")
	for name, test := range map[string]func(*testing.T, string){
		"checksums": testChecksums, "same bytes again": testReproducible, "archive": testArchive,
		"package passes Debian's checks": testDebianChecks, "package as installed": testInstalled,
		"service stays down without a token": testMissingToken, "package from install to purge": testLifecycle,
		"purge with no store leaves nothing": testPurgeUnused,
	} {
		t.Run(name, func(t *testing.T) { test(t, built) })
	}
}

const checksumsFile = "segue_1.2.0-rc.1_checksums.txt"

func read(folder, name string) string {
	return string(testkit.Must(os.ReadFile(filepath.Join(folder, name))))
}

func testChecksums(t *testing.T, built string) {
	names := []string{"segue_1.2.0-rc.1_" + runtime.GOOS + "_" + runtime.GOARCH + ".tar.gz"}
	if runtime.GOOS == "linux" {
		names = slices.Insert(names, 0, "segue_1.2.0-rc.1_"+runtime.GOARCH+".deb")
	}
	var want strings.Builder
	for _, name := range names {
		fmt.Fprintf(&want, "%x  %s\n", sha256.Sum256([]byte(read(built, name))), name)
	}
	if diff := cmp.Diff(want.String(), read(built, checksumsFile)); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
	if written := testkit.Must(os.ReadDir(built)); len(written) != len(names)+1 {
		t.Errorf("the folder holds %v", written)
	}
}

func testReproducible(t *testing.T, built string) {
	t.Setenv("TZ", "Asia/Tokyo")
	t.Setenv("TMPDIR", t.TempDir())
	if diff := cmp.Diff(read(built, checksumsFile), read(releasetest.Build(t, "v1.2.0-rc.1"), checksumsFile)); diff != "" {
		t.Errorf("(-first +second)\n%s", diff)
	}
}

func testArchive(t *testing.T, built string) {
	name, elsewhere := "segue_1.2.0-rc.1_"+runtime.GOOS+"_"+runtime.GOARCH, t.TempDir()
	releasetest.Output(t, exec.Command("tar", "-xzf", filepath.Join(built, name+".tar.gz"), "-C", elsewhere))
	folder := filepath.Join(elsewhere, name)
	program := filepath.Join(folder, "segue")

	want := []string{".env.example", "README.md", "THIRD-PARTY.txt", "docs", "segue"}
	if diff := cmp.Diff(want, testkit.Must(fs.Glob(os.DirFS(folder), "*"))); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
	for _, page := range append(testkit.Must(fs.Glob(os.DirFS("../.."), "docs/*.md")), "README.md", "docs/dashboard.png") {
		if read(folder, page) != read("../..", page) {
			t.Errorf("%s differs from the checkout's", page)
		}
	}
	licenses := read(folder, "THIRD-PARTY.txt")
	for _, module := range testkit.Must(buildinfo.ReadFile(program)).Deps {
		contains(t, licenses, "==== "+module.Path+"@"+module.Version+" ====")
		if strings.Contains(module.Path, "goreleaser") {
			t.Errorf("the program includes %s, which only builds packages", module.Path)
		}
	}
	contains(t, licenses, "Copyright 2009 The Go Authors")
	contains(t, releasetest.Output(t, exec.Command(program, "version")), "segue v1.2.0-rc.1 (")

	r := rig.Start(t, rig.Options{Binary: program, Embedded: true})
	r.Queue("Unpacked")
	r.Hears("Unpacked")
}
