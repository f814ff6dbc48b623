package main

import (
	"time"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
)

func pruneCommand() command {
	return command{
		name: "prune", usage: "drop the queues of guilds that have been idle for long",
		about: "Their settings, volume, filters, history and playlists stay, and so does every guild in\n" +
			"whose voice channel the bot belongs. This cannot be undone.",
		examples: []string{"prune --idle 90d --dry-run", "prune --idle 90d --yes"},
		needs:    storeSettings, action: prune,
		flags: changing(timeFlag("idle", "the `TIME` without use, such as 12h, 30d or 8w", "30d"), yesFlag()),
	}
}

func prune(c *call) error {
	idle := c.duration("idle")
	if idle == 0 {
		return misuse(c.cli, "--idle must be longer than 0")
	}
	now, err := c.admin.Now(c.ctx)
	if err != nil {
		return err
	}
	since := now.Add(-idle)
	views, err := c.findGuilds(func(guild admin.Guild) bool { return admin.Abandoned(&guild.State, since) })
	if err == nil && len(views) > 0 {
		err = c.confirm("Drop for good the queues of %s idle for over %s?", terminal.Count(len(views), "guild"), terminal.Duration(idle))
	}
	if err == nil {
		views, err = pruneGuilds(c, views, since)
	}
	if err != nil {
		return err
	}
	return c.show(map[string]any{"guilds": views, "dry_run": c.dryRun()},
		page{table: guildTable(views), below: sentence("Dropped the queues of %s.", terminal.Count(len(views), "guild"))})
}

// pruneGuilds leaves out a guild that came back to life while the question was open.
func pruneGuilds(c *call, candidates []guildView, since time.Time) ([]guildView, error) {
	step, done := c.progress("Pruning", len(candidates))
	defer done()
	views := []guildView{}
	for _, view := range candidates {
		pruned, err := c.admin.Prune(c.ctx, view.ID, since)
		if err != nil {
			return nil, err
		}
		step()
		if pruned {
			views = append(views, view)
		}
	}
	return views, nil
}
