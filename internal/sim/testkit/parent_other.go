//go:build !linux

package testkit

import "os/exec"

// DieWithParent can only be had on Linux.
func DieWithParent(*exec.Cmd) {}
