package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

func queueVerifyCommand() command {
	return command{
		name: "verify", usage: "find the tracks that no longer load",
		about: "It exits with 1 while any remain. --remove takes out only those that are known to be gone. It\n" +
			"spares the current track, and any that is private, blocked, refused or fails for an unknown reason.",
		examples: []string{"queue verify --guild 123", "queue verify --all --remove"},
		needs:    slices.Concat(storeSettings, nodeSettings, librarySettings), required: []string{"guild|all"}, action: verifyQueues,
		flags: changing(guildFlag(), switchFlag("all", "verify every guild"), switchFlag("remove", "take those that are gone out of the queue")),
	}
}

type failedView struct {
	Guild     queue.GuildID `json:"guild_id"`
	GuildName string        `json:"guild_name"`
	entryView
	Reason  string `json:"reason"`
	Removed bool   `json:"removed"`
}

// verification gathers the findings of one run.
type verification struct {
	Checked int          `json:"checked"`
	Failed  []failedView `json:"failed"`
	Removed int          `json:"removed"`
	DryRun  bool         `json:"dry_run"`
}

func verifyQueues(c *call) error {
	v := verification{Failed: []failedView{}, DryRun: c.dryRun()}
	libraries, err := c.libraries()
	if err != nil {
		return err
	}
	for _, entry := range libraries.Folders() {
		_, _ = scanLibrary(c, entry) // a folder that cannot be read fails its tracks, with the reason
	}
	resolver, err := c.resolver(c.config.Nodes)
	if err != nil {
		return err
	}
	if err := v.run(c, resolver); err != nil {
		return err
	}
	table := trackTable("GUILD", "NAME", "REMOVED", "REASON")
	for _, failed := range v.Failed {
		table.Add(trackRow(failed.Position, &failed.Track, failed.Guild, terminal.Short(failed.GuildName), yesNo(failed.Removed), failed.Reason)...)
	}
	summary := sentence("Checked %s: %d failed, %d removed.", text.English.Tracks(v.Checked), len(v.Failed), v.Removed)
	if err := c.show(v, page{table: table, below: summary}); err != nil {
		return err
	}
	if len(v.Failed) == v.Removed {
		return nil
	}
	return fmt.Errorf("%s in the queue did not load", text.English.Tracks(len(v.Failed)-v.Removed))
}

func (v *verification) run(c *call, resolver *resolve.Resolver) error {
	if !c.cli.Bool("all") {
		guild, err := c.guild()
		if err != nil {
			return err
		}
		step, done := c.progress("Verifying", len(guild.State.Entries()))
		defer done()
		return v.verify(c, resolver, guild, step)
	}
	step, done := c.progress("Verifying", terminal.Unknown)
	defer done()
	for guild, err := range c.admin.Guilds(c.ctx) {
		if err == nil {
			err = v.verify(c, resolver, guild, step)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *verification) verify(c *call, resolver *resolve.Resolver, guild admin.Guild, step func()) error {
	entries := guild.State.Entries()
	failures, err := admin.Verify(c.ctx, resolver, entries, step)
	if err != nil {
		return err
	}
	var removed []*queue.Entry
	if c.cli.Bool("remove") {
		removed, err = removeDead(c, guild.ID, failures)
		if err != nil {
			return err
		}
	}
	v.Checked, v.Removed = v.Checked+len(entries), v.Removed+len(removed)
	for _, failure := range failures {
		id := failure.Entry.ID
		v.Failed = append(v.Failed, failedView{
			Guild: guild.ID, GuildName: guild.State.Player.GuildName, entryView: viewEntry(failure.Entry, guild.State.PositionOf(id)),
			Reason:  reasonOf(failure.Cause),
			Removed: slices.ContainsFunc(removed, func(entry *queue.Entry) bool { return entry.ID == id }),
		})
	}
	return nil
}

// removeDead does not count as use of the guild, or a regular sweep would keep it from being pruned.
func removeDead(c *call, guild queue.GuildID, failures []admin.Failure) (removed []*queue.Entry, err error) {
	var dead []*queue.Entry
	for _, failure := range failures {
		if failure.Gone {
			dead = append(dead, failure.Entry)
		}
	}
	if len(dead) == 0 {
		return nil, nil
	}
	_, err = c.admin.Edit(c.ctx, guild, func(state *queue.State, _ time.Time) (err error) {
		removed, err = state.Remove(dead)
		if errors.Is(err, queue.ErrNoEntry) {
			return admin.ErrUnchanged
		}
		return err
	})
	return removed, err
}
