package testkit

import (
	"os/exec"
	"syscall"
)

// DieWithParent keeps a test that panics or times out from leaving a server behind.
func DieWithParent(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}
