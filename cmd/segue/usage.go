package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

func (c command) checkUsage(context *cli.Context) error {
	switch stray, misplaced := context.Args().First(), context.Lineage()[1].LocalFlagNames(); {
	case len(misplaced) > 0: // they would be ignored, and might name another store
		return misuse(context, "put --%s after %q", misplaced[0], c.name)
	case context.Args().Present() && len(c.subcommands) > 0:
		return noSuchCommand(context, stray)
	case context.Args().Present() && c.flagForValue(context) != "":
		return misuse(context, "%.20q belongs to no flag; put --%s before it", withoutValue(stray), c.flagForValue(context))
	case context.Args().Present():
		return misuse(context, "%.20q belongs to no flag; put quotes round a value with spaces", withoutValue(stray))
	case c.action == nil:
		var names []string
		for _, subcommand := range c.subcommands {
			names = append(names, subcommand.name)
		}
		return misuse(context, "choose one of %s", strings.Join(names, ", "))
	}
	for _, requirement := range c.required {
		choices := strings.Split(requirement, "|")
		given := slices.DeleteFunc(slices.Clone(choices), func(name string) bool {
			return !context.IsSet(name) || context.Value(name) == false
		})
		switch {
		case len(given) == 1:
		case len(choices) == 1:
			return misuse(context, "--%s is required", requirement)
		default:
			return misuse(context, "give exactly one of --%s", strings.Join(choices, ", --"))
		}
	}
	return nil
}

// withoutValue cuts an argument at "=": what follows, or runs long, may be a secret.
func withoutValue(argument string) string {
	name, _, _ := strings.Cut(argument, "=")
	return name
}

// flagForValue returns the flag that a bare argument was probably meant for: that of
// the command's id, file or query, if it was not given.
func (c command) flagForValue(context *cli.Context) string {
	stray := context.Args().First()
	for _, requirement := range c.required {
		choices := strings.Split(requirement, "|")
		ids := slices.DeleteFunc(slices.Clone(choices), func(name string) bool { return name != "guild" && name != "user" })
		if len(ids) > 0 && discordID.MatchString(stray) && !slices.ContainsFunc(choices, context.IsSet) {
			return strings.Join(ids, " or --")
		}
	}
	if context.IsSet("name") && filepath.Ext(stray) == "" { // more likely the rest of the name
		return ""
	}
	for _, flag := range c.flags {
		if name := flag.Names()[0]; slices.Contains([]string{"file", "output", "query"}, name) && !context.IsSet(name) {
			return name
		}
	}
	return ""
}

// usageError is a mistake in how the program was called.
type usageError struct{ error }

func misuse(context *cli.Context, format string, values ...any) error {
	return usageError{fmt.Errorf("%s: see %s --help", fmt.Sprintf(format, values...), context.Command.HelpName)}
}

// refuseUsage rewords the flag package's errors, which spell a flag with one dash.
func refuseUsage(context *cli.Context, err error, _ bool) error {
	if name, found := strings.CutPrefix(err.Error(), "flag provided but not defined: -"); found {
		return noSuchFlag(context, name)
	}
	if name, found := strings.CutPrefix(err.Error(), "flag needs an argument: -"); found {
		return misuse(context, "--%s needs a value", name)
	}
	return misuse(context, "%v", err)
}
