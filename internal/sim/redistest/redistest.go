// Package redistest starts Redis servers on loopback for tests and benchmarks.
package redistest

import (
	"bufio"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/alicebob/miniredis/v2"
	"github.com/redis/go-redis/v9"

	"segue/internal/sim/testkit"
)

// requireReal names the environment variable that turns every fallback and
// skip into a failure.
const requireReal = "SEGUE_TEST_REAL_REDIS"

// URL starts redis-server, or miniredis where that is not installed, and
// returns its address.
func URL(t testing.TB) string {
	t.Helper()
	if installed(t) {
		return Start(t).URL()
	}
	mini := miniredis.RunT(t)
	go func() { // miniredis expires keys only when told that time has passed
		const step = 20 * time.Millisecond
		ticker := time.NewTicker(step)
		defer ticker.Stop()
		for {
			select {
			case <-t.Context().Done():
				return
			case <-ticker.C:
				mini.FastForward(step)
			}
		}
	}()
	return "redis://" + mini.Addr()
}

func installed(t testing.TB) bool {
	t.Helper()
	_, err := exec.LookPath("redis-server")
	if err != nil && os.Getenv(requireReal) != "" {
		t.Fatalf("%s is set, but: %v", requireReal, err)
	}
	return err == nil
}

// Server is a redis-server process with an append-only file.
type Server struct {
	Addr string

	t       testing.TB
	folder  string
	args    []string
	process *exec.Cmd
}

// Start starts a server with extra lines of configuration. It skips the test
// where redis-server is not installed.
func Start(t testing.TB, config ...string) *Server {
	t.Helper()
	return start(t, nil, append([]string{"appendonly yes", "appendfsync no", `save ""`}, config...))
}

func start(t testing.TB, args, config []string) *Server {
	t.Helper()
	if !installed(t) {
		t.Skip("this test needs redis-server on PATH")
	}
	server := &Server{Addr: testkit.FreeAddr(t), t: t, folder: t.TempDir()}
	config = append([]string{"bind 127.0.0.1", "port " + port(server.Addr), fmt.Sprintf("dir %q", server.folder)}, config...)
	file := filepath.Join(t.TempDir(), "redis.conf")
	if err := os.WriteFile(file, []byte(strings.Join(config, "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	server.args = append([]string{file}, args...)
	t.Cleanup(server.Kill)
	server.Restart()
	return server
}

// URL returns the server's address as Segue's settings take it.
func (s *Server) URL() string { return "redis://" + s.Addr }

// Client returns a client that lasts as long as the test.
func (s *Server) Client() *redis.Client {
	client := redis.NewClient(&redis.Options{Addr: s.Addr})
	s.t.Cleanup(func() { _ = client.Close() })
	return client
}

// Restart starts a killed server again, with the data it had.
func (s *Server) Restart() {
	s.t.Helper()
	s.process = exec.Command("redis-server", s.args...)
	testkit.DieWithParent(s.process)
	if err := s.process.Start(); err != nil {
		s.t.Fatal(err)
	}
	testkit.Until(s.t, "Redis answers", s.answers)
}

func (s *Server) answers() bool {
	conn, err := net.Dial("tcp", s.Addr)
	if err != nil {
		return false
	}
	defer conn.Close()
	_, _ = fmt.Fprint(conn, "PING\r\n")
	reply, err := bufio.NewReader(conn).ReadString('\n')
	return err == nil && !strings.HasPrefix(reply, "-LOADING")
}

// Kill ends the server without warning.
func (s *Server) Kill() {
	if s.process != nil {
		_ = s.process.Process.Kill()
		_ = s.process.Wait()
		s.process = nil
	}
}

// Wipe deletes a killed server's data.
func (s *Server) Wipe() {
	if err := errors.Join(os.RemoveAll(s.folder), os.Mkdir(s.folder, 0o700)); err != nil {
		s.t.Fatal(err)
	}
}

// Snapshot copies the server's data. restore puts the copy back into the killed server.
func (s *Server) Snapshot() (restore func()) {
	s.t.Helper()
	copied := s.t.TempDir()
	s.Hang()
	defer s.Unhang()
	if err := os.CopyFS(copied, os.DirFS(s.folder)); err != nil {
		s.t.Fatal(err)
	}
	return func() {
		s.Wipe()
		if err := os.CopyFS(s.folder, os.DirFS(copied)); err != nil {
			s.t.Fatal(err)
		}
	}
}

// Hang freezes the server with its connections open.
func (s *Server) Hang() { testkit.Freeze(s.t, s.process.Process) }

// Running reports whether the server has a process, frozen or not.
func (s *Server) Running() bool { return s.process != nil }

// Unhang lets a frozen server carry on.
func (s *Server) Unhang() {
	if err := s.process.Process.Signal(syscall.SIGCONT); err != nil {
		s.t.Fatal(err)
	}
}

func port(address string) string { return address[strings.LastIndex(address, ":")+1:] }
