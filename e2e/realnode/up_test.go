//go:build unix

package realnode_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"segue/deploy"
	"segue/internal/cli/localnode"
	"segue/internal/lavalink"
	"segue/internal/sim"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

// emptyPlugin returns a jar that Lavalink loads as a plugin, and that reaches for no site.
func emptyPlugin(plugin deploy.Plugin) []byte {
	var jar bytes.Buffer
	archive := zip.NewWriter(&jar)
	manifest := testkit.Must(archive.Create("lavalink-plugins/" + plugin.Name + ".properties"))
	fmt.Fprintf(manifest, "name=%s\npath=segue.empty\nversion=%s\n", plugin.Name, plugin.Version)
	_ = archive.Close() // a buffer takes whatever it is given
	return jar.Bytes()
}

// fillMirror serves the real server, empty plugins, and a runtime that calls this
// machine's Java. It returns the program, linked with the checksums of those jars.
func fillMirror(t *testing.T, mirror *mirrorsim.Mirror) string {
	pinned := deploy.Pinned()
	sums := url.Values{"server": {mirror.Put(pinned.Server.URL(), testkit.Must(os.ReadFile(realnode.Jar(t))))}}
	for _, plugin := range pinned.Plugins {
		if sum := mirror.PutPlugin(plugin, emptyPlugin(plugin)); plugin.SHA256 != "" {
			sums.Set(plugin.Name, sum)
		}
	}
	mirror.PutJava(fmt.Appendf(nil, "#!/bin/sh\nexec '%s' \"$@\"\n", testkit.Must(exec.LookPath("java"))))
	return rig.Build("mirrored/segue", "-ldflags=-X segue/deploy.checksums="+sums.Encode(), "segue/cmd/segue")
}

// killNode kills the node of a folder, if it is running.
func killNode(folder string) {
	if _, status := localnode.Find(folder); status != localnode.Running {
		return
	}
	var state struct{ PID int }
	if json.Unmarshal(testkit.Must(os.ReadFile(filepath.Join(folder, "node.json"))), &state) == nil {
		_ = syscall.Kill(state.PID, syscall.SIGKILL)
	}
}

// logsOnceJavaIsUp is more patient than [rig.Process.Logs], since a busy machine can take over a minute to start a node.
func logsOnceJavaIsUp(t *testing.T, bot *rig.Process, text string) {
	t.Helper()
	deadline := time.Now().Add(4 * testkit.Patience)
	for !strings.Contains(bot.Log(), text) {
		if !bot.Running() || time.Now().After(deadline) {
			t.Fatalf("the log does not say %q", text)
		}
		time.Sleep(50 * time.Millisecond)
	}
}

func TestUpGoesFromAnEmptyFolderToSound(t *testing.T) {
	realnode.Jar(t)
	t.Parallel()
	mirror, data := mirrorsim.New(t), t.TempDir()
	folder := filepath.Join(data, "lavalink")
	// The rig passes no PATH, so there is no Java to be found.
	r := rig.New(t, rig.Options{
		Binary: fillMirror(t, mirror), Embedded: true, Sim: sim.Options{Voice: true},
		Env: append(testkit.Must(realnode.Env(t.TempDir())),
			"LAVALINK_URL=", "SEGUE_DOWNLOAD_URL="+mirror.URL.String(), "SEGUE_DATA_DIR="+data, "SEGUE_ALLOW_HOSTS=127.0.0.1"),
	})
	t.Cleanup(func() { killNode(folder) })
	up := func() *rig.Process {
		bot := r.Supervise(r.Command("up"))
		logsOnceJavaIsUp(t, bot, "\nhttps://discord.com/oauth2/authorize?")
		bot.Ready()
		r.Until("the commands are registered", func() bool { return len(r.Discord.Commands()) > 0 })
		return bot
	}
	a := r.Listen()
	track := a.Tone(1, 90, tone.MP3)
	playsOn := func(seconds int) {
		t.Helper()
		mark := a.Mark()
		a.ReachesAfter(mark, track, a.ReachesAfter(mark, track, 0).Second+seconds)
	}

	bot := up()
	a.Play(track)
	a.Reaches(track, 2)
	address, _ := localnode.Find(folder)
	info := testkit.Must(lavalink.NewClient(address).Info(t.Context()))
	if len(info.Plugins) != len(deploy.Pinned().Plugins)+1 || !info.HasSegue() {
		t.Errorf("the node has loaded %v", info.Plugins)
	}
	a.Manage("/settings crossfade 2", "Crossfade: 2 s")
	if unpacked, _ := os.ReadDir(filepath.Join(folder, "tmp", "lava-jni-natives")); len(unpacked) == 0 {
		t.Error("the node did not unpack its decoders in its own folder")
	}

	t.Log("the node plays on without the bot, and the next takes it over")
	mirror.Close()
	bot.Kill()
	playsOn(2)
	if heard := a.Passages(); len(heard) != 1 {
		t.Errorf("across the crash the guild heard %v", heard)
	}
	bot = up()
	bot.Logs("Took over the Lavalink")
	playsOn(1)

	t.Log("a node that dies is started again, with no mirror")
	killNode(folder)
	logsOnceJavaIsUp(t, bot, "Lavalink is up again")
	playsOn(1)

	t.Log("Ctrl-C stops both")
	bot.Signal(os.Interrupt)
	status := bot.Exit()
	if _, node := localnode.Find(folder); status != 0 || node != localnode.Stopped {
		t.Fatalf("the bot's status is %d, and the node's %d", status, node)
	}
}
