package main

import (
	"fmt"
	"strings"

	"segue/internal/cli/terminal"
)

func checkCommand() command {
	return command{
		name: "check", usage: "find damaged data in the store, and mend it",
		about:    "It exits with 1 while damage remains. A repair keeps what cannot be read under another name.",
		examples: []string{"check", "check --repair"},
		needs:    storeSettings, flags: changing(switchFlag("repair", "mend what is found")), action: check,
	}
}

func check(c *call) error {
	step, done := c.progress("Checking", terminal.Unknown)
	problems, err := c.admin.Check(c.ctx, step, c.warnOfFallbacks)
	done()
	if err == nil && c.cli.Bool("repair") {
		err = c.admin.Repair(c.ctx, problems)
	}
	if err != nil {
		return err
	}
	table, remaining := terminal.NewTable("WHERE", "FIELD", "REPAIRED", "PROBLEM"), 0
	for _, problem := range problems {
		table.Add(problem.Where, terminal.Short(problem.Field), yesNo(problem.Repaired), problem.Reason)
		if !problem.Repaired {
			remaining++
		}
	}
	summary := sentence("Found %s in %s, and repaired %d.", terminal.Count(len(problems), "problem"), c.admin.Store, len(problems)-remaining)
	if len(problems) == 0 {
		summary = sentence("Found no problem in %s.", c.admin.Store)
	}
	err = c.show(listOf(problems), page{table: table, below: summary})
	switch {
	case err != nil || remaining == 0:
		return err
	case c.cli.Bool("repair") && !c.dryRun():
		return fmt.Errorf("%s cannot be repaired by this release", terminal.Count(remaining, "problem"))
	}
	return fmt.Errorf("the store has %s: see segue check --repair", terminal.Count(remaining, "problem"))
}

// warnOfFallbacks names stored values that are no damage, as a newer release may understand them.
func (c *call) warnOfFallbacks(where string, names []string) {
	if len(names) > 0 {
		c.warn("%s has values that this release cannot use, and keeps until they are set again: %s", where, strings.Join(names, ", "))
	}
}
