package rescue

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"segue/internal/engine/step"
	"segue/queue"
)

const (
	// The pause between tries of a source that is down.
	firstPause   = time.Second
	longestPause = 15 * time.Second
	// patience is how long a source that is down may keep other tracks waiting.
	patience = 30 * time.Second
	// recoveredAfter is how much must be heard from a source to end its outage.
	recoveredAfter = 10 * queue.Second
)

// outage is the time for which a source has been down.
type outage struct {
	// origin is empty while there is no outage.
	origin string
	// since is when it began, or when a track last gave way to another from the same source.
	since  time.Time
	pauses int
}

// postponement is an entry that has given way to another, and not played since.
type postponement struct {
	entry  queue.EntryID
	origin string
	// sourceWorks says that its source has played something else. If it fails again, the fault is its own.
	sourceWorks bool
}

// originOf names what can be down as a whole: a source, one library, or for plain addresses, one host.
func originOf(track *queue.Track) string {
	if track.Source == "library" {
		name, _, _ := strings.Cut(track.Identifier, ":")
		return "library " + name
	}
	if track.Source != "http" {
		return track.Source
	}
	_, address, _ := strings.Cut(cmp.Or(track.URI, track.Identifier), "://")
	host, _, _ := strings.Cut(address, "/")
	return "http " + host
}

// Heard records how much of the current play has been heard in one go.
func (m *Machine) Heard(amount queue.Millis) {
	if amount < recoveredAfter {
		return
	}
	guild := m.saving.Guild()
	entry := guild.Player.Current.Entry
	origin := originOf(&entry.Track)
	if origin == m.outage.origin {
		m.outage = outage{}
	}
	m.postponed = slices.DeleteFunc(m.postponed, func(p postponement) bool { return guild.PositionOf(p.entry) == 0 })
	for i := range m.postponed {
		p := &m.postponed[i]
		p.sourceWorks = p.sourceWorks || p.origin == origin
	}
}

func (m *Machine) postponement(entry queue.EntryID) (postponement, bool) {
	if i := slices.IndexFunc(m.postponed, func(p postponement) bool { return p.entry == entry }); i >= 0 {
		return m.postponed[i], true
	}
	return postponement{}, false
}

// mayPass reports whether the broken track may well play another time.
func (m *Machine) mayPass() bool {
	blame := m.trouble.failure.Blame
	switch {
	case blame == Link:
		return false
	case m.trouble.track.Live: // a station that is off the air answers as if it had never been there
		return true
	case blame == Unknown: // where somebody listens, five of these in a row pause the queue
		return m.saving.Guild().Settings.Stay
	}
	return blame == Source
}

// giveUp follows the last way to rescue a play at once.
func (m *Machine) giveUp() {
	entry, t := m.saving.Guild().Player.Current.Entry, &m.trouble
	earlier, wasPostponed := m.postponement(t.entry)
	if !m.mayPass() || earlier.sourceWorks || entry.Autoplay {
		m.skip()
		return
	}
	// One track that fails for no known reason need not keep the next waiting. A run of them is their source's doing.
	isolated := t.failure.Blame == Unknown && !t.track.Live && len(m.postponed) < queue.MaxFailures-1
	origin := originOf(&t.track)
	if origin != m.outage.origin && !wasPostponed {
		m.outage = outage{origin: origin, since: m.step.Now}
		m.step.Emit(step.Notice{Kind: step.SourceDown, Entry: entry, Reason: t.failure.Err})
	}
	overdue := m.step.Now.Sub(m.outage.since) >= patience
	if (isolated || overdue || wasPostponed) && m.giveWay(origin, overdue) {
		return
	}
	m.become(Waiting, step.Backoff(m.outage.pauses, firstPause, longestPause))
	m.outage.pauses++
}

// giveWay lets another track play, and reports whether there was one.
func (m *Machine) giveWay(origin string, overdue bool) bool {
	guild, now := m.saving.Guild(), m.step.Now
	standIn := m.standIn(origin)
	if standIn == nil && overdue && len(guild.Queue) > 0 {
		standIn = guild.Queue[0] // all have failed, so they take turns
	}
	if standIn == nil {
		return false
	}
	if _, failed := m.postponement(standIn.ID); failed || originOf(&standIn.Track) == origin {
		m.outage.since = now
	}
	if m.trouble.track.Live {
		m.skip()
		return true
	}
	if _, known := m.postponement(m.trouble.entry); !known {
		m.postponed = append(m.postponed, postponement{entry: m.trouble.entry, origin: origin})
	}
	// It waits behind those that gave way before it, so that they keep their order.
	behind := slices.IndexFunc(guild.Queue, func(entry *queue.Entry) bool {
		_, failed := m.postponement(entry.ID)
		return !failed
	})
	if behind < 0 {
		behind = len(guild.Queue)
	}
	play, track := m.play, m.trouble.track
	m.become(Idle, 0)
	m.saving.ApplyAhead(func(s *queue.State) error { return s.Postpone(play, track, standIn.ID, behind, now) })
	return true
}

// standIn returns the first track that has not failed, from another source if there is one, or nil.
func (m *Machine) standIn(origin string) (first *queue.Entry) {
	guild := m.saving.Guild()
	for _, entry := range guild.Queue {
		_, failed := m.postponement(entry.ID)
		if !failed && originOf(&entry.Track) != origin {
			return entry
		}
		if !failed && first == nil {
			first = entry
		}
	}
	if first == nil && !m.trouble.track.Live { // a station is not given up for a song that nobody asked for
		return guild.Player.Suggestion
	}
	return first
}
