package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"segue/internal/sources/tracklist"
	"segue/queue"
)

func queueImportCommand() command {
	return editing(command{
		name: "import", usage: "queue the tracks that a file lists",
		about: "It reads Segue's JSON, M3U, PLS, CSV, and plain lines of links or titles. Each is\n" +
			"looked up as /play would, and each line that gives no track is reported.",
		examples: []string{"queue import --guild 123 --file party.m3u", "queue import --guild 123 --file - --replace < liked.csv"},
		needs:    lookupSettings, required: []string{"file"},
		flags: []cli.Flag{
			fileFlag(), switchFlag("replace", "take the place of the waiting tracks, instead of following them"), createFlag(),
		},
	}, planImport)
}

func planImport(c *call, seen *queue.State) (edit, error) {
	file, name, err := c.open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	items, err := tracklist.Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// This is known before minutes of looking up.
	if room := max(0, queue.MaxTracks-len(seen.Queue)); len(items) > room && !c.cli.Bool("replace") {
		return nil, &queue.FullError{Adding: len(items), Room: room}
	}

	step, done := c.progress("Looking up", len(items))
	found, err := c.resolver(c.config.Nodes).ResolveList(c.ctx, items, step)
	done()
	missing := c.reportLeftOut("line", found)
	switch {
	case err != nil && len(missing) > 0:
		return nil, fmt.Errorf("%s: no line gave a track", name)
	case err != nil:
		return nil, err
	case c.cli.Bool("replace"):
		return adding(found, missing, "replaced the queue with", (*queue.State).Replace), nil
	}
	return adding(found, missing, "imported", func(state *queue.State, entries []*queue.Entry, now time.Time) error {
		return state.Add(entries, queue.Last, now)
	}), nil
}
