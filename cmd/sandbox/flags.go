package main

import (
	"flag"
	"fmt"
	"io"
	"slices"
)

const usage = `Usage: sandbox [--sound [FILE...]]

Runs the real bot on a simulated Discord, and lets you type slash commands at it.
It needs no account.

  --sound     Play through a real Lavalink, and print a link at which to listen.
              It plays the audio files that you name, or else made-up music.
  -h, --help  Show this help.

With --sound it runs the jar that SEGUE_LAVALINK_JAR names. Otherwise it downloads
Lavalink, and Java if there is none, as segue up does: once, into SEGUE_DATA_DIR,
and from the mirror SEGUE_DOWNLOAD_URL if that is set.
`

type options struct {
	sound bool
	files []string
}

// parseArguments takes flags after files too, up to a "--". It returns [flag.ErrHelp] if help is asked for.
func parseArguments(arguments []string) (options, error) {
	var parsed options
	flags := flag.NewFlagSet("sandbox", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&parsed.sound, "sound", false, "")

	var literal []string
	if i := slices.Index(arguments, "--"); i >= 0 {
		arguments, literal = arguments[:i], arguments[i+1:]
	}
	for len(arguments) > 0 {
		if err := flags.Parse(arguments); err != nil {
			return options{}, err
		}
		arguments = flags.Args()
		if len(arguments) > 0 {
			parsed.files, arguments = append(parsed.files, arguments[0]), arguments[1:]
		}
	}
	parsed.files = append(parsed.files, literal...)
	switch {
	case parsed.sound || len(parsed.files) == 0:
		return parsed, nil
	case parsed.files[0] == "help":
		return options{}, flag.ErrHelp
	default:
		return options{}, fmt.Errorf("to play %q, add --sound", parsed.files[0])
	}
}
