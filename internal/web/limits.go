package web

import (
	"time"

	"golang.org/x/time/rate"
)

// The limits that docs/api.md states.
const (
	mostHeader      = 32 << 10
	mostBody        = 256 << 10
	mostConnections = 4096
	mostSockets     = 4096
	// mostOwnSockets is for each person in a guild, and for each overlay link.
	mostOwnSockets = 10
	// entriesPerRequest is how many tracks of an answer cost as much as a request.
	entriesPerRequest = 500

	// transferLimit is for reading one request, and for writing one answer.
	transferLimit = time.Minute
	// workLimit leaves time to import a long list.
	workLimit = 15 * time.Minute
)

// allowance is a steady rate for each second, and how many may come at once.
type allowance struct {
	steady rate.Limit
	burst  int
}

var (
	keyAllowance     = allowance{200, 2500}
	personAllowance  = allowance{20, 100}
	coverAllowance   = allowance{60, 600}
	failureAllowance = allowance{2, 100}
)
