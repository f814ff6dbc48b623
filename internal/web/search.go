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
	Source string `json:"source,omitempty" doc:"A search prefix, such as scsearch."`
}

type searchResults struct {
	Tracks []offered `json:"tracks"`
	Link   bool      `json:"link,omitempty" doc:"The query holds a link, and these are its first tracks."`
}

func search(c *call, in searchRequest) (searchResults, error) {
	const most = 25
	tracks, err := c.actions.Resolver.Search(c.ctx, in.Query, in.Source)
	return searchResults{wire.Each(wire.Slice(tracks, 0, most), c.offer), resolve.IsLink(in.Query)}, err
}
