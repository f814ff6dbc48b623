//go:build unix

package localnode

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"syscall"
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
	return Options{
		Folder: t.TempDir(), Jar: java, Client: download.NewClient(mirrorsim.New(t).URL, io.Discard),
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

func freeze(t *testing.T, node *Node) *process {
	if err := syscall.Kill(node.process.pid, syscall.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	testkit.Until(t, "the node hangs", func() bool { return !answers(t.Context(), lavalink.NewClient(node.Address()), time.Second) })
	return node.process
}

func TestANodeThatHangsIsReplaced(t *testing.T) {
	node := start(t, setUp(t))
	client, hung := lavalink.NewClient(node.Address()), freeze(t, node)
	ctx, cancel := context.WithCancel(t.Context())
	kept := make(chan error)
	go func() { kept <- node.Keep(ctx, slog.New(slog.DiscardHandler)) }()
	testkit.Receive(t, hung.exited)
	testkit.Until(t, "another answers", func() bool { return answers(ctx, client, time.Second) })
	cancel()
	if err := testkit.Receive(t, kept); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestALeftoverNodeThatHangsIsNotTakenOver(t *testing.T) {
	options := setUp(t)
	first := start(t, options)
	hung := freeze(t, first)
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
