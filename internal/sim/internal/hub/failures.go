package hub

import "strings"

// Failures are HTTP errors waiting to be injected. The zero value has none.
type Failures struct {
	pending []*failure
}

type failure struct {
	match     string
	status    int
	remaining int
}

// Add makes the next count requests whose route contains match fail.
func (f *Failures) Add(match string, status, count int) {
	f.pending = append(f.pending, &failure{match, status, count})
}

// Take returns the status with which a request must fail, or zero.
func (f *Failures) Take(route string) int {
	for _, next := range f.pending {
		if next.remaining > 0 && strings.Contains(route, next.match) {
			next.remaining--
			return next.status
		}
	}
	return 0
}
