package main

import (
	"io"

	"segue/internal/sources/tracklist"
	"segue/internal/text"
)

func playlistsExportCommand() command {
	return command{
		name: "export", usage: "write a playlist to a file",
		examples: []string{"playlists export --guild 123 --name Party --output party.m3u", "playlists export --user 456 --name Mine > mine.json"},
		needs:    storeSettings, required: []string{anOwner, "name"}, action: exportPlaylist,
		flags: withOwner(playlistNameFlag(), outputFlag(standardStream), formatFlag()),
	}
}

func exportPlaylist(c *call) error {
	format, err := c.exportFormat()
	if err != nil {
		return err
	}
	list, err := c.playlist()
	if err != nil {
		return err
	}
	err = c.create(func(to io.Writer) error { return tracklist.Write(to, format, list.Name, list.Tracks) })
	if err == nil && !c.streaming() {
		c.warn("%s: exported %s to %s.", list.Name, text.English.Tracks(len(list.Tracks)), c.cli.String("output"))
	}
	return err
}
