package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// noSuchCommand refuses a word, and names the commands that it may stand for.
func noSuchCommand(context *cli.Context, typed string) error {
	var names, meant []string
	for _, below := range context.Command.Subcommands {
		names = append(names, below.Name)
	}
	// A right word in the wrong place, as in "segue skip", is likelier than a slip of the keys.
	for _, top := range context.App.Commands {
		if top.Command(typed) != nil {
			meant = append(meant, "segue "+top.Name+" "+typed)
		}
	}
	if len(meant) == 0 {
		for _, name := range nearest(typed, names) {
			meant = append(meant, context.Command.HelpName+" "+name)
		}
	}
	return misuse(context, "there is no command %.20q%s", withoutValue(typed), didYouMean(meant))
}

// noSuchFlag refuses a flag, and names those of the command that it may stand for.
func noSuchFlag(context *cli.Context, typed string) error {
	var names, meant []string
	for _, flag := range context.Command.Flags {
		names = append(names, flag.Names()[0])
	}
	for _, name := range nearest(typed, names) {
		meant = append(meant, "--"+name)
	}
	return misuse(context, "there is no flag --%s here%s", typed, didYouMean(meant))
}

func didYouMean(choices []string) string {
	if len(choices) == 0 {
		return ""
	}
	return " (did you mean " + strings.Join(choices, " or ") + "?)"
}

// nearest returns the names that are fewest slips of the keys from a word, if that
// is few. Failing that, it returns those that the word begins, or that begin it.
func nearest(typed string, names []string) []string {
	typed = strings.ToLower(typed)
	// Two swapped letters cost 2, as one wrong letter does, and a missing or an extra one costs 1.
	distance := func(name string) int { return smetrics.WagnerFischer(typed, name, 1, 1, 2) }
	for limit := range min(3, len(typed)-1) {
		if near := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return distance(name) > limit }); len(near) > 0 {
			return near
		}
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return typed == "" || !strings.HasPrefix(name, typed) && !strings.HasPrefix(typed, name)
	})
}
