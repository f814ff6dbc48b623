package main

import (
	"fmt"

	"segue/internal/cli/backup"
	"segue/internal/cli/terminal"
	"segue/store"
)

func restoreCommand() command {
	return command{
		name: "restore", usage: "bring back the guilds and playlists of a backup",
		about: "The whole file is checked before anything changes. What it holds replaces what is stored,\n" +
			"and the rest of the store stays. A running bot follows.",
		examples: []string{"restore --file segue.backup", "restore --file - --yes --redis-url redis://localhost < segue.backup"},
		needs:    storeSettings, required: []string{"file"}, action: restore, opensStore: true,
		flags: changing(fileFlag(), idFlag("guild", "the `ID` of the only guild to restore"),
			switchFlag("roll-back", "set aside what a newer release has stored in a newer format"), yesFlag()),
	}
}

func restore(c *call) error {
	opened, name, err := c.open()
	if err != nil {
		return err
	}
	defer opened.Close()
	file, err := backup.Open(c.ctx, opened, c.guildID())
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer file.Close()
	c.opener = store.OpenWithoutCreating // until the restore is confirmed
	target, err := inspectTarget(c, file)
	if err != nil {
		return err
	}
	what := fmt.Sprintf("%s, backed up %s, into %s", contents(file.Summary), terminal.Ago(file.CreatedAt), target.name)
	if err := c.confirm("Restore %s, over what it holds for them?", what); err != nil {
		return err
	}
	c.opener = c.openerFor(storeCreated)
	if !target.newerFile {
		if err := c.openStore(); err != nil {
			return err
		}
	}
	if err := target.rollBack(c); err != nil {
		return err
	}

	result := struct {
		backup.Written
		DryRun bool `json:"dry_run"`
	}{backup.Written{Summary: file.Summary}, c.dryRun()}
	if !result.DryRun {
		step, done := c.progress("Restoring", file.Guilds+file.Playlists)
		result.LeftOut, err = file.Restore(c.ctx, c.admin.Store, step)
		done()
		if err != nil {
			return fmt.Errorf("the restore stopped part way, and can safely be run again: %s", explain(err))
		}
	}
	result.LeftOut = listOf(result.LeftOut)
	if err := c.show(result, page{above: sentence("Restored %s.", what)}); err != nil {
		return err
	}
	return c.incomplete(result.LeftOut, "there was no room for %s: delete others, and restore again", "playlist")
}
