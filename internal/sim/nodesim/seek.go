package nodesim

import "time"

// pendingSeek is a seek that no audio has followed yet. A node reports its
// target until the decoder has taken it up, and then the last frame sent again.
type pendingSeek struct {
	target, lastFrame time.Duration
	takenUp           time.Time
}

// position is the one that the node reports.
func (p *play) position() time.Duration {
	p.advance()
	switch {
	case p.seeking == nil:
		return p.reported
	case p.asOf.Before(p.seeking.takenUp):
		return p.seeking.target
	default:
		return p.seeking.lastFrame
	}
}

func (p *play) queueSeek(target, delay time.Duration) {
	if p.Stream {
		return
	}
	p.advance()
	lastFrame := p.reported
	if p.seeking != nil {
		lastFrame = p.seeking.lastFrame
	}
	if p.Container.isOgg() {
		p.origin = target // Lavaplayer 2.2.6 counts from zero again
	}
	p.moveTo(target)
	p.running = false // until the caller refreshes
	p.seeking = &pendingSeek{target: target, lastFrame: lastFrame, takenUp: p.asOf.Add(delay)}
}

// seek moves the loaded track as a client asked.
func (p *player) seek(target time.Duration) {
	p.play.queueSeek(target, p.node.options.DecodeDelay)
	p.seekInOgg()
}

// seekInOgg fails the track where Lavaplayer 2.2.6 does.
func (p *player) seekInOgg() {
	current := p.play
	switch {
	case current.Stream || current.starved:
	case time.Now().Before(current.opensAt):
		p.failSeek("Something went wrong when seeking to a position.", LoadFailed)
	case current.Container == OggFLAC:
		p.failSeek("Something went wrong when decoding the track.", Finished)
	}
}

func (p *player) failSeek(message string, reason EndReason) {
	p.play.seeking.takenUp = time.Time{}
	exception := ExceptionEvent(message)
	exception.exception.Severity = "fault"
	p.emit(exception)
	p.starve(0, func() { p.end(reason) })
}
