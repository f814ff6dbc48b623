package main

import (
	"slices"
	"time"

	"segue/internal/cli/terminal"
	"segue/queue"
)

func queueHistoryCommand() command {
	return command{
		name: "history", usage: "list the latest plays, newest first",
		examples: []string{"queue history --guild 123"},
		needs:    storeSettings, flags: listing(guildFlag()), required: []string{"guild"}, action: showHistory,
	}
}

type playedView struct {
	entryView
	Outcome queue.Outcome `json:"outcome"`
	EndedAt time.Time     `json:"ended_at"`
}

func showHistory(c *call) error {
	guild, err := c.guild()
	if err != nil {
		return err
	}
	views, table := []playedView{}, trackTable("ADDED BY", "OUTCOME", "ENDED")
	for _, played := range slices.Backward(guild.State.History) {
		view := playedView{viewEntry(played.Entry, 0), played.Outcome, moment(played.EndedAt)}
		views = append(views, view)
		table.Add(trackRow(len(views), &view.Track, view.addedBy(), view.Outcome, terminal.Ago(view.EndedAt))...)
	}
	return c.show(views, page{above: sentence("%s: %s in the history", guild, terminal.Count(len(views), "play")), table: table})
}
