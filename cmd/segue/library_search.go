package main

import (
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

func searchLibraries(c *call) error {
	resolver, err := c.resolver(nil)
	if err != nil {
		return err
	}
	found, err := resolver.Matches(c.ctx, resolve.Library+":"+c.cli.String("query"), "")
	for _, note := range text.English.LibraryNotes(found.LibrariesDown) {
		c.warn("%s", note)
	}
	if err != nil {
		return err
	}
	shown := page{table: trackTable("ALBUM")}
	for i, track := range found.Tracks {
		shown.table.Add(trackRow(i+1, &track, track.Album)...)
	}
	return c.show(struct {
		Tracks []queue.Track `json:"tracks"`
	}{found.Tracks}, shown)
}
