package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// command declares an admin command. Each is held to the same rules of usage.
type command struct {
	name, usage string
	// about says what the one line of usage cannot.
	about string
	// examples are without the program's name.
	examples []string
	needs    settings
	flags    []cli.Flag
	// required lists the flags that must be given. Of "a|b", exactly one must be.
	required []string
	// action is nil for a command that only groups others.
	action      func(*call) error
	subcommands []command
}

func (c command) build() *cli.Command {
	built := &cli.Command{
		Name: c.name, Usage: c.usage, Description: c.description(), Flags: slices.Concat(c.flags, c.needs.flags()),
		HideHelpCommand: true, OnUsageError: refuseUsage, Action: c.run,
	}
	for _, subcommand := range c.subcommands {
		built.Subcommands = append(built.Subcommands, subcommand.build())
	}
	return built
}

func (c command) description() string {
	return strings.TrimSpace(c.about + "\n\nExample:\n\n  segue " + strings.Join(c.examples, "\n  segue "))
}

func (c command) run(context *cli.Context) error {
	if err := c.checkUsage(context); err != nil {
		return err
	}
	loaded, err := c.needs.load(context)
	if err != nil {
		return err
	}
	call := &call{cli: context, ctx: context.Context, config: loaded}
	defer call.close()
	if c.needs.uses("REDIS_URL") {
		if err := call.openStore(); err != nil {
			return err
		}
	}
	return c.action(call)
}

func (c command) checkUsage(context *cli.Context) error {
	switch stray, misplaced := context.Args().First(), context.Lineage()[1].LocalFlagNames(); {
	case len(misplaced) > 0: // they would be ignored, and might name another store
		return misuse(context, "put --%s after %q", misplaced[0], c.name)
	case context.Args().Present() && len(c.subcommands) > 0:
		return misuse(context, "there is no command %q", stray)
	case context.Args().Present():
		return misuse(context, "%q belongs to no flag; put quotes round a value with spaces", stray)
	case c.action == nil:
		var names []string
		for _, subcommand := range c.subcommands {
			names = append(names, subcommand.name)
		}
		return misuse(context, "choose one of %s", strings.Join(names, ", "))
	}
	for _, requirement := range c.required {
		choices := strings.Split(requirement, "|")
		// An empty value is most likely a script's unset variable.
		given := slices.DeleteFunc(slices.Clone(choices), func(name string) bool {
			return !context.IsSet(name) || context.Value(name) == "" || context.Value(name) == false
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

// usageError is a mistake in how the program was called.
type usageError struct{ error }

func misuse(context *cli.Context, format string, values ...any) error {
	return usageError{fmt.Errorf("%s: see %s --help", fmt.Sprintf(format, values...), context.Command.HelpName)}
}

func refuseUsage(context *cli.Context, err error, _ bool) error { return misuse(context, "%v", err) }
