package web

import (
	"cmp"

	"segue/internal/web/wire"
)

// pageLimit is the part of a request that says how much of a list it wants.
type pageLimit struct {
	Limit *int `json:"limit,omitempty" doc:"The most entries to return: 100 by default. There is no highest."`
}

func (p pageLimit) limit() int { return *cmp.Or(p.Limit, new(wire.PageSize)) }

// paging is the part of a request that picks a page of a list.
type paging struct {
	Offset *int `json:"offset,omitempty" doc:"How many entries to pass over."`
	pageLimit
}

func (p paging) offset() int { return *cmp.Or(p.Offset, new(0)) }
