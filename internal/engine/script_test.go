package engine_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim/testkit"
)

var rewrite = flag.Bool("rewrite", false, "write what the engine does into the scripts; then review the diff")

// indent begins a line of a script that says what is expected.
const indent = "    "

// A scene carries out a script's commands. testdata/README.md describes them.
type scene interface {
	// do returns what came of a command, a line for each effect.
	do(command string, arguments []string) []string
}

func TestScripts(t *testing.T) {
	for _, path := range testkit.Must(filepath.Glob("testdata/*/*.txt")) {
		t.Run(strings.TrimPrefix(path, "testdata/"), func(t *testing.T) {
			var s scene = newPlayerScene()
			if strings.HasPrefix(path, "testdata/lease/") {
				s = newLeaseScene()
			}
			want := string(testkit.Must(os.ReadFile(path)))
			got := perform(s, want)
			if *rewrite {
				if err := os.WriteFile(path, []byte(got), 0o600); err != nil {
					t.Fatal(err)
				}
			} else if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("(-script +engine)\n%s", diff)
			}
		})
	}
}

// perform returns a script with what each command really caused in place of what was expected.
func perform(s scene, script string) string {
	var transcript strings.Builder
	for line := range strings.Lines(script) {
		if strings.HasPrefix(line, indent) {
			continue
		}
		transcript.WriteString(line)
		command, given := strings.CutPrefix(line, "given ")
		words := strings.Fields(command)
		if len(words) == 0 || strings.HasPrefix(line, "#") {
			continue
		}
		for _, effect := range s.do(words[0], words[1:]) {
			if !given {
				fmt.Fprintln(&transcript, indent+effect)
			}
		}
	}
	return transcript.String()
}
