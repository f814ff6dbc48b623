package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// withHelpFlag turns "help queue show" into "queue show --help". The library's
// own help command goes one level deep, and lists no subcommands.
func withHelpFlag(arguments []string) []string {
	if len(arguments) < 2 || arguments[1] != "help" {
		return arguments
	}
	return slices.Concat(arguments[:1], arguments[2:], []string{"--help"})
}

// withFlagsLast turns "--json guilds" into "guilds --json", and "queue --guild 1 show" into
// "queue show --guild 1". It moves the flags that stand where no command could take them.
func withFlagsLast(arguments []string) []string {
	current := command{subcommands: commands()}
	valued := valueFlags(current)
	words, rest := slices.Clone(arguments[:1]), arguments[1:]
	var early []string
	for len(rest) > 0 {
		if next, found := current.subcommand(rest[0]); found {
			current, words, rest = next, append(words, rest[0]), rest[1:]
			continue
		}
		name := strings.TrimLeft(rest[0], "-")
		if current.action != nil || name == rest[0] || slices.Contains([]string{"", "help", "h", "version", "v"}, name) {
			break
		}
		length := 1
		if valued[name] {
			length = min(2, len(rest))
		}
		early, rest = append(early, rest[:length]...), rest[length:]
	}
	switch {
	case current.action != nil:
		return slices.Concat(words, early, rest)
	case len(words) == 1 && len(rest) == 0: // no command was named
		return arguments
	}
	return slices.Concat(words, rest) // the command is wrong or unfinished, which is the thing to say
}

func (c command) subcommand(name string) (command, bool) {
	i := slices.IndexFunc(c.subcommands, func(below command) bool { return below.name == name })
	if i < 0 {
		return command{}, false
	}
	return c.subcommands[i], true
}

// valueFlags returns the names of the flags that take a value, in every command below one.
func valueFlags(root command) map[string]bool {
	names := map[string]bool{}
	var visit func(command)
	visit = func(declared command) {
		for _, flag := range slices.Concat(declared.flags, declared.needs.flags()) {
			if _, isSwitch := flag.(*cli.BoolFlag); !isSwitch {
				names[flag.Names()[0]] = true
			}
		}
		for _, below := range declared.subcommands {
			visit(below)
		}
	}
	visit(root)
	return names
}
