package main

import (
	"runtime"
	"runtime/debug"

	"segue/internal/cli/backup"
	"segue/store"
)

func versionCommand() command {
	return command{
		name: "version", usage: "print the release, and the data formats that it writes",
		examples: []string{"version"}, flags: listing(),
		action: func(c *call) error {
			platform := runtime.GOOS + "/" + runtime.GOARCH
			return c.show(
				map[string]any{"version": release(), "go": runtime.Version(), "platform": platform, "store_format": store.Format, "backup_format": backup.Format},
				page{above: sentence("segue %s (%s, %s), store format %d, backup format %d", release(), runtime.Version(), platform, store.Format, backup.Format)},
			)
		},
	}
}

// version is set by cmd/release, through the linker.
var version string

// release is the version that cmd/release gave this build, or else what the Go
// tool derived from the repository's tags and commit.
func release() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
