package lease

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"segue/internal/engine/revision"
)

// ErrStandby is the reason for waiting while another process holds a shard.
var ErrStandby = errors.New("another process holds these shards; standing by")

// candidacy is what a machine knows before it holds the leases.
type candidacy struct {
	// sightings holds the leases that stand in the way, or might.
	sightings []sighting
	// storeFailed says that the store has been down, so what it holds may be out of date.
	storeFailed bool
	// obstacle is the kind of reason last reported.
	obstacle error
}

// sighting is a shard's lease. Its claim is the newest ever seen there, even if the store has since lost it.
type sighting struct {
	Record
	// seenAt is when its claim was last seen to change, and lookedAt when it was last read.
	seenAt, lookedAt time.Time
	// still is how long its revision has been watched standing still. Time in which
	// the store was slow does not count: the holder could not renew either.
	still time.Duration
}

func (m *Machine) stepCandidate(event Event) {
	switch event := event.(type) {
	case Tick:
		m.timer.Stop()
		if !m.busy {
			m.send(Read{})
		}
	case ReadDone:
		m.busy = false
		if event.Err != nil {
			m.wait(event.Err)
			return
		}
		m.observe(event.Records)
		m.consider()
	case ProbeDone:
		m.busy = false
		if event.AnyAlive {
			m.wait(ErrStandby)
		} else {
			m.take()
		}
	case WriteDone:
		m.busy = false
		if event.Err != nil {
			m.wait(event.Err)
		} else {
			m.acquire(event.Revisions)
		}
	case Release:
		m.end(nil)
	case Reported, Missed:
	default:
		panic(unexpected(event))
	}
}

// wait looks again in a moment, unless waiting cannot help.
func (m *Machine) wait(reason error) {
	obstacle := ErrStandby
	switch {
	case errors.Is(reason, revision.ErrUnavailable):
		obstacle, m.storeFailed = revision.ErrUnavailable, true
		for i := range m.sightings {
			m.sightings[i].lookedAt = time.Time{}
		}
	case errors.Is(reason, revision.ErrConflict):
		reason = ErrStandby
	case reason != nil && !errors.Is(reason, ErrStandby):
		m.end(reason)
		return
	}
	if reason != nil && !errors.Is(m.obstacle, obstacle) {
		m.obstacle = obstacle
		m.context.Emit(Waiting{reason})
	}
	m.state = Watching
	m.timer.Set(m.context.Now.Add(pollInterval))
}

func (m *Machine) observe(records []Record) {
	now := m.context.Now
	for _, record := range records {
		i := slices.IndexFunc(m.sightings, func(s sighting) bool { return s.Shard == record.Shard })
		if i < 0 {
			if !m.isOwn(record.Shard) && !m.overlaps(&record) {
				continue
			}
			i, m.sightings = len(m.sightings), append(m.sightings, sighting{Record: Record{Shard: record.Shard}})
		}
		s := &m.sightings[i]
		s.still += min(now.Sub(s.lookedAt), 2*pollInterval)
		if record.Revision != s.Revision || s.lookedAt.IsZero() {
			s.Revision, s.still = record.Revision, 0
			if m.supersedes(&record.Claim, &s.Claim) {
				s.Claim, s.seenAt = record.Claim, now
			}
		}
		s.lookedAt = now
	}
	m.sightings = slices.DeleteFunc(m.sightings, func(s sighting) bool { return !m.isOwn(s.Shard) && !m.overlaps(&s.Record) })
}

// supersedes reports whether a claim is news. A store that has come back empty or
// older says nothing about the holder.
func (m *Machine) supersedes(found, known *Claim) bool {
	if found.Holder == known.Holder {
		return !found.AliveAt.Before(known.AliveAt) || found.Released
	}
	return found.Holder != "" && !known.Predecessors.Include(found.Holder)
}

func (m *Machine) isOwn(shard int) bool { return slices.Contains(m.claim.Shards, shard) }

