package simulation_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

// A simulation that cannot fail proves nothing, so each of these puts a known fault into the engine.
var mutations = []struct{ fault, file, right, wrong, caughtBy string }{
	{
		"an owner takes a dead process's lease, in a store that has gone back, for a successor's", "lease/holder.go",
		"return !t.predecessors.Include(stored.Holder) && !t.Held(now)", "return true",
		"stood down",
	},
	{
		"a standby takes the lease of an emptied store at once", "lease/candidate.go",
		`(s.Claim.Holder == "" || m.storeFailed) && still < Grace`, "false",
		"had taken over",
	},
	{
		"the players of a session that cannot be resumed are destroyed unread", "node/found.go",
		"if own || m.isUnseen() {", "if false {",
		"broke off",
	},
	{
		"after a crash just behind a track change, the previous track's last moment plays again", "node/position.go",
		"current.Position+margin >= ", "current.Position+0*margin >= ",
		"heard again",
	},
	{
		"only the store keeps two processes' identifies apart", "lease/pacer.go",
		"p.floor = p.takenAt.Add(IdentifySpacing)", "p.floor = p.takenAt",
		"identifies",
	},
	{
		"a node that has gone on by itself is taken to have played the queue as it now stands", "node/adopt.go",
		"&& len(track.Follows) > 0:", "&& false:",
		"is lost",
	},
}

func TestKnownFaultsAreCaught(t *testing.T) {
	for _, mutation := range mutations {
		t.Run(mutation.fault, func(t *testing.T) {
			source := testkit.Must(filepath.Abs("../" + mutation.file))
			original := string(testkit.Must(os.ReadFile(source)))
			if strings.Count(original, mutation.right) != 1 {
				t.Fatalf("%s no longer has %q, once", mutation.file, mutation.right)
			}
			mutated, overlay := filepath.Join(t.TempDir(), "mutated.go"), filepath.Join(t.TempDir(), "overlay.json")
			for path, content := range map[string][]byte{
				mutated: []byte(strings.Replace(original, mutation.right, mutation.wrong, 1)),
				overlay: testkit.Must(json.Marshal(map[string]any{"Replace": map[string]string{source: mutated}})),
			} {
				if err := os.WriteFile(path, content, 0o600); err != nil {
					t.Fatal(err)
				}
			}
			// The later flag wins over a -race in GOFLAGS, which would only make this slow.
			command := exec.Command("go", "test", "-race=false", "-vet=off", "-overlay", overlay,
				"-run", "^TestSchedules$", "-sim.schedules", "50000", "-sim.failures", "5")
			output, err := command.CombinedOutput()
			if err == nil || !strings.Contains(string(output), mutation.caughtBy) {
				t.Fatalf("no schedule failed with %q:\n%s", mutation.caughtBy, output[max(0, len(output)-1000):])
			}
		})
	}
}
