package main

import (
	"cmp"
	"fmt"

	"segue/internal/cli/terminal"
)

// page is a result as a person reads it. Each part may be missing.
type page struct {
	above []string
	table *terminal.Table
	below []string
}

func sentence(format string, values ...any) []string { return []string{fmt.Sprintf(format, values...)} }

// show prints a command's result: value for a script, or else the page. It is
// the only way to standard output, so that JSON is alone there.
func (c *call) show(value any, shown page) (err error) {
	out := c.cli.App.Writer
	if c.cli.Bool("json") {
		return terminal.JSON(out, value)
	}
	for _, line := range shown.above {
		err = cmp.Or(err, terminal.Line(out, "%s", line))
	}
	if shown.table != nil {
		err = cmp.Or(err, shown.table.Print(out))
	}
	if c.dryRun() {
		shown.below = append(shown.below, "This was a dry run: nothing was changed.")
	}
	for _, line := range shown.below {
		err = cmp.Or(err, terminal.Line(out, "%s", line))
	}
	return err
}

// warn tells of something that is not the result.
func (c *call) warn(format string, values ...any) {
	_ = terminal.Line(c.cli.App.ErrWriter, format, values...) // there is nowhere else to say it
}

func (c *call) progress(label string, total int) (step, done func()) {
	return terminal.Progress(c.cli.App.ErrWriter, label, total)
}

// listOf keeps an empty list from being null in JSON.
func listOf[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
