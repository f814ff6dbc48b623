// Release builds Segue's archives and Debian packages. Run it in a checkout:
//
//	go run ./cmd/release --version 1.2.0
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"segue/internal/release"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// run prints the path of each file that it has written, and returns the exit status.
func run(ctx context.Context, arguments []string, stdout, stderr io.Writer) int {
	options := release.Options{Progress: stderr, Targets: release.Targets()}
	flags := flag.NewFlagSet("release", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.StringVar(&options.Output, "output", "dist", "the `folder` to write to")
	flags.StringVar(&options.Maintainer, "maintainer", release.DefaultMaintainer, "who answers for the Debian packages, as `Name <address>`")
	flags.Func("version", "a `version` such as 1.2.0 or 1.3.0-rc.1 (default: from git)", func(text string) (err error) {
		options.Version, err = release.ParseVersion(text)
		return err
	})
	flags.Func("targets", "a comma-separated `list` of systems or targets, such as windows,linux/arm64 (default: all)", func(text string) (err error) {
		options.Targets, err = release.ParseTargets(text)
		return err
	})
	flags.Usage = func() {} // help that was asked for belongs on standard output
	err := flags.Parse(arguments)
	switch {
	case errors.Is(err, flag.ErrHelp), err == nil && flags.Arg(0) == "help":
		printUsage(flags, stdout)
		return 0
	case err != nil: // the flag set has said why
		printUsage(flags, stderr)
		return exitUsage
	case flags.NArg() > 0:
		fmt.Fprintf(stderr, "release: %q is no flag: see --help\n", flags.Arg(0))
		return exitUsage
	}

	written, err := release.Build(ctx, options)
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	if err != nil {
		fmt.Fprintln(stderr, "release:", err)
		return exitFailure
	}
	for _, path := range written {
		fmt.Fprintln(stdout, path)
	}
	return 0
}

func printUsage(flags *flag.FlagSet, to io.Writer) {
	fmt.Fprint(to, "Usage: release [options]\n\nBuilds Segue's archives and Debian packages. Run it in a checkout.\n\n")
	flags.SetOutput(to)
	flags.PrintDefaults()
}
