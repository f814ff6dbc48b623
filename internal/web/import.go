package web

import (
	"context"

	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/internal/web/wire"
)

type playlistImportRequest struct {
	playlistRef
	Link string `json:"link,omitempty" doc:"In place of a body, a link to a playlist or to a list file."`
}

func (playlistImportRequest) upload() {}

func importPlaylist(c *call, in playlistImportRequest) (playlistAddition, error) {
	switch size := c.request.ContentLength; {
	case (size == 0) == (in.Link == ""):
		return playlistAddition{}, text.ErrFileOrLink
	case size > tracklist.MaxSize:
		return playlistAddition{}, tracklist.ErrTooLarge
	}
	return c.extendPlaylist(in.playlistRef, func(ctx context.Context) (resolve.Result, error) {
		if in.Link != "" {
			return c.actions.Resolver.ImportLink(ctx, in.Link)
		}
		return c.actions.Resolver.Import(ctx, c.request.Body)
	})
}

// listReport is the part of an answer that says how a list was read, and what is missing from it.
type listReport struct {
	Format  string    `json:"format,omitempty" doc:"That of the list file, if the tracks are from one."`
	Columns []string  `json:"columns,omitempty" doc:"The file's columns or JSON members that were used."`
	Notes   []string  `json:"notes" doc:"Sentences to show: how the file was read, which sources are off, and what was taken in place of a link."`
	LeftOut []leftOut `json:"left_out"`
	Cut     []cutList `json:"cut" doc:"Lists of which the source gave only a part, or may have."`
}

func (c *call) listReportOf(found resolve.Result) listReport {
	return listReport{
		Format: string(found.File.Format), Columns: wire.Each(found.File.Columns, text.Plain), Notes: c.printer.ListNotes(found),
		LeftOut: wire.Each(found.LeftOut, c.leftOutOf), Cut: wire.Each(found.Cuts, c.cutListOf),
	}
}
