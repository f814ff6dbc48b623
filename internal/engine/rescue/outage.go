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
	since  time.Time
	pauses int
	// postponed is the entry that last gave way to another. If it fails again
	// after its source has played something else, the fault is its own.
	postponed queue.EntryID
}

// originOf names what can be down as a whole: a source, or for plain addresses, one host.
func originOf(track *queue.Track) string {
	if track.Source != "http" {
		return track.Source
	}
	_, address, _ := strings.Cut(cmp.Or(track.URI, track.Identifier), "://")
	host, _, _ := strings.Cut(address, "/")
	return "http " + host
}

// Heard records how much of the current play has been heard in one go.
func (m *Machine) Heard(amount queue.Millis) {
	entry := m.saving.Guild().Player.Current.Entry
	if m.outage.origin == "" || amount < recoveredAfter || originOf(&entry.Track) != m.outage.origin {
		return
	}
	suspect := m.outage.postponed
	if suspect == entry.ID {
		suspect = ""
	}
	m.outage = outage{postponed: suspect}
}

// mayPass reports whether the broken track may well play another time.
func (m *Machine) mayPass() bool {
	blame := m.trouble.failure.Blame
	switch {
	case blame == Link:
		return false
	case m.trouble.track.Live: // a station that is off the air answers as if it had never been there
		return true
	case blame == Unknown:
		return m.saving.Guild().Settings.Stay
	}
	return blame == Source
}

// giveUp follows the last way to rescue a play at once.
func (m *Machine) giveUp() {
	guild, t := m.saving.Guild(), &m.trouble
	// One track that fails for no known reason is skipped. A run of them is their source's doing.
	unexplained := t.failure.Blame == Unknown && !t.track.Live && guild.Player.Failures < queue.MaxFailures-1
	ownFault := m.outage.origin == "" && m.outage.postponed == t.entry
	if !m.mayPass() || unexplained || ownFault {
		m.skip()
		return
	}
	if origin := originOf(&t.track); origin != m.outage.origin {
		m.outage = outage{origin: origin, since: m.step.Now}
		m.step.Emit(step.Notice{Kind: step.SourceDown, Entry: guild.Player.Current.Entry, Reason: t.failure.Err})
	}
	if m.step.Now.Sub(m.outage.since) >= patience && m.giveWay() {
		return
	}
	m.become(Waiting, step.Backoff(m.outage.pauses, firstPause, longestPause))
	m.outage.pauses++
}

// giveWay lets a waiting track play, and reports whether there was one.
func (m *Machine) giveWay() bool {
	guild, now := m.saving.Guild(), m.step.Now
	if len(guild.Queue) == 0 {
		return false
	}
	other := slices.IndexFunc(guild.Queue, func(entry *queue.Entry) bool { return originOf(&entry.Track) != m.outage.origin })
	if other < 0 {
		m.outage.since = now // the next track is from the same source, and gets as long
	}
	if m.trouble.track.Live {
		m.skip()
		return true
	}
	play, track, standIn := m.play, m.trouble.track, guild.Queue[max(0, other)].ID
	m.outage.postponed = m.trouble.entry
	m.become(Idle, 0)
	m.saving.ApplyAhead(func(s *queue.State) error { return s.Postpone(play, track, standIn, now) })
	return true
}
