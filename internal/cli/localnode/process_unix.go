//go:build unix

package localnode

import "syscall"

// detached keeps the terminal's signals from the node, so that Ctrl-C lets the bot save its place first.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// The node leads a process group, which also holds the real Java if java is a script.

func terminate(pid int) error { return syscall.Kill(-pid, syscall.SIGTERM) }

func kill(pid int) error { return syscall.Kill(-pid, syscall.SIGKILL) }
