package nodesim

import "time"

// bufferedFilters are heard from a place in the song on.
type bufferedFilters struct {
	at      time.Duration
	filters Filters
}

// setFilters applies to the audio that is decoded from now on, which is heard
// once the frame buffer has played out.
func (p *player) setFilters(filters Filters) {
	p.filters = filters
	if current := p.play; current != nil {
		current.advance()
		ahead := time.Duration(float64(p.node.options.FrameBuffer) * current.tempo)
		current.buffered = append(current.buffered, bufferedFilters{current.song + ahead, filters})
	}
}

func (p *play) hearNextFilters() { p.filters, p.buffered = p.buffered[0].filters, p.buffered[1:] }

// emptyBuffer is part of a seek: the latest filters are heard at once.
func (p *player) emptyBuffer() {
	if current := p.play; current != nil && !current.Stream {
		current.filters, current.buffered = p.filters, nil
	}
}
