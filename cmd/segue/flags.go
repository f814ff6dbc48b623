package main

import (
	"regexp"
	"strconv"

	"github.com/urfave/cli/v2"
)

// The flags that several commands share.

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func textFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

// numberFlag is read with [call.number]. The library's own would take 070 for octal.
func numberFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, Action: func(context *cli.Context, number string) error {
		if _, err := strconv.Atoi(number); err != nil {
			return misuse(context, "--%s takes a whole number, and not %q", name, number)
		}
		return nil
	}}
}

func (c *call) number(flag string) int {
	number, _ := strconv.Atoi(c.cli.String(flag)) // the flag has checked it
	return number
}

var discordID = regexp.MustCompile(`^\d{1,20}$`)

func idFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, Action: func(context *cli.Context, id string) error {
		if !discordID.MatchString(id) {
			return misuse(context, "--%s takes a Discord id, which is a number, and not %q", name, id)
		}
		return nil
	}}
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
