//go:build unix

package folder

import (
	"io/fs"
	"syscall"
)

// deviceOf tells file systems apart.
func deviceOf(info fs.FileInfo) uint64 {
	return uint64(info.Sys().(*syscall.Stat_t).Dev) //nolint:unconvert // its type differs between systems
}
