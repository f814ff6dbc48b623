package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestFilesMayStandOnEitherSideOfTheFlag(t *testing.T) {
	for line, want := range map[string][]string{
		"--sound":                   nil,
		"--sound a.mp3 b.ogg":       {"a.mp3", "b.ogg"},
		"a.mp3 -sound b.ogg":        {"a.mp3", "b.ogg"},
		"--sound a.mp3 -- --help.a": {"a.mp3", "--help.a"},
	} {
		if got, err := parseArguments(strings.Fields(line)); err != nil || !got.sound || !slices.Equal(got.files, want) {
			t.Errorf("%s gave %+v, %v", line, got, err)
		}
	}
}

func TestHelpAndMistakesStartNothing(t *testing.T) {
	folder := t.TempDir()
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "empty.mp3"), nil, 0o600))
	for line, want := range map[string]struct {
		status int
		says   string
	}{
		"--help":       {0, usage},
		"-h":           {0, usage},
		"help":         {0, usage},
		"--sound a -h": {0, usage},
		"--loud":       {2, "sandbox: flag provided but not defined: -loud\n\n" + usage},
		"song.mp3":     {2, "sandbox: to play \"song.mp3\", add --sound\n\n" + usage},
		"--sound gone.mp3 . empty.mp3": {1, `sandbox: there is no file "gone.mp3"` + "\n" +
			`"." is a folder: name the files in it` + "\n" + `"empty.mp3" is empty` + "\n"},
	} {
		sandbox := rig.Launch(t, sandboxIn(t, folder, strings.Fields(line)...))
		if status := sandbox.Exit(); status != want.status || sandbox.Log() != want.says {
			t.Errorf("%s ended with status %d, and printed:\n%s", line, status, sandbox.Log())
		}
	}
}
