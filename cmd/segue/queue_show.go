package main

import (
	"fmt"

	"segue/internal/text"
	"segue/queue"
)

func queueShowCommand() command {
	return command{
		name: "show", usage: "list what is playing and what waits",
		examples: []string{"queue show --guild 123", "queue show --guild 123 --json | jq -r '.queue[].title'"},
		needs:    storeSettings, flags: listing(guildFlag()), required: []string{"guild"}, action: showQueue,
	}
}

func showQueue(c *call) error {
	guild, err := c.guild()
	if err != nil {
		return err
	}
	state := &guild.State
	view := struct {
		guildView
		Queue []entryView `json:"queue"`
	}{viewGuild(guild), viewEntries(state.Queue, state)}

	shown := page{
		above: sentence("%s: %s, volume %d, loop %s", guild, view.Status, view.Volume, view.Loop),
		table: entryTable(view.Queue), below: sentence("No track is waiting."),
	}
	if view.Current != nil {
		shown.above = append(shown.above, fmt.Sprint("Now: ", view.playing()))
	}
	if len(state.Queue) > 0 {
		shown.below = sentence("%s waiting, %s.", text.English.Tracks(len(state.Queue)), text.English.Span(queue.Measure(state.Queue)))
	}
	return c.show(view, shown)
}
