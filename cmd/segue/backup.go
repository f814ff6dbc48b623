package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"segue/internal/cli/backup"
	"segue/internal/cli/terminal"
)

func backupCommand() command {
	return command{
		name: "backup", usage: "write every queue, position, setting, playlist and history to one file",
		about:    "The bot may keep running. The file holds no token, password or session, and restores to either store.",
		examples: []string{"backup --output segue.backup", "backup --output - | gzip > segue.backup.gz"},
		needs:    storeSettings, required: []string{"output"}, action: backUp,
		flags: listing(outputFlag("")),
	}
}

func backUp(c *call) error {
	streaming := c.streaming()
	if streaming && (c.cli.Bool("json") || terminal.Is(c.cli.App.Writer)) {
		return misuse(c.cli, "--output - needs standard output to itself: redirect it to a file, and leave out --json")
	}
	var written backup.Written
	err := c.create(func(to io.Writer) (err error) {
		step, done := c.progress("Backing up", terminal.Unknown)
		defer done()
		written, err = backup.Write(c.ctx, c.admin.Store, to, step)
		if err != nil || !written.Empty() {
			return err
		}
		return c.doubtEmptyStore()
	})
	if err != nil {
		return err
	}
	written.LeftOut = listOf(written.LeftOut)
	summary := sentence("Backed up %s from %s.", contents(written.Summary), c.admin.Store)
	if streaming {
		c.warn("%s", summary[0])
	} else if err := c.show(written, page{above: summary}); err != nil {
		return err
	}
	return c.incomplete(written.LeftOut, "the backup was written without %s of the store: run segue check --repair, and back up again", "damaged part")
}

// doubtEmptyStore is for a job that runs from another folder, misses .env, and
// so finds an unused store. Its backup must not take the place of a real one.
func (c *call) doubtEmptyStore() error {
	const remedy = "check that REDIS_URL or SEGUE_DATA_DIR is the bot's"
	if path := c.cli.String("output"); !c.streaming() && holdsBackup(c.ctx, path) {
		return fmt.Errorf("%s is empty, and the backup in %s is not, so it was kept: %s", c.admin.Store, path, remedy)
	}
	c.warn("The store is empty: if the bot has been used, %s.", remedy)
	return c.ctx.Err() // an interrupt cuts the look at the earlier backup short
}

func holdsBackup(ctx context.Context, path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	content, err := os.Open(path)
	if err != nil {
		return false
	}
	defer content.Close()
	earlier, err := backup.Open(ctx, content, "")
	return err == nil && !earlier.Empty()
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
