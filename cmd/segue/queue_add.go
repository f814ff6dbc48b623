package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"segue/internal/cli/terminal"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

func queueAddCommand() command {
	return editing(command{
		name: "add", usage: "queue a link, a playlist, or the best match for some words",
		examples: []string{`queue add --guild 123 --query "daft punk one more time" --next`},
		needs:    lookupSettings, required: []string{"query"},
		flags: []cli.Flag{queryFlag(), switchFlag("next", "put it straight after the current track"), createFlag()},
	}, planAdd)
}

func planAdd(c *call, _ *queue.State) (edit, error) {
	resolver, err := c.resolver(c.config.Nodes)
	if err != nil {
		return nil, err
	}
	found, err := resolver.Resolve(c.ctx, c.cli.String("query"), "")
	missing, err := c.reportList("item", found, err)
	if err != nil {
		return nil, err
	}
	when := queue.Last
	if c.cli.Bool("next") {
		when = queue.Next
	}
	return adding(found, missing, "added", placing(when)), nil
}

// placer puts entries in a queue.
type placer func(*queue.State, []*queue.Entry, time.Time) error

func placing(when queue.When) placer {
	return func(state *queue.State, entries []*queue.Entry, now time.Time) error {
		return state.Add(entries, when, now)
	}
}

// adding returns the edit that has place queue what was found.
func adding(found resolve.Result, missing []leftOut, verb string, place placer) edit {
	entries := make([]*queue.Entry, len(found.Tracks))
	for i, track := range found.Tracks {
		entries[i] = queue.NewEntry(track, "", time.Now()).StartingAt(found.Start)
	}
	return func(state *queue.State, now time.Time) (outcome, error) {
		err := place(state, entries, now)
		done := did("%s %s", verb, text.English.Tracks(len(entries)))
		if len(missing) > 0 {
			done.Summary += ", and left out " + text.English.Number(len(missing))
		}
		done.Tracks, done.LeftOut, done.Cut = viewEntries(entries, state), missing, viewCuts(found.Cuts)
		done.Format, done.Columns, done.Notes = string(found.File.Format), found.File.Columns, text.English.ListNotes(found)
		return done, err
	}
}

// leftOut is a part of a list that gave no track.
type leftOut struct {
	Line   int    `json:"line"`
	Item   string `json:"item"`
	Reason string `json:"reason"`
}

// cutList is a list of which the source gave only a part, or may have.
type cutList struct {
	Playlist string `json:"playlist"`
	Loaded   int    `json:"loaded"`
	Total    int    `json:"total,omitempty"`
	Reason   string `json:"reason"`
}

func viewCuts(cuts []resolve.Cut) []cutList {
	views := make([]cutList, len(cuts))
	for i, cut := range cuts {
		views[i] = cutList{cut.Playlist, cut.Loaded, cut.Total, text.English.ExplainCut(cut)}
	}
	return views
}

// reportList is [call.reportLeftOut] for a look-up that may have failed, and words its failure.
func (c *call) reportList(unit string, found resolve.Result, failure error) ([]leftOut, error) {
	if _, none := errors.AsType[*resolve.NoTrackError](failure); !none {
		return c.reportLeftOut(unit, found), lookupError(failure)
	}
	for _, note := range text.English.ListNotes(found) {
		c.warn("%s", note)
	}
	c.reportLeftOut(unit, found)
	return nil, fmt.Errorf("no %s gave a track", unit)
}

// reportLeftOut tells of each list that was cut, and of each part of a list
// that gave no track, by its number.
func (c *call) reportLeftOut(unit string, found resolve.Result) (missing []leftOut) {
	for _, cut := range found.Cuts {
		c.warn("%s", text.English.ExplainCut(cut))
	}
	for _, item := range found.LeftOut {
		missing = append(missing, leftOut{item.Line, item.String(), reasonOf(item.Problem)})
		c.warn(`%s %d: "%s": %s`, unit, item.Line, terminal.Short(item.String()), reasonOf(item.Problem))
	}
	return missing
}
