package rig

import (
	"bytes"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"segue/internal/sim/testkit"
)

// APIKey is the key that every rig's bot accepts.
const APIKey = "a-key-for-tests-of-24-or-more"

// Process is a running program.
type Process struct {
	// URL is where a bot serves HTTP.
	URL string

	t       testing.TB
	command *exec.Cmd
	exited  chan struct{}

	mu     sync.Mutex
	output bytes.Buffer
}

// Launch starts a command, and kills it at the end of the test if it is still running.
func Launch(t testing.TB, command *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, command: command, exited: make(chan struct{})}
	command.Stdout, command.Stderr = p, p
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = command.Wait() // Exit reports the status
		close(p.exited)
	}()
	t.Cleanup(p.Kill)
	return p
}

func (p *Process) Write(output []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(output)
}

// Log returns all that the process has printed.
func (p *Process) Log() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// Logs waits until the process has printed some text.
func (p *Process) Logs(text string) {
	p.t.Helper()
	testkit.Until(p.t, "the log says "+text, func() bool { return strings.Contains(p.Log(), text) })
}

// PID returns the process's id.
func (p *Process) PID() int { return p.command.Process.Pid }

// Running reports whether the process has yet to exit.
func (p *Process) Running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

// Signal sends a signal.
func (p *Process) Signal(signal os.Signal) { _ = p.command.Process.Signal(signal) }

// Freeze stops the process until it is sent SIGCONT.
func (p *Process) Freeze() { testkit.Freeze(p.t, p.command.Process) }

// Exit waits for the process to end, and returns its status.
func (p *Process) Exit() int {
	p.t.Helper()
	testkit.Receive(p.t, p.exited)
	return p.command.ProcessState.ExitCode()
}

// Stop asks the process to end, and expects it to do so cleanly.
func (p *Process) Stop() {
	p.t.Helper()
	p.Signal(syscall.SIGTERM)
	if status := p.Exit(); status != 0 {
		p.t.Errorf("the bot stopped with status %d", status)
	}
}

// Kill ends the process without warning.
func (p *Process) Kill() {
	p.Signal(syscall.SIGKILL)
	p.Exit()
}

// Get requests a path with the API key. The status is 0 if nothing answers.
func (p *Process) Get(path string) (status int, body string) {
	request := testkit.Must(http.NewRequest(http.MethodGet, p.URL+path, nil))
	request.Header.Set("Authorization", "Bearer "+APIKey)
	response, err := (&http.Client{Timeout: testkit.Patience}).Do(request)
	if err != nil {
		return 0, ""
	}
	defer response.Body.Close()
	content, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(content)
}

// Ready waits until /readyz is content.
func (p *Process) Ready() {
	p.t.Helper()
	testkit.Until(p.t, "the bot is ready", func() bool {
		if !p.Running() {
			p.t.Fatal("the bot has exited")
		}
		status, _ := p.Get("/readyz")
		return status == http.StatusOK
	})
}

// Lacks waits until /readyz names a part as down.
func (p *Process) Lacks(part string) {
	p.t.Helper()
	testkit.Until(p.t, "/readyz names "+part, func() bool {
		status, body := p.Get("/readyz")
		return status == http.StatusServiceUnavailable && strings.Contains(body, part)
	})
}

// Metric returns the sum of the series whose name and labels start with prefix.
func (p *Process) Metric(prefix string) (sum float64) {
	_, body := p.Get("/metrics")
	for line := range strings.Lines(body) {
		if fields := strings.Fields(line); strings.HasPrefix(line, prefix) {
			sum += testkit.Must(strconv.ParseFloat(fields[len(fields)-1], 64))
		}
	}
	return sum
}
