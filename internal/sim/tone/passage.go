package tone

import (
	"fmt"
	"time"
)

// leastFrames is how long a second must last to count. Anything shorter is the
// smear of a change, which can sound like a neighbouring pitch.
const leastFrames = 3

// Passage is a stretch in which one track was heard with no jump. It may have pauses.
type Passage struct {
	Track int
	// From and To are the first and the last second heard.
	From, To int
	// Began and Ended are when its first and last frames arrived.
	Began, Ended time.Time
}

// String is such as "3:0-14", for seconds 0 to 14 of track 3.
func (p Passage) String() string { return fmt.Sprintf("%d:%d-%d", p.Track, p.From, p.To) }

// Passages sums up frames.
func Passages(frames []Frame) (passages []Passage) {
	for _, second := range Seconds(frames) {
		first, last := second[0], second[len(second)-1]
		if n := len(passages); n > 0 && passages[n-1].continuesWith(first) {
			passages[n-1].To, passages[n-1].Ended = first.Second, last.At
		} else {
			passages = append(passages, Passage{first.Track, first.Second, first.Second, first.At, last.At})
		}
	}
	return passages
}

func (p Passage) continuesWith(frame Frame) bool {
	return frame.Track == p.Track && (frame.Second == p.To || frame.Second == p.To+1)
}

// Seconds groups the clear frames into runs of one second of one track.
func Seconds(frames []Frame) (seconds [][]Frame) {
	var run []Frame
	flush := func() {
		if len(run) >= leastFrames {
			seconds = append(seconds, run)
		}
		run = nil
	}
	for _, frame := range frames {
		if frame.Track == 0 {
			continue
		}
		if len(run) > 0 && (frame.Track != run[0].Track || frame.Second != run[0].Second) {
			flush()
		}
		run = append(run, frame)
	}
	flush()
	return seconds
}
