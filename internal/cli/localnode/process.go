package localnode

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	ps "github.com/shirou/gopsutil/v4/process"
)

// stopGrace is how long a node gets to end by itself, and then to end by force.
const stopGrace = 5 * time.Second

// marker is an argument that only the node of one folder has. A process id
// alone proves nothing, since the system reuses them.
func marker(folder string) string {
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		folder = resolved
	}
	return fmt.Sprintf("-Dsegue.node=%.8x", sha256.Sum256([]byte(folder)))
}

func isNode(pid int, marker string) bool {
	if pid <= 0 {
		return false
	}
	arguments, err := (&ps.Process{Pid: int32(pid)}).Cmdline()
	return err == nil && strings.Contains(arguments, marker)
}

// process is a node's Java, whether this process started it or an earlier one did.
type process struct {
	pid int
	// alive reports whether pid is still this process.
	alive  func() bool
	exited chan struct{}
	// outcome says how it ended, once exited is closed.
	outcome error
}

func startProcess(command *exec.Cmd) (*process, error) {
	command.SysProcAttr = detached()
	if err := command.Start(); err != nil {
		return nil, err
	}
	p := &process{pid: command.Process.Pid, exited: make(chan struct{})}
	p.alive = func() bool { // a child keeps its id until it has been waited for
		select {
		case <-p.exited:
			return false
		default:
			return true
		}
	}
	go func() {
		_ = command.Wait() // the state tells more
		p.outcome = fmt.Errorf("it ended with %v", command.ProcessState)
		close(p.exited)
	}()
	return p, nil
}

// findProcess returns nil unless the id is still that of the node.
func findProcess(pid int, marker string) *process {
	if !isNode(pid, marker) {
		return nil
	}
	p := &process{pid: pid, exited: make(chan struct{}), outcome: errors.New("it has ended")}
	p.alive = func() bool { return isNode(pid, marker) }
	go func() {
		defer close(p.exited)
		for p.alive() { // only a parent can wait
			time.Sleep(2 * pollInterval)
		}
	}()
	return p
}

// stop returns once the process has ended.
func (p *process) stop() (err error) {
	for _, end := range []func(pid int) error{terminate, kill} {
		if p.alive() {
			err = end(p.pid)
		}
		select {
		case <-p.exited:
			return nil
		case <-time.After(stopGrace):
		}
	}
	return fmt.Errorf("process %d: %w", p.pid, cmp.Or(err, errors.New("it does not end")))
}
