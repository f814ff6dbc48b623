package main

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
	"github.com/xhit/go-str2duration/v2"
)

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// single is a flag's value that counts how often it was given.
type single struct {
	text  string
	given int
}

func (s *single) Set(text string) error {
	s.text, s.given = text, s.given+1
	return nil
}

func (s *single) String() string { return s.text }
func (s *single) Get() any       { return s.text }

// valueFlag takes one value, which must be valid; kind says what that is.
func valueFlag(name, usage, fallback, kind string, valid func(string) bool) *cli.GenericFlag {
	value := &single{text: fallback}
	return &cli.GenericFlag{Name: name, Usage: usage, Value: value, Action: func(context *cli.Context, _ any) error {
		switch {
		case value.given > 1:
			return misuse(context, "--%s can be given only once", name)
		// A script's unset variable leaves nothing, or swallows the next flag, which may be --dry-run.
		case strings.TrimSpace(value.text) == "" || flagName.MatchString(value.text):
			return misuse(context, "--%s needs a value", name)
		case !valid(value.text):
			return misuse(context, "--%s takes %s, and not %q", name, kind, value.text)
		}
		return nil
	}}
}

var (
	flagName  = regexp.MustCompile(`^--[a-z-]+$`)
	discordID = regexp.MustCompile(`^[1-9]\d{0,19}$`)
)

func textFlag(name, usage string) cli.Flag { return textFlagOr(name, usage, "") }

func textFlagOr(name, usage, fallback string) *cli.GenericFlag {
	return valueFlag(name, usage, fallback, "text", func(string) bool { return true })
}

// numberFlag is read with [call.number]. The library's own would take 070 for octal.
func numberFlag(name, usage string) cli.Flag {
	return valueFlag(name, usage, "", "a whole number of up to 9 digits", func(text string) bool {
		_, err := strconv.ParseInt(text, 10, 32)
		return err == nil
	})
}

func (c *call) number(flag string) int {
	number, _ := strconv.Atoi(c.cli.String(flag)) // the flag has checked it
	return number
}

// timeFlag is read with [call.duration]. The library's own knows no days.
func timeFlag(name, usage, fallback string) cli.Flag {
	return valueFlag(name, usage, fallback, "a time such as 90s, 12h, 30d or 8w", func(text string) bool {
		length, err := str2duration.ParseDuration(text)
		return err == nil && length >= 0
	})
}

func (c *call) duration(flag string) time.Duration {
	length, _ := str2duration.ParseDuration(c.cli.String(flag)) // the flag has checked it
	return length
}

func idFlag(name, usage string) cli.Flag {
	return valueFlag(name, usage, "", "a Discord id, which is a number", discordID.MatchString)
}

func guildFlag() cli.Flag { return idFlag("guild", "the guild's `ID`, as segue guilds lists it") }

func nodeFlag() cli.Flag { return textFlag("node", "the node's `NAME`, as segue nodes lists it") }

func queryFlag() cli.Flag { return textFlag("query", "a link, or `WORDS` to search for") }

func createFlag() cli.Flag {
	return switchFlag("create", "accept a guild that has not used the bot yet")
}

func yesFlag() cli.Flag { return switchFlag("yes", "do not ask first") }

// listing returns the flags of a command that only looks.
func listing(flags ...cli.Flag) []cli.Flag {
	return append(flags, switchFlag("json", "print the result as JSON"))
}

// changing returns the flags of a command that changes something.
func changing(flags ...cli.Flag) []cli.Flag {
	return listing(append(flags, switchFlag("dry-run", "say what would happen, and change nothing"))...)
}
