package queue

import (
	"slices"
	"time"
)

// When says where new entries go.
type When string

// The places for new entries.
const (
	// Last is the end of the queue, or the requester's turn in a fair queue.
	Last When = ""
	// Next is straight after the current play.
	Next When = "next"
	// Now interrupts the current play, which continues after the new entries.
	Now When = "now"
)

// Add queues entries in order: all of them, or none if they do not fit.
func (s *State) Add(entries []*Entry, when When, now time.Time) error {
	if err := checkChoice("when", when, Last, Next, Now); err != nil {
		return err
	}
	if room := max(0, MaxTracks-len(s.Queue)); len(entries) > room {
		return &FullError{Adding: len(entries), Room: room}
	}
	if len(entries) == 0 {
		return nil
	}
	switch {
	case when == Now:
		s.shelve(now)
		s.insert(0, entries...)
	case when == Next:
		s.insert(0, entries...)
	case s.Settings.Fair:
		s.insertFairly(entries)
	default:
		s.insert(s.requestsEnd(), entries...)
	}
	if len(entries) > 1 {
		s.record(&Undo{Kind: ChangeAdd, Added: idsOf(entries)})
	}
	s.startIfIdle(now)
	return nil
}

// Replace swaps the waiting entries for others, as one change.
func (s *State) Replace(entries []*Entry, now time.Time) error {
	if len(entries) > MaxTracks {
		return &FullError{Adding: len(entries), Room: MaxTracks}
	}
	s.record(&Undo{Kind: ChangeReplace, Removed: []Run{{Entries: s.Queue}}, Added: idsOf(entries)})
	s.setQueue(placed(entries...))
	s.startIfIdle(now)
	return nil
}

// requestsEnd returns where new requests go: ahead of any suggestion of
// autoplay that was interrupted, and now waits last.
func (s *State) requestsEnd() int {
	end := len(s.Queue)
	for end > 0 && s.Queue[end-1].Autoplay {
		end--
	}
	return end
}

// insertFairly puts each entry one round after its requester's last, or after
// the current play. A round lasts until somebody would get a second turn.
func (s *State) insertFairly(entries []*Entry) {
	end := s.requestsEnd()
	before, after := []*Entry(nil), s.Queue[:end]
	for i, entry := range placed(entries...) {
		round := map[UserID]bool{}
		if i == 0 || entry.Requester != entries[i-1].Requester {
			all := slices.Concat(before, after)
			start := len(all)
			for start > 0 && all[start-1].Requester != entry.Requester {
				start--
			}
			before, after = slices.Clip(all[:start]), all[start:]
			if current := s.Player.Current.Entry; start == 0 && current != nil {
				round[current.Requester] = true
			}
		}
		for len(after) > 0 && !round[after[0].Requester] {
			round[after[0].Requester] = true
			before, after = append(before, after[0]), after[1:]
		}
		before = append(before, entry)
	}
	s.setQueue(slices.Concat(before, after, s.Queue[end:]))
}

// Rejected counts the entries that a guild's limits keep out, by cause.
type Rejected struct{ TooLong, Duplicate, OverQuota int }

// Screen returns those of entries that the guild's [Limits] admit.
func (s *State) Screen(entries []*Entry) ([]*Entry, Rejected) {
	limits := s.Settings.Limits
	if limits == (Limits{}) {
		return entries, Rejected{}
	}
	queued, held := map[string]bool{}, map[UserID]int{}
	for _, entry := range s.Entries() {
		queued[entry.Track.Key()] = true
		held[entry.Requester]++
	}
	var admitted []*Entry
	var rejected Rejected
	for _, entry := range entries {
		switch length := entry.Track.Length; {
		case limits.TrackLength > 0 && (length == 0 || length > limits.TrackLength):
			rejected.TooLong++
		case limits.NoDuplicates && queued[entry.Track.Key()]:
			rejected.Duplicate++
		case limits.PerPerson > 0 && held[entry.Requester] >= limits.PerPerson:
			rejected.OverQuota++
		default:
			admitted = append(admitted, entry)
			queued[entry.Track.Key()] = true
			held[entry.Requester]++
		}
	}
	return admitted, rejected
}

// Entries returns the current entry, if there is one, and then the queue.
func (s *State) Entries() []*Entry {
	if current := s.Player.Current.Entry; current != nil {
		return slices.Concat([]*Entry{current}, s.Queue)
	}
	return s.Queue
}

func idsOf(entries []*Entry) []EntryID {
	ids := make([]EntryID, len(entries))
	for i, entry := range entries {
		ids[i] = entry.ID
	}
	return ids
}
