package main

import (
	"fmt"
	"io"

	"segue/internal/backup"
	"segue/internal/terminal"
)

func backupCommand() command {
	return command{
		name: "backup", usage: "write every queue, position, setting, playlist and history to one file",
		about:    "The bot may keep running. The file holds no token, password or session, and restores to either store.",
		examples: []string{"backup --output segue.backup", "backup --output - | gzip > segue.backup.gz"},
		needs:    storeSettings, required: []string{"output"}, action: backUp,
		flags: listing(textFlag("output", "the `FILE` to write, or - for standard output")),
	}
}

func backUp(c *call) error {
	streaming := c.cli.String("output") == standardStream
	if streaming && (c.cli.Bool("json") || terminal.Is(c.cli.App.Writer)) {
		return misuse(c.cli, "--output - needs standard output to itself: redirect it to a file, and leave out --json")
	}
	var written backup.Written
	err := c.create(func(to io.Writer) (err error) {
		step, done := c.progress("Backing up", terminal.Unknown)
		defer done()
		written, err = backup.Write(c.ctx, c.admin.Store, to, step)
		return err
	})
	if err != nil {
		return err
	}
	summary := sentence("Backed up %s from %s.", contents(written.Summary), c.admin.Store)
	if streaming {
		c.warn("%s", summary[0])
	} else if err := c.show(written, page{above: summary}); err != nil {
		return err
	}
	return c.incomplete(written.LeftOut, "the backup was written without %s of the store: run segue check --repair, and back up again", "damaged part")
}

func contents(summary backup.Summary) string {
	return terminal.Count(summary.Guilds, "guild") + " and " + terminal.Count(summary.Playlists, "playlist")
}

// incomplete names whatever a job left out, and then fails, so that a script notices.
func (c *call) incomplete(leftOut []string, format, noun string) error {
	for _, part := range leftOut {
		c.warn("left out: %s", part)
	}
	if len(leftOut) == 0 {
		return nil
	}
	return fmt.Errorf(format, terminal.Count(len(leftOut), noun))
}
