package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
	"segue/internal/text"
	"segue/queue"
)

// mostListed is the most tracks that the report of an edit names.
const mostListed = 20

// outcome is what an edit did to a guild.
type outcome struct {
	Summary string `json:"summary"`
	// Tracks are those that were added, or taken out.
	Tracks  []entryView `json:"tracks"`
	LeftOut []leftOut   `json:"left_out"`
	Cut     []cutList   `json:"cut"`
	// Format and Columns say how a list file was read, and Notes say that and more in words.
	Format  string    `json:"format,omitempty"`
	Columns []string  `json:"columns,omitempty"`
	Notes   []string  `json:"notes,omitempty"`
	Guild   guildView `json:"guild"`
	DryRun  bool      `json:"dry_run"`
	// preview has a dry run show only the first tracks.
	preview bool
}

func did(format string, values ...any) outcome {
	return outcome{Summary: fmt.Sprintf(format, values...)}
}

func (o outcome) to(tracks []entryView) outcome {
	o.Tracks = tracks
	return o
}

// edit is a change to a guild. It runs again whenever the bot writes first.
type edit func(state *queue.State, now time.Time) (outcome, error)

// planner prepares an edit from the guild as it was first read. Here positions
// become entries, and entries and seeds are made, so that every run of the edit
// means the same.
type planner func(c *call, seen *queue.State) (edit, error)

// plainly is the planner of an edit that needs no preparing.
func plainly(change edit) planner {
	return func(*call, *queue.State) (edit, error) { return change, nil }
}

// editing completes a command that edits the guild named by --guild.
func editing(declared command, plan planner) command {
	declared.needs = slices.Concat(declared.needs, storeSettings)
	declared.flags = changing(append([]cli.Flag{guildFlag()}, declared.flags...)...)
	declared.required = append([]string{"guild"}, declared.required...)
	declared.action = func(c *call) error {
		guild, err := c.guild()
		if err != nil {
			return err
		}
		change, err := plan(c, &guild.State)
		if err != nil {
			return err
		}
		return c.apply(change)
	}
	return declared
}

func (c *call) apply(change edit) error {
	var done outcome
	guild, err := c.admin.Edit(c.ctx, c.guildID(), func(state *queue.State, now time.Time) (err error) {
		done, err = change(state, now)
		if err == nil {
			state.Player.ActiveAt = now
		}
		return err
	})
	if err != nil {
		return err
	}
	done.Guild, done.DryRun = viewGuild(guild), c.dryRun()
	done.Tracks, done.LeftOut, done.Cut = listOf(done.Tracks), listOf(done.LeftOut), listOf(done.Cut)
	shown := page{above: append(sentence("%s: %s.", guild, done.Summary), done.Notes...)}
	switch more := len(done.Tracks) - mostListed; {
	case more > 0 && done.DryRun && done.preview:
		shown.table = entryTable(done.Tracks[:mostListed])
		shown.below = sentence("And %s more; --json lists them all.", text.English.Number(more))
	case more <= 0 || done.DryRun: // a dry run is for seeing exactly what would go
		shown.table = entryTable(done.Tracks)
	}
	switch status := guild.Status(); {
	case status == admin.Offline:
		shown.below = append(shown.below, "No bot is running; the next to start will carry on from here.")
	case status == admin.Left && len(guild.State.Entries()) > 0:
		shown.below = append(shown.below, "The bot is not in voice; /resume or segue player resume starts the queue.")
	}
	return c.show(done, shown)
}

func quoted(entry *queue.Entry) string {
	return `"` + terminal.Short(text.English.Title(&entry.Track)) + `"`
}
