package main

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/queue"
)

func queueExportCommand() command {
	return command{
		name: "export", usage: "write the current track and the queue to a file",
		examples: []string{"queue export --guild 123 --output party.m3u", "queue export --guild 123 --format csv > party.csv"},
		needs:    storeSettings, required: []string{"guild"}, action: exportQueue,
		flags: []cli.Flag{guildFlag(), outputFlag(standardStream), formatFlag()},
	}
}

func formatFlag() cli.Flag {
	return textFlag("format", "the `FORMAT`: "+strings.Join(tracklist.Formats(), ", ")+" (default: by the file's name, or else json)")
}

// exportFormat returns the format that --format names, or that --output suggests.
func (c *call) exportFormat() (string, error) {
	output := c.cli.String("output")
	format := cmp.Or(strings.ToLower(c.cli.String("format")), formatOf(output))
	if format == "" {
		return "", misuse(c.cli, "no export is a %s file: end the name in .m3u, .csv or .json, or else --format must be one of %s",
			filepath.Ext(output), strings.Join(tracklist.Formats(), ", "))
	}
	if !slices.Contains(tracklist.Formats(), format) {
		return "", misuse(c.cli, "--format must be one of %s", strings.Join(tracklist.Formats(), ", "))
	}
	return format, nil
}

func exportQueue(c *call) error {
	format, err := c.exportFormat()
	if err != nil {
		return err
	}
	guild, err := c.guild()
	if err != nil {
		return err
	}
	var tracks []queue.Track
	for _, entry := range guild.State.Entries() {
		tracks = append(tracks, entry.Track)
	}
	err = c.create(func(to io.Writer) error { return tracklist.Write(to, format, guild.State.Player.GuildName, tracks) })
	if err == nil && !c.streaming() {
		c.warn("%s: exported %s to %s.", guild, text.English.Tracks(len(tracks)), c.cli.String("output"))
	}
	return err
}

// formatOf returns nothing for the name of a format that is not written.
func formatOf(path string) string {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".m3u", ".m3u8":
		return "m3u"
	case ".csv":
		return "csv"
	// Whoever asks for one of these does not mean JSON.
	case ".txt", ".text", ".tsv", ".pls", ".xspf", ".jspf", ".wpl", ".asx", ".xml", ".xlsx", ".xls", ".ods", ".html", ".md", ".yml", ".yaml", ".pdf":
		return ""
	}
	return "json"
}
