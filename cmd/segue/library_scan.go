package main

import (
	"cmp"
	"fmt"

	"segue/internal/cli/terminal"
	"segue/internal/sources/catalog"
	"segue/internal/sources/catalog/configured"
	"segue/internal/sources/library/folder"
)

type scanView struct {
	Library  string `json:"library"`
	Location string `json:"location"`
	Error    string `json:"error,omitempty"`
	// The report is nil for a music server, and with an error.
	*folder.Report
}

func (v scanView) summary() string {
	switch {
	case v.Error != "":
		return fmt.Sprintf("%s: %s.", v.Location, v.Error)
	case v.Report == nil:
		return v.Location + " works, and scans its own files."
	}
	return fmt.Sprintf("%s has %s, %s, %s and %s. Read %s, and forgot %d.", v.Location,
		terminal.Count(v.Songs, "song"), terminal.Count(v.Albums, "album"), terminal.Count(v.Artists, "artist"),
		terminal.Count(v.Playlists, "playlist"), terminal.Count(v.Read, "file"), v.Removed)
}

func scanLibraries(c *call) error {
	libraries, err := c.libraries()
	if err != nil {
		return err
	}
	if libraries.Catalog.Empty() {
		return catalog.ErrNoLibrary
	}
	var views []scanView
	var failure error
	shown := page{table: terminal.NewTable("LIBRARY", "LEFT OUT", "REASON")}
	for _, entry := range libraries.Entries {
		view := scanView{Library: entry.Name, Location: entry.Location.String()}
		view.Report, err = scanLibrary(c, entry)
		if err != nil {
			view.Error, failure = err.Error(), cmp.Or(failure, error(catalog.Down(entry.Name, err)))
		}
		views, shown.above = append(views, view), append(shown.above, view.summary())
		for _, problem := range cmp.Or(view.Report, &folder.Report{}).Problems {
			shown.table.Add(entry.Name, problem.Path, problem.Reason)
		}
	}
	if err := c.ctx.Err(); err != nil {
		return err
	}
	return cmp.Or(c.show(views, shown), failure)
}

func scanLibrary(c *call, entry configured.Entry) (*folder.Report, error) {
	if entry.Folder == nil {
		return nil, entry.Library.Check(c.ctx)
	}
	depth := folder.Changes
	if c.cli.Bool("full") {
		depth = folder.Everything
	}
	step, done := c.progress("Scanning", terminal.Unknown)
	defer done()
	report, err := entry.Folder.Scan(c.ctx, depth, step)
	if err != nil {
		return nil, err
	}
	report.Problems = listOf(report.Problems)
	return &report, nil
}
