//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	ps "github.com/shirou/gopsutil/v4/process"

	"segue/deploy"
	"segue/internal/cli/localnode"
	"segue/internal/lavalink"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

var fakeJava = sync.OnceValue(func() string { return rig.Build("fakejava/java", "segue/internal/sim/fakejava") })

// jarOf stands in for the jar of the server or of a plugin.
func jarOf(name string) []byte { return []byte("the jar of " + name) }

// repinned is the program with the checksums of those stand-ins in place of the real ones.
var repinned = sync.OnceValue(func() string {
	sums := url.Values{"server": {mirrorsim.Sum(jarOf("server"))}}
	for _, plugin := range deploy.Pinned().Plugins {
		if plugin.SHA256 != "" {
			sums.Set(plugin.Name, mirrorsim.Sum(jarOf(plugin.Name)))
		}
	}
	return rig.Build("repinned/segue", "-ldflags=-X segue/deploy.checksums="+sums.Encode(), "segue/cmd/segue")
})

// host is a computer with an empty data folder, a fake Java and a full mirror.
type host struct {
	*rig.Rig
	mirror *mirrorsim.Mirror
	// node is the folder of the node.
	node string
}

func newHost(t *testing.T, options rig.Options) *host {
	t.Parallel()
	h := &host{mirror: mirrorsim.New(t)}
	h.mirror.Put(deploy.Pinned().Server.URL(), jarOf("server"))
	for _, plugin := range deploy.Pinned().Plugins {
		h.mirror.PutPlugin(plugin, jarOf(plugin.Name))
	}
	if options.Binary == "" {
		options.Binary = repinned()
	}
	options.Embedded = options.RedisURL == ""
	options.Env = append([]string{"LAVALINK_URL=", "SEGUE_DOWNLOAD_URL=" + h.mirror.URL.String(), "PATH=" + filepath.Dir(fakeJava())}, options.Env...)
	h.Rig = rig.New(t, options)
	h.node = filepath.Join(h.setting("SEGUE_DATA_DIR"), "lavalink")
	t.Cleanup(func() {
		for _, start := range h.starts() {
			if start.running() {
				_ = syscall.Kill(start.PID, syscall.SIGKILL)
				t.Errorf("the node with the id %d was left running", start.PID)
			}
		}
	})
	return h
}

func (h *host) setting(name string) (value string) {
	for _, pair := range h.Env() {
		if found, ok := strings.CutPrefix(pair, name+"="); ok {
			value = found
		}
	}
	return value
}

func (h *host) command(arguments ...string) *exec.Cmd {
	command := h.Command(arguments...)
	node := h.Nodes[0]
	command.Env = append(command.Env, "FAKE_JAVA_NODE="+strings.Replace(node.URL, "://", "://:"+node.Password+"@", 1))
	return command
}

// launch starts segue up with further settings, and does not wait for it.
func (h *host) launch(env ...string) *rig.Process {
	command := h.command("up")
	command.Env = append(command.Env, env...)
	return h.Supervise(command)
}

func (h *host) up(env ...string) *rig.Process {
	h.T.Helper()
	return h.ready(h.launch(env...))
}

func (h *host) ready(bot *rig.Process) *rig.Process {
	h.T.Helper()
	bot.Ready()
	h.Until("the commands are registered", func() bool { return len(h.Discord.Commands()) > 0 })
	return bot
}

// fails expects segue up to exit with 1, and to end with one line that holds each of some texts.
func (h *host) fails(program *rig.Process, expected ...string) {
	h.T.Helper()
	status := program.Exit()
	_, complaint, _ := strings.Cut(program.Log(), "segue: ")
	for _, text := range expected {
		if status != exitFailure || !strings.Contains(complaint, text) || strings.Count(complaint, "\n") != 1 {
			h.T.Fatalf("the status is %d, and the output does not end with one line about %q:\n%s", status, text, program.Log())
		}
	}
}

func (h *host) address() lavalink.Address {
	address, _ := localnode.Find(h.node)
	return address
}

func (h *host) plugins() (names []string) {
	for _, path := range testkit.Must(filepath.Glob(filepath.Join(h.node, "plugins", "*.jar"))) {
		names = append(names, filepath.Base(path))
	}
	return names
}

func (h *host) write(path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		h.T.Fatal(err)
	}
}

// start is one start of the fake Java as a node.
type start struct {
	PID       int
	Args, Env []string
}

func (h *host) starts() (starts []start) {
	content, _ := os.ReadFile(filepath.Join(h.node, "starts.jsonl"))
	for line := range bytes.Lines(content) {
		var next start
		if json.Unmarshal(line, &next) == nil {
			starts = append(starts, next)
		}
	}
	return starts
}

func (s start) running() bool {
	arguments, _ := (&ps.Process{Pid: int32(s.PID)}).Cmdline()
	return arguments == strings.Join(s.Args, " ")
}

// crashNode kills the node last started, and the simulator behind it forgets its players.
func (h *host) crashNode() {
	starts := h.starts()
	last := starts[len(starts)-1]
	if err := syscall.Kill(last.PID, syscall.SIGKILL); err != nil {
		h.T.Fatal(err)
	}
	h.Until("the node has died", func() bool { return !last.running() })
	h.Nodes[0].Restart()
}
