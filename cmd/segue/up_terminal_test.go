//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/term"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// screen is segue up at a pseudo-terminal.
type screen struct {
	t        testing.TB
	command  *exec.Cmd
	keyboard *os.File
	mode     *term.State
	exited   chan error

	mu    sync.Mutex
	shown strings.Builder
}

func (h *host) atTerminal(env ...string) *screen {
	s := &screen{t: h.T, command: h.command("up"), exited: make(chan error, 1)}
	keyboard, tty, err := pty.Open()
	if err != nil {
		h.T.Skip("there is no pseudo-terminal here: ", err)
	}
	defer tty.Close()
	s.keyboard, s.mode = keyboard, testkit.Must(term.GetState(int(tty.Fd())))
	s.command.Env, s.command.SysProcAttr = append(s.command.Env, env...), &syscall.SysProcAttr{Setsid: true, Setctty: true}
	s.command.Stdin, s.command.Stdout, s.command.Stderr = tty, tty, tty
	if err := s.command.Start(); err != nil {
		h.T.Fatal(err)
	}
	go func() { _, _ = io.Copy(s, keyboard) }()
	go func() { s.exited <- s.command.Wait() }()
	h.T.Cleanup(func() {
		_ = s.command.Process.Kill()
		_ = keyboard.Close()
		if h.T.Failed() {
			h.T.Logf("the screen showed:\n%s", s.text())
		}
	})
	return s
}

func (s *screen) Write(output []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.shown.Write(output)
}

func (s *screen) text() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.shown.String()
}

func (s *screen) shows(text string, times int) {
	s.t.Helper()
	testkit.Until(s.t, "the screen shows "+text, func() bool { return strings.Count(s.text(), text) >= times })
}

func (s *screen) press(keys string) { testkit.Must(s.keyboard.WriteString(keys)) }

// ends expects a status, and the terminal as it was found.
func (s *screen) ends(want int) {
	s.t.Helper()
	_ = testkit.Receive(s.t, s.exited)
	if status := s.command.ProcessState.ExitCode(); status != want {
		s.t.Errorf("the status is %d", status)
	}
	if mode := testkit.Must(term.GetState(int(s.keyboard.Fd()))); *mode != *s.mode {
		s.t.Error("the terminal was left in another mode")
	}
}

const prompt = "Paste the token"

func TestUpAsksForTheTokenHiddenChecksItAndSavesIt(t *testing.T) {
	h := newHost(t, rig.Options{Env: []string{"DISCORD_TOKEN="}})
	dotEnv := filepath.Join(h.Folder, dotEnv)
	h.write(dotEnv, "# mine\nDISCORD_TOKEN=\nSEGUE_SEARCH=scsearch\n")
	s := h.atTerminal()
	for i, typed := range []string{"two words", "a-stale-secret", ` "` + h.Discord.Token + `" `} {
		s.shows(prompt, i+1)
		s.press(typed + "\r")
	}
	s.shows("https://discord.com/oauth2/authorize", 1)
	s.shows("registered the commands", 1)
	s.press("\x03")
	s.ends(0)
	h.TakeViolations() // the stale token

	for text, want := range map[string]bool{
		"That is no token": true, "Discord refused that token": true, "saved in .env": true, "% |": true,
		"two words": false, "a-stale-secret": false, h.Discord.Token: false,
	} {
		if strings.Contains(s.text(), text) != want {
			t.Errorf("%q should be on the screen: %t", text, want)
		}
	}
	saved, mode := string(testkit.Must(os.ReadFile(dotEnv))), testkit.Must(os.Stat(dotEnv)).Mode()
	if saved != "# mine\nDISCORD_TOKEN="+h.Discord.Token+"\nSEGUE_SEARCH=scsearch\n" || mode != 0o600 {
		t.Errorf(".env has the mode %v, and holds %q", mode, saved)
	}
	if h.starts()[0].running() {
		t.Error("Ctrl-C left the node running")
	}
	h.up() // with no terminal, and no need of one
}

func TestThePromptCanBeLeftAndSavesNothingUnchecked(t *testing.T) {
	for name, leave := range map[string]func(*screen){
		"interrupted":            func(s *screen) { s.press("half\x03") },
		"segue: interrupted":     func(s *screen) { _ = s.command.Process.Signal(syscall.SIGTERM) },
		"cannot check the token": func(s *screen) { s.press("a-token\r") },
	} {
		t.Run(name, func(t *testing.T) {
			h := newHost(t, rig.Options{Env: []string{"DISCORD_TOKEN=", "DISCORD_API_URL=http://" + testkit.FreeAddr(t)}})
			s := h.atTerminal()
			s.shows(prompt, 1)
			leave(s)
			s.ends(exitFailure)
			s.shows(name, 1)
			if files := testkit.Must(os.ReadDir(h.Folder)); len(files) > 0 {
				t.Errorf("it left %v", files)
			}
		})
	}
}

func TestAHangUpStopsBothEvenIfNobodyReadsTheOutput(t *testing.T) {
	h := newHost(t, rig.Options{Env: []string{"SEGUE_LOG_LEVEL=debug"}})
	reader, writer, _ := os.Pipe()
	command := h.command("up")
	command.Stdout, command.Stderr = writer, writer
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Process.Kill() })
	_, _ = reader.Close(), writer.Close()
	h.Until("the commands are registered", func() bool { return len(h.Discord.Commands()) > 0 })
	_ = command.Process.Signal(syscall.SIGHUP)
	if err := command.Wait(); err != nil || h.starts()[0].running() {
		t.Errorf("it ended with %v, or left the node running", err)
	}
}
