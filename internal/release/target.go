package release

import (
	"fmt"
	"slices"
	"strings"
)

// Target is a system and a processor, by their names in Go.
type Target struct{ OS, Arch string }

func (t Target) String() string { return t.OS + "/" + t.Arch }

// Targets lists every target of a release.
func Targets() []Target {
	return []Target{{"linux", "amd64"}, {"linux", "arm64"}, {"darwin", "amd64"}, {"darwin", "arm64"}, {"windows", "amd64"}}
}

// ParseTargets reads a list such as "windows,linux/arm64", in which a system
// stands for all of its targets.
func ParseTargets(list string) ([]Target, error) {
	var chosen []Target
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		matches := slices.DeleteFunc(Targets(), func(t Target) bool { return name != t.OS && name != t.String() })
		if len(matches) == 0 {
			return nil, fmt.Errorf("%q is no target: choose from %v", name, Targets())
		}
		chosen = append(chosen, matches...)
	}
	return slices.DeleteFunc(Targets(), func(t Target) bool { return !slices.Contains(chosen, t) }), nil
}

func (t Target) programName() string {
	if t.OS == "windows" {
		return "segue.exe"
	}
	return "segue"
}

// env overrides each of the builder's own Go settings that would change the program.
func (t Target) env() []string {
	return []string{
		"GOOS=" + t.OS, "GOARCH=" + t.Arch, "GOAMD64=v1", "GOARM64=v8.0", "CGO_ENABLED=0", "GOWORK=off",
		// An empty GOFLAGS would give way to what `go env -w` has stored.
		"GOFLAGS=-trimpath -buildvcs=false",
	}
}
