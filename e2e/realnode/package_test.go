package realnode_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"syscall"
	"testing"

	"segue/internal/release/releasetest"
	"segue/internal/sim"
	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

const serviceNodeFolder = "/var/lib/segue/lavalink"

func TestTheDebianPackagePlaysThroughACrash(t *testing.T) {
	jar := realnode.Jar(t)
	system := releasetest.NewSystem(t)
	system.Dpkg("--install", releasetest.Package(releasetest.Build(t, "1.2.0")))

	// A copy, because the service's user may be unable to reach the original.
	if err := os.WriteFile(system.Path("Lavalink.jar"), testkit.Must(os.ReadFile(jar)), 0o644); err != nil {
		t.Fatal(err)
	}
	emptyMirror := httptest.NewServer(http.NotFoundHandler()) // the node goes without every plugin but Segue's own
	t.Cleanup(emptyMirror.Close)
	r := rig.New(t, rig.Options{Sim: sim.Options{Voice: true}, Embedded: true, Env: []string{
		"LAVALINK_URL=", "SEGUE_LAVALINK_JAR=" + system.Path("Lavalink.jar"), "SEGUE_DOWNLOAD_URL=" + emptyMirror.URL, "SEGUE_ALLOW_HOSTS=127.0.0.1",
	}})
	system.Configure(r.Env()...)
	confined := testkit.Must(realnode.Env(system.Path("/")))

	service := system.Start(r, confined...)
	node := serviceNode(t, system)
	t.Cleanup(func() { _ = node.Kill() }) // a failure may come while it has no bot to stop it
	a := r.Listen()
	first, second := a.Tone(1, 60, tone.MP3), a.Tone(2, 60, tone.FLAC)
	a.Play(first, second)
	a.Reaches(first, 1)
	a.Manage("/settings crossfade 2", "Crossfade: 2 s") // which a node without that plugin would have refused
	if releasetest.IsRoot() {
		if listed := releasetest.Output(t, system.Admin("nodes", "players")); !strings.Contains(listed, first.Title()) {
			t.Errorf("segue-admin does not see the service's player:\n%s", listed)
		}
	}

	// With KillMode=process, systemd does no more after a crash than to run the command again.
	service.Kill()
	mark := a.Mark()
	atTheCrash := a.ReachesAfter(mark, first, 0)
	a.ReachesAfter(mark, first, atTheCrash.Second+2)
	service = system.Start(r, confined...)
	a.Do("/skip")
	a.Reaches(second, 1)
	if now := serviceNode(t, system); now.Pid != node.Pid {
		t.Errorf("the node was process %d before the crash, and is %d after it", node.Pid, now.Pid)
	}

	service.Stop()
	r.Until("the node has ended", func() bool { return node.Signal(syscall.Signal(0)) != nil })
	system.Dpkg("--purge", "segue")
	if _, err := os.Stat(system.Path(serviceNodeFolder)); err == nil {
		t.Error("a purge has left the node's folder")
	}
}

// serviceNode returns the Lavalink that the service runs.
func serviceNode(t *testing.T, system *releasetest.System) *os.Process {
	t.Helper()
	var state struct{ PID int }
	if err := json.Unmarshal([]byte(system.Read(serviceNodeFolder+"/node.json")), &state); err != nil || state.PID <= 0 {
		t.Fatalf("node.json names the process %d: %v", state.PID, err)
	}
	return testkit.Must(os.FindProcess(state.PID))
}
