package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/queue"
)

func queueImportCommand() command {
	return editing(command{
		name: "import", usage: "queue the tracks that a file lists",
		about: "It reads plain lines of links or titles, CSV, XLSX, JSON, M3U, PLS, XSPF, WPL, ASX and iTunes XML,\n" +
			"as music services, players and other bots export them. It says how it read the file, and\n" +
			"reports each line that gives no track. --dry-run shows the first tracks.",
		examples: []string{"queue import --guild 123 --file party.m3u --dry-run", "queue import --guild 123 --file - --replace < liked.csv"},
		needs:    lookupSettings, required: []string{"file"},
		flags: []cli.Flag{
			fileFlag(), switchFlag("replace", "take the place of the waiting tracks, instead of following them"), createFlag(),
		},
	}, planImport)
}

func planImport(c *call, seen *queue.State) (edit, error) {
	verb, place, room := "imported", placing(queue.Last), max(0, queue.MaxTracks-len(seen.Queue))
	if c.cli.Bool("replace") {
		verb, place, room = "replaced the queue with", (*queue.State).Replace, queue.MaxTracks
	}
	if room == queue.MaxTracks { // see withCurrentTrack
		room = tracklist.MaxItems
	}
	found, missing, err := c.importFile(room)
	if err != nil {
		return nil, err
	}
	change := adding(found, missing, verb, withCurrentTrack(place))
	return func(state *queue.State, now time.Time) (outcome, error) {
		done, err := change(state, now)
		done.preview = true
		return done, err
	}, nil
}

// importFile looks up the list that --file names, unless it has more tracks than there is room for.
func (c *call) importFile(room int) (resolve.Result, []leftOut, error) {
	file, name, err := c.open()
	if err != nil {
		return resolve.Result{}, nil, err
	}
	defer file.Close()
	list, err := tracklist.Parse(file)
	if err != nil {
		return resolve.Result{}, nil, fmt.Errorf("%s: %w", name, err)
	}
	// This is known before minutes of looking up.
	if count := len(list.Usable()); count > room {
		return resolve.Result{}, nil, &queue.FullError{Adding: count, Room: room}
	}

	resolver, err := c.resolver(c.config.Nodes)
	if err != nil {
		return resolve.Result{}, nil, err
	}
	step, done := c.progress("Looking up", len(list.Items))
	found, err := resolver.ResolveFile(c.ctx, list, step)
	done()
	missing, err := c.reportList("line", found, err)
	if err != nil {
		return resolve.Result{}, nil, fmt.Errorf("%s: %w", name, err)
	}
	return found, missing, nil
}

// withCurrentTrack lets in the export of a full queue, which is one track more
// than may wait. Its first becomes the current track, or is that already.
func withCurrentTrack(place placer) placer {
	return func(state *queue.State, entries []*queue.Entry, now time.Time) error {
		if len(entries) != tracklist.MaxItems {
			return place(state, entries, now)
		}
		if !state.StartWith(entries[0], now) && state.Player.Current.Entry.Track.Key() != entries[0].Track.Key() {
			return fmt.Errorf("the list has one track more than the %s that can wait, and another is current: run segue player stop first",
				text.English.Number(queue.MaxTracks))
		}
		return place(state, entries[1:], now)
	}
}
