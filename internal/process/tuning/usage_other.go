//go:build !unix

package tuning

import "time"

// processorTime is nil because Windows counts it too coarsely to steer by.
var processorTime func() time.Duration
