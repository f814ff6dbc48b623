package lease

import "time"

const (
	// IdentifySpacing is Discord's 5 seconds between new sessions in one bucket, and a margin.
	IdentifySpacing = 5*time.Second + 200*time.Millisecond
	// scarceBudget is the number of sessions left at which they are rationed.
	scarceBudget = 50
)

// Budget is Discord's count of the day's new gateway sessions. Using it up resets the bot's token.
type Budget struct {
	Total, Remaining int
	ResetAfter       time.Duration
	// Concurrency is the number of buckets, each of which has its own spacing.
	Concurrency int
}

// Delay spreads the last sessions over what is left of the day, and never spends the very last.
func (b Budget) Delay() time.Duration {
	if b.Remaining > scarceBudget {
		return 0
	}
	return b.ResetAfter / time.Duration(max(1, b.Remaining-b.Concurrency))
}

// Pacer decides when a term may start a gateway session.
//
// The previous holder may have started one in its last seconds, and have had no
// store in which to say so. Discord's count is the witness: a holder reports it
// only once its latest session is old enough, and unless the count is still that,
// its successor waits out the spacing.
type Pacer struct {
	// takenAt is when the term began. floor is the earliest time for its first
	// sessions, and zero until a budget has been seen.
	takenAt, floor time.Time
	// left is the count after the latest session, which began at latest if that was in this term.
	left   int
	latest time.Time
	// next holds the earliest time for each bucket that has had a session.
	next map[int]time.Time
}

// NewPacer returns the pacer of a term that has just begun.
func NewPacer(now time.Time, previous Report) *Pacer {
	return &Pacer{takenAt: now, left: previous.SessionsLeft, next: map[int]time.Time{}}
}

// Regained counts the end of a doubt as the term's beginning: a successor may have
// come and gone meanwhile, and left no trace in the store. Earlier times change nothing.
func (p *Pacer) Regained(at time.Time) {
	if at.After(p.takenAt) {
		p.takenAt, p.floor = at, time.Time{}
	}
}

// Earliest returns when a bucket may start a session, given a budget fetched since the term began.
func (p *Pacer) Earliest(bucket int, budget Budget) time.Time {
	if p.floor.IsZero() {
		p.floor = p.takenAt
		if accounted := budget.Remaining == budget.Total || p.left > 0 && budget.Remaining == p.left; !accounted {
			p.floor = p.takenAt.Add(IdentifySpacing)
		}
	}
	if next, started := p.next[bucket]; started && next.After(p.floor) {
		return next
	}
	return p.floor
}

// Started records a session that a bucket has asked for, out of a budget.
func (p *Pacer) Started(now time.Time, bucket int, budget Budget) {
	left := budget.Remaining - 1
	if now.Sub(p.latest) < IdentifySpacing { // buckets that start together finish in any order
		left = min(left, p.left)
	}
	p.left, p.latest, p.next[bucket] = left, now, now.Add(IdentifySpacing)
}

// SessionsLeft returns the count for the holder's [Report], or zero while it would prove nothing.
func (p *Pacer) SessionsLeft(now time.Time) int {
	if !p.latest.IsZero() && now.Sub(p.latest) < IdentifySpacing {
		return 0
	}
	return p.left
}
