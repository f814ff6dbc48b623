package localnode

import (
	"os/exec"
	"strconv"
	"syscall"

	"golang.org/x/sys/windows"
)

// detached gives the node a hidden console of its own, so that Ctrl-C lets the bot save its place first.
func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
}

// terminate has no gentler way on Windows. A node keeps nothing on disk.
func terminate(pid int) error { return kill(pid) }

// kill ends the children too, because the java.exe on PATH may only launch the real one.
func kill(pid int) error {
	return exec.Command("taskkill", "/F", "/T", "/PID", strconv.Itoa(pid)).Run()
}
