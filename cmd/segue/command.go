package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// command declares a command. Each is held to the same rules of usage.
type command struct {
	name, usage string
	// about says what the one line of usage cannot.
	about string
	// examples are without the program's name.
	examples []string
	needs    settings
	store    storeNeed
	// opensStore says that the action opens the store itself.
	opensStore bool
	flags      []cli.Flag
	// required lists the flags that must be given. Of "a|b", exactly one must be.
	required []string
	// action is nil for a command that only groups others.
	action      func(*call) error
	subcommands []command
}

func (c command) build(parent string) *cli.Command {
	path := parent + " " + c.name
	built := &cli.Command{
		Name: c.name, Usage: c.usage, UsageText: c.synopsis(path), Description: c.description(),
		Flags: slices.Concat(c.flags, c.needs.flags()), HideHelpCommand: true, OnUsageError: refuseUsage, Action: c.run,
	}
	for _, subcommand := range c.subcommands {
		built.Subcommands = append(built.Subcommands, subcommand.build(path))
	}
	return built
}

// synopsis shows which flags are required.
func (c command) synopsis(path string) string {
	if c.action == nil {
		return path + " COMMAND [options]"
	}
	for _, requirement := range c.required {
		var choices []string
		for _, flag := range c.flags {
			if slices.Contains(strings.Split(requirement, "|"), flag.Names()[0]) {
				withPlaceholder, _, _ := strings.Cut(flag.String(), "\t")
				choices = append(choices, withPlaceholder)
			}
		}
		path += " " + strings.Join(choices, " | ")
	}
	return path + " [options]"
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
	if c.needs.uses("REDIS_URL") && !c.opensStore {
		call.opener = call.openerFor(c.store)
		if err := call.openStore(); err != nil {
			return err
		}
	}
	return c.action(call)
}