// overlaps reports whether a lease is that of a process with another count of
// shards, which holds some of the same guilds under a number of its own.
func (m *Machine) overlaps(record *Record) bool {
	return record.Claim.Holder != "" && slices.ContainsFunc(m.claim.Shards, func(own int) bool { return record.overlaps(own, m.claim.ShardCount) })
}

// consider takes the leases if all are free.
func (m *Machine) consider() {
	var suspects []Claim
	var reason error
	free := true
	for i := range m.sightings {
		s := &m.sightings[i]
		vacated, still := m.vacated(&s.Claim), s.still
		switch {
		case !vacated && still < Timeout:
			free, reason = false, m.standbyFor(&s.Claim)
		case !vacated:
			suspects = append(suspects, s.Claim)
		case m.config.Volatile && (s.Claim.Holder == "" || m.storeFailed) && still < Grace:
			free = false // a living holder, of whom the store has forgotten, would show itself by then
		}
	}
	switch {
	case !free:
		m.wait(reason)
	case len(suspects) > 0:
		m.state = Probing
		m.send(Probe{suspects})
	default:
		m.take()
	}
}

// vacated reports whether a claim shows that its holder is gone. That a process has another's address shows it too.
func (m *Machine) vacated(claim *Claim) bool {
	return claim.Holder == "" || claim.Holder == m.claim.Holder || claim.Released || m.samePlace(claim) && !m.config.Deposed
}

func (m *Machine) samePlace(claim *Claim) bool {
	return claim.Place != "" && claim.Place == m.claim.Place
}

func (m *Machine) standbyFor(claim *Claim) error {
	if claim.ShardCount == m.claim.ShardCount {
		return ErrStandby
	}
	return fmt.Errorf("%w (its SEGUE_SHARD_COUNT is %d, and this one's is %d)", ErrStandby, claim.ShardCount, m.claim.ShardCount)
}

// take claims the shards in order, so that of two candidates one gets them all.
// The lease of a dead process with another count is released for it. That
// tells it, should it wake, and spares later candidates the wait.
func (m *Machine) take() {
	slices.SortFunc(m.sightings, func(a, b sighting) int { return a.Shard - b.Shard })
	for i := range m.sightings {
		m.inherit(&m.sightings[i])
	}
	m.claim.AliveAt, m.records = m.context.Now, nil
	var writes []Record
	for _, s := range m.sightings {
		record := Record{s.Shard, m.claim, s.Revision}
		if !m.isOwn(s.Shard) {
			if s.Claim.Released {
				continue
			}
			record.Claim.ShardCount, record.Claim.Released = s.Claim.ShardCount, true
		}
		writes = append(writes, record)
	}
	m.state, m.records = Taking, writes
	m.send(Write{slices.Clone(writes)})
}

func (m *Machine) inherit(s *sighting) {
	previous, seenAt := &s.Claim, s.seenAt
	if previous.Holder == "" || previous.Holder == m.claim.Holder {
		return
	}
	if m.samePlace(previous) {
		seenAt = previous.AliveAt // the same clock
	}
	m.claim.Predecessors = m.claim.Predecessors.after(previous, seenAt)
	if previous.ShardCount == m.claim.ShardCount && slices.Equal(previous.Shards, m.claim.Shards) {
		m.claim.Report = previous.Report
	}
}

func (m *Machine) acquire(revisions []revision.Revision) {
	for i := range m.records {
		m.records[i].Revision = revisions[i]
	}
	m.records = slices.DeleteFunc(m.records, func(record Record) bool { return !m.isOwn(record.Shard) })
	// Time runs from the write, not from its answer: the process may have been frozen in between.
	m.state, m.awakeAt, m.renewAt = Holding, m.claim.AliveAt, m.claim.AliveAt.Add(RenewInterval)
	m.context.Emit(Acquired{m.claim.Predecessors, m.claim.Report})
	m.stepHolder(Tick{})
}
