//go:build !linux

package realnode

import "os/exec"

// dieWithParent can only be had on Linux.
func dieWithParent(*exec.Cmd) {}
