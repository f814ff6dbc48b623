package queue

import (
	"math/rand/v2"
	"slices"
)

// Range returns the entries at positions first to last, counted from 1.
func (s *State) Range(first, last int) ([]*Entry, error) {
	if len(s.Queue) == 0 {
		return nil, ErrEmpty
	}
	for _, position := range []int{first, last} {
		if position < 1 || position > len(s.Queue) {
			return nil, &PositionError{Position: position, Length: len(s.Queue)}
		}
	}
	return s.Queue[min(first, last)-1 : max(first, last)], nil
}

// PositionOf returns a waiting entry's position, counted from 1, or else 0.
func (s *State) PositionOf(id EntryID) int {
	return 1 + slices.IndexFunc(s.Queue, func(entry *Entry) bool { return entry.ID == id })
}

// Select returns the waiting entries that match, in order.
func (s *State) Select(match func(*Entry) bool) []*Entry {
	var matched []*Entry
	for _, entry := range s.Queue {
		if match(entry) {
			matched = append(matched, entry)
		}
	}
	return matched
}

// Duplicates returns the waiting entries whose track is playing or waits earlier.
func (s *State) Duplicates() []*Entry {
	seen := map[string]bool{}
	if current := s.Player.Current.Entry; current != nil {
		seen[current.Track.Key()] = true
	}
	return s.Select(func(entry *Entry) bool {
		repeated := seen[entry.Track.Key()]
		seen[entry.Track.Key()] = true
		return repeated
	})
}

// Remove takes those of entries that still wait out of the queue, and returns them.
func (s *State) Remove(entries []*Entry) ([]*Entry, error) {
	runs := s.extract(idsOf(entries))
	if len(runs) == 0 {
		return nil, ErrNoEntry
	}
	s.record(&Undo{Kind: ChangeRemove, Removed: runs})
	var removed []*Entry
	for _, run := range runs {
		removed = append(removed, run.Entries...)
	}
	return removed, nil
}

// Clear empties the queue, keeps the current play, and returns how many entries went.
func (s *State) Clear() (int, error) {
	count := len(s.Queue)
	if count == 0 {
		return 0, ErrEmpty
	}
	s.record(&Undo{Kind: ChangeClear, Removed: []Run{{Entries: s.Queue}}})
	s.Queue = nil
	return count, nil
}

// Move puts a waiting entry at a position, counted from 1.
func (s *State) Move(id EntryID, position int) error {
	if s.PositionOf(id) == 0 {
		return ErrNoEntry
	}
	if _, err := s.Range(position, position); err != nil {
		return err
	}
	origin := s.extract([]EntryID{id})[0]
	s.insert(position-1, origin.Entries...)
	s.record(&Undo{Kind: ChangeMove, Moved: id, MovedFrom: origin.After})
	return nil
}

// Shuffle reorders the queue; the same seed gives the same order. In a fair
// queue each requester keeps their turns, and only their own entries swap.
func (s *State) Shuffle(seed uint64) error {
	if len(s.Queue) == 0 {
		return ErrEmpty
	}
	s.record(&Undo{Kind: ChangeShuffle, Order: idsOf(s.Queue)})
	shuffled := placed(s.Queue...)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(shuffled), func(i, j int) {
		shuffled[i], shuffled[j] = shuffled[j], shuffled[i]
	})
	if s.Settings.Fair {
		hands := map[UserID][]*Entry{}
		for _, entry := range shuffled {
			hands[entry.Requester] = append(hands[entry.Requester], entry)
		}
		for i, slot := range s.Queue {
			hand := hands[slot.Requester]
			shuffled[i], hands[slot.Requester] = hand[0], hand[1:]
		}
	}
	s.setQueue(shuffled)
	return nil
}

// extract takes entries out of the queue and returns where they stood.
func (s *State) extract(ids []EntryID) []Run {
	doomed := make(map[EntryID]bool, len(ids))
	for _, id := range ids {
		doomed[id] = true
	}
	var runs []Run
	var after EntryID
	kept := make([]*Entry, 0, len(s.Queue))
	for _, entry := range s.Queue {
		if !doomed[entry.ID] {
			kept, after = append(kept, entry), entry.ID
			continue
		}
		if len(runs) == 0 || runs[len(runs)-1].After != after {
			runs = append(runs, Run{After: after})
		}
		run := &runs[len(runs)-1]
		run.Entries = append(run.Entries, entry)
	}
	if len(runs) > 0 {
		s.Queue = kept
	}
	return runs
}
