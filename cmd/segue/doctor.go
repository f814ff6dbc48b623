package main

import (
	"fmt"

	"segue/internal/cli/doctor"
	"segue/internal/cli/terminal"
	"segue/internal/process/config"
)

func doctorCommand() command {
	query := textFlagOr("query", "the `WORDS` of the trial search", "never gonna give you up")
	return command{
		name: "doctor", usage: "find out why there is no sound",
		about: "It checks the settings, Discord, the store and each node, and does not disturb a running bot.\n" +
			"It exits with 1 for a failure, and with 0 if there are only warnings.",
		examples: []string{"doctor"},
		// It loads the settings itself, because a bad one is a finding.
		flags: append(listing(query), allSettings().flags()...), action: examine,
	}
}

func examine(c *call) error {
	if _, err := config.DotEnv(dotEnv); err != nil { // it would be the finding about every setting
		return err
	}
	load := func(names ...string) (*config.Config, error) { return settings(names).load(c.cli) }
	findings := doctor.Examine(c.ctx, load, c.cli.String("query"))
	if err := c.ctx.Err(); err != nil {
		return err
	}
	table, counts := terminal.NewTable("RESULT", "SUBJECT", "CHECK", "DETAIL"), map[doctor.Level]int{}
	for _, finding := range findings {
		table.Add(finding.Level, finding.Subject, finding.Check, finding.Detail)
		counts[finding.Level]++
	}
	failures := terminal.Count(counts[doctor.Failure], "failure")
	summary := sentence("%s, %s.", failures, terminal.Count(counts[doctor.Warning], "warning"))
	if err := c.show(findings, page{table: table, below: summary}); err != nil {
		return err
	}
	if counts[doctor.Failure] == 0 {
		return nil
	}
	return fmt.Errorf("the checks found %s", failures)
}
