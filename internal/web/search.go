package web

import (
	"segue/internal/sources/resolve"
	"segue/internal/web/wire"
	"segue/queue"
)

// offered is a track that can be queued.
type offered struct {
	wire.Track
	Query string `json:"query" doc:"Send this as a query to get this very track."`
}

func (c *call) offer(track queue.Track) offered {
	const longest = resolve.MaxQuery / 2 // a character may take several bytes
	return offered{wire.TrackOf(&track), c.actions.Resolver.Offer(track, longest)}
}

type searchRequest struct {
	Query  string `json:"query"`
	Source string `json:"source,omitempty" doc:"A search prefix, such as scsearch or library."`
}

type searchResults struct {
	Tracks []offered `json:"tracks"`
	Link   bool      `json:"link,omitempty" doc:"The query holds a link, and these are its first tracks."`
	Notes  []string  `json:"notes,omitempty" doc:"Sentences to show, such as that a music server is down."`
}

func search(c *call, in searchRequest) (searchResults, error) {
	const most = 25
	found, err := c.actions.Search(c.ctx, in.Query, in.Source)
	tracks := wire.Each(wire.Slice(found.Tracks, 0, most), c.offer)
	return searchResults{tracks, resolve.IsLink(in.Query), c.printer.LibraryNotes(found.LibrariesDown)}, err
}
