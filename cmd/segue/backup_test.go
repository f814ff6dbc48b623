package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestTenThousandGuildsGoRoundTheStores(t *testing.T) {
	t.Parallel()
	// The race detector makes SQLite many times slower, and the scripts give it this same code.
	r := rig.New(t, rig.Options{Binary: rig.Build("segue-fast", "-race=false", "segue/cmd/segue")})
	original := manyGuilds(10_000)
	file := original
	for _, store := range [][]string{{"REDIS_URL="}, nil, {"REDIS_URL=", "SEGUE_DATA_DIR=" + t.TempDir()}} {
		restore, backUp := r.Command("restore", "--file", "-", "--yes"), r.Command("backup", "--output", "-")
		restore.Stdin = strings.NewReader(file)
		if summary := outputOf(t, restore, store); !strings.HasPrefix(summary, "Restored 10,000 guilds and 100 playlists") {
			t.Fatal(summary)
		}
		if file = outputOf(t, backUp, store); !slices.Equal(records(file), records(original)) {
			t.Fatalf("the backup from %q differs from the original", store)
		}
	}
}

func outputOf(t *testing.T, command *exec.Cmd, env []string) string {
	t.Helper()
	var stderr strings.Builder
	command.Env, command.Stderr = append(command.Env, env...), &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v: %s", command.Args[1:], err, &stderr)
	}
	return string(output)
}

// records returns a backup's lines between its header and its end, sorted.
func records(backup string) []string {
	lines := strings.Split(strings.TrimSpace(backup), "\n")
	return slices.Sorted(slices.Values(lines[1 : len(lines)-1]))
}

// manyGuilds repeats the fixture's records under other ids. Its first guild uses
// nearly every field of the format, and stands for one guild in ten.
func manyGuilds(count int) string {
	fixture := strings.Split(string(testkit.Must(os.ReadFile("testdata/format-1.backup"))), "\n")
	lines := []string{fixture[0]}
	for i := range count {
		id := fmt.Sprintf(`"%d"`, 1000+i)
		if i%10 == 0 {
			lines = append(lines, strings.Replace(fixture[1], `"100"`, id, 1))
		} else {
			lines = append(lines, strings.Replace(fixture[2], `"200"`, id, 1))
		}
		if i%100 == 0 {
			lines = append(lines, strings.Replace(fixture[3], `"100"`, id, 1))
		}
	}
	end := fmt.Sprintf(`{"end":{"sha256":"%x"}}`, sha256.Sum256([]byte(strings.Join(lines, ""))))
	return strings.Join(append(lines, end), "\n")
}
