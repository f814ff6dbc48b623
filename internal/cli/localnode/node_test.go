//go:build unix

package localnode

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"segue/internal/cli/download"
	"segue/internal/lavalink"
	"segue/internal/process/config"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// The tests of cmd/segue cover the rest, through the program. These need a shorter patience than it has.
func TestMain(m *testing.M) { rig.Main(m) }

func setUp(t *testing.T) Options {
	java := rig.Build("java", "segue/internal/sim/fakejava")
	behind := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	t.Cleanup(behind.Close)
	t.Setenv("JAVA_HOME", "")
	t.Setenv("PATH", filepath.Dir(java))
	t.Setenv("FAKE_JAVA_NODE", behind.URL)
	folder := t.TempDir()
	t.Cleanup(func() { expectNoneLeft(t, folder) })
	return Options{
		Folder: folder, Jar: java, Client: download.NewClient(mirrorsim.New(t).URL, io.Discard),
		Settings: config.Pairs(nil), Patience: 3 * time.Second,
	}
}

func start(t *testing.T, options Options) *Node {
	t.Helper()
	node := testkit.Must(Open(options))
	t.Cleanup(func() { _ = node.Close() })
	if err := node.Start(t.Context()); err != nil {
		t.Fatal(err)
	}
	return node
}

// expectNoneLeft kills, and fails for, any node that a folder ever started and that still runs.
func expectNoneLeft(t *testing.T, folder string) {
	starts, _ := os.ReadFile(filepath.Join(folder, "starts.jsonl")) // the fake Java's record, if it ran
	for line := range bytes.Lines(starts) {
		var started struct{ PID int }
		if json.Unmarshal(line, &started) == nil && isNode(started.PID, marker(folder)) {
			_ = kill(started.PID)
			t.Errorf("the node with the id %d was left running", started.PID)
		}
	}
}

// hang does without SIGSTOP, since a stopped process could not end itself if this test were killed.
func hang(t *testing.T, node *Node) *process {
	request := testkit.Must(http.NewRequest(http.MethodGet, node.Address().URL+"/hang", nil))
	request.Header.Set("Authorization", node.Address().Password)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	_ = response.Body.Close()
	if answers(t.Context(), lavalink.NewClient(node.Address()), 100*time.Millisecond) {
		t.Fatal("the node does not hang")
	}
	return node.process
}

func TestANodeThatHangsIsReplaced(t *testing.T) {
	node := start(t, setUp(t))
	client, hung := lavalink.NewClient(node.Address()), hang(t, node)
	kept := make(chan error, 1)
	go func() { kept <- node.Keep(t.Context(), slog.New(slog.DiscardHandler)) }()
	// Also after a failure, Keep must end before the node is closed, or it could start another.
	t.Cleanup(func() {
		if err := <-kept; !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	})
	testkit.Receive(t, hung.exited)
	testkit.Until(t, "another answers", func() bool { return answers(t.Context(), client, time.Second) })
}

func TestALeftoverNodeThatHangsIsNotTakenOver(t *testing.T) {
	options := setUp(t)
	first := start(t, options)
	hung := hang(t, first)
	_ = first.lock.Unlock() // as a crash would
	second := start(t, options)
	testkit.Receive(t, hung.exited)
	if !answers(t.Context(), lavalink.NewClient(second.Address()), testkit.Patience) {
		t.Error("the node does not answer")
	}
}

func TestACopyOfTheFolderLeavesTheOriginalsNodeAlone(t *testing.T) {
	options := setUp(t)
	original := start(t, options)
	options.Folder = t.TempDir()
	if err := os.CopyFS(options.Folder, os.DirFS(original.options.Folder)); err != nil {
		t.Fatal(err)
	}
	copied := start(t, options)
	if err := copied.Close(); err != nil || !original.process.alive() || copied.Address().URL == original.Address().URL {
		t.Errorf("the copy ran on %s, and the original on %s: %v", copied.Address().URL, original.Address().URL, err)
	}
}

func TestADamagedStateIsMadeAnew(t *testing.T) {
	options := setUp(t)
	for _, state := range []string{"", "{", `{"port": 99999, "password": "p", "pid": -1}`} {
		if err := os.WriteFile(filepath.Join(options.Folder, stateFile), []byte(state), 0o600); err != nil {
			t.Fatal(err)
		}
		node := start(t, options)
		if address, status := Find(options.Folder); status != Running || address != node.Address() {
			t.Errorf("after %q the node is %d at %s", state, status, address.URL)
		}
		_ = node.Close()
	}
}
