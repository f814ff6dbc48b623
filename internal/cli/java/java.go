// Package java finds a Java runtime that can run Lavalink, or downloads one.
package java

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"segue/internal/cli/download"
)

const (
	// Oldest is the first version of Java that Lavalink runs on.
	Oldest = 17
	// downloaded is the version to download, which has long-term support.
	downloaded = 21
)

// Finder looks for Java.
type Finder struct {
	// Folder is where a downloaded runtime is kept.
	Folder string
	Client *download.Client
	// Env is the environment in which a runtime is tried.
	Env []string
}

// Find returns the path of a suitable java: that of JAVA_HOME, of PATH, or of
// the folder, into which it downloads one if need be.
func (f Finder) Find(ctx context.Context) (string, error) {
	for _, candidate := range append(installed(), programsIn(f.Folder)...) {
		if version, err := f.version(ctx, candidate); err == nil && version >= Oldest {
			return filepath.Abs(candidate)
		}
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return f.download(ctx, thisPlatform())
}

func installed() (programs []string) {
	if runtime.GOOS == "windows" && runtime.GOARCH == "arm64" {
		return nil // a native runtime could not load Lavalink's x86-64 libraries
	}
	names := []string{"java"}
	if home := os.Getenv("JAVA_HOME"); home != "" {
		names = []string{filepath.Join(home, "bin", "java"), "java"}
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			programs = append(programs, path)
		}
	}
	return programs
}

// programsIn finds java in an unpacked archive, which has one folder at its top.
func programsIn(folder string) (programs []string) {
	tops, _ := os.ReadDir(folder) // no folder, no programs
	for _, top := range tops {
		for _, within := range []string{"bin/java", "bin/java.exe", "Contents/Home/bin/java"} {
			path := filepath.Join(folder, top.Name(), filepath.FromSlash(within))
			if _, err := os.Stat(path); err == nil {
				programs = append(programs, path)
			}
		}
	}
	return programs
}

// Java 8 calls itself 1.8, which is below the oldest all the same.
var versionLine = regexp.MustCompile(`(?m)^\w+ version "(\d+)`)

// version returns 0 for a program that runs, and names none.
func (f Finder) version(ctx context.Context, program string) (int, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, program, "-version")
	command.Env, command.WaitDelay = f.Env, time.Second
	output, err := command.CombinedOutput()
	if found := versionLine.FindSubmatch(output); err == nil && found != nil {
		return strconv.Atoi(string(found[1]))
	}
	return 0, err
}
