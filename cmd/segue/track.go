package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

func trackCommand() command {
	encoded := &cli.StringSliceFlag{Name: "encoded", Usage: "the track as the `BASE64` that a node gave; repeat it for several"}
	return command{
		name: "track", usage: "ask a node to load or decode tracks",
		examples: []string{`track load --query "scsearch:lofi"`},
		subcommands: []command{{
			name: "load", usage: "list what a link or a search gives, without queueing it",
			examples: []string{`track load --query "scsearch:lofi"`, `track load --query lofi --json | jq -r '.tracks[0].encoded'`},
			needs:    lookupSettings, flags: listing(queryFlag(), nodeFlag()), required: []string{"query"}, action: loadTracks,
		}, {
			name: "decode", usage: "show the track in an encoded string",
			examples: []string{"track decode --encoded QAAAjQIAJVJpY2sg…"},
			needs:    nodeSettings, flags: listing(encoded, nodeFlag()), required: []string{"encoded"}, action: decodeTracks,
		}},
	}
}

func loadTracks(c *call) error {
	nodes, err := c.nodes()
	if err != nil {
		return err
	}
	resolver, err := c.resolver(nodes)
	if err != nil {
		return err
	}
	var found resolve.Result
	if query := c.cli.String("query"); resolve.IsLink(query) {
		found, err = resolver.Resolve(c.ctx, query, "")
	} else {
		found, err = resolver.Matches(c.ctx, query, "")
	}
	for _, note := range text.English.LibraryNotes(found.LibrariesDown) {
		c.warn("%s", note)
	}
	if err != nil {
		return lookupError(err)
	}
	c.reportLeftOut("item", found)
	return c.showTracks(found)
}

func decodeTracks(c *call) error {
	nodes, err := c.nodes()
	if err != nil {
		return err
	}
	var decoded []lavalink.Track
	for _, node := range nodes {
		decoded, err = lavalink.NewClient(node).DecodeAll(c.ctx, c.cli.StringSlice("encoded"))
		if !errors.Is(err, lavalink.ErrUnreachable) {
			break
		}
	}
	if err != nil {
		return fmt.Errorf("decode: %w", err)
	}
	tracks := make([]queue.Track, len(decoded))
	for i := range decoded {
		tracks[i] = resolve.TrackOf(&decoded[i])
	}
	return c.showTracks(resolve.Result{Tracks: tracks})
}

func (c *call) showTracks(found resolve.Result) error {
	playlist, tracks := found.Playlist, found.Tracks
	shown := page{table: trackTable("SOURCE", "LINK")}
	for i, track := range tracks {
		shown.table.Add(trackRow(i+1, &track, track.Source, track.URI)...)
	}
	if playlist != "" {
		shown.above = sentence("%s: %s", playlist, text.English.Tracks(len(tracks)))
	}
	return c.show(struct {
		Playlist string        `json:"playlist,omitempty"`
		Tracks   []queue.Track `json:"tracks"`
		Cut      []cutList     `json:"cut,omitempty"`
	}{playlist, tracks, viewCuts(found.Cuts)}, shown)
}
