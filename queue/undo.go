package queue

import (
	"slices"
	"time"
)

// Change names a kind of change that can be undone.
type Change string

// The changes that [State.Undo] takes back.
const (
	ChangeAdd     Change = "add"
	ChangeReplace Change = "replace"
	ChangeRemove  Change = "remove"
	ChangeClear   Change = "clear"
	ChangeStop    Change = "stop"
	ChangeMove    Change = "move"
	ChangeShuffle Change = "shuffle"
)

// Undo records a change by what it did, not by the queue before it, so that
// taking it back leaves later changes alone.
type Undo struct {
	Serial  int64     `json:"serial"`
	Kind    Change    `json:"kind"`
	Added   []EntryID `json:"added,omitempty"`
	Removed []Run     `json:"removed,omitempty"`
	// Moved stood after MovedFrom, or first if that is empty.
	Moved     EntryID `json:"moved,omitempty"`
	MovedFrom EntryID `json:"moved_from,omitempty"`
	// Order is the order before a shuffle.
	Order []EntryID `json:"order,omitempty"`
}

// Run is a stretch of entries that stood after another, or first if After is empty.
type Run struct {
	After   EntryID  `json:"after,omitempty"`
	Entries []*Entry `json:"entries"`
}

// Undone describes what [State.Undo] did.
type Undone struct {
	Kind                         Change
	Restored, Removed, Reordered int
}

func (s *State) record(undo *Undo) {
	undo.Serial = s.nextSerial()
	s.Undos = appendCapped(s.Undos, undo, maxUndos)
}

// Undo takes back the latest recorded change. Entries added since stay, and
// entries heard since do not return.
func (s *State) Undo(now time.Time) (Undone, error) {
	if len(s.Undos) == 0 {
		return Undone{}, ErrNothingToUndo
	}
	undo := s.Undos[len(s.Undos)-1]
	next, done := *s, Undone{Kind: undo.Kind}
	next.Undos = s.Undos[:len(s.Undos)-1]

	next.extract(undo.Added)
	done.Removed = len(s.Queue) - len(next.Queue)

	runs, count := next.restorable(undo)
	if room := max(0, MaxTracks-len(next.Queue)); count > room+1 { // a stop also removes the current entry
		return Undone{}, &FullError{Adding: count, Room: room}
	}
	next.restore(runs)
	done.Restored = count

	if moved := next.extract([]EntryID{undo.Moved}); len(moved) > 0 {
		next.restore([]Run{{After: undo.MovedFrom, Entries: moved[0].Entries}})
		done.Reordered = 1
	}
	done.Reordered += next.reorder(undo.Order)
	next.startIfIdle(now)
	*s = next
	return done, nil
}

// restorable leaves out of undo.Removed what has come back or been heard since.
func (s *State) restorable(undo *Undo) (runs []Run, count int) {
	present := map[EntryID]bool{}
	for _, entry := range s.Entries() {
		present[entry.ID] = true
	}
	for _, played := range s.History {
		if played.Serial > undo.Serial {
			present[played.Entry.ID] = true
		}
	}
	for _, run := range undo.Removed {
		run.Entries = slices.DeleteFunc(slices.Clone(run.Entries), func(entry *Entry) bool { return present[entry.ID] })
		runs = append(runs, run)
		count += len(run.Entries)
	}
	return runs, count
}

// restore puts runs back. One whose predecessor has left the queue goes first,
// since whatever stood before it has most likely played.
func (s *State) restore(runs []Run) {
	if len(runs) == 0 {
		return
	}
	followers := make(map[EntryID][]*Entry, len(runs))
	for _, run := range runs {
		followers[run.After] = placed(run.Entries...)
	}
	var back, front []*Entry
	for _, entry := range s.Queue {
		back = append(append(back, entry), followers[entry.ID]...)
		delete(followers, entry.ID)
	}
	for _, run := range runs {
		front = append(front, followers[run.After]...)
	}
	s.setQueue(append(front, back...))
}

// reorder sorts the entries that order names among the places they occupy.
func (s *State) reorder(order []EntryID) int {
	if len(order) == 0 {
		return 0
	}
	indexes := make(map[EntryID]int, len(order))
	for i, id := range order {
		indexes[id] = i + 1
	}
	sorted := s.Select(func(entry *Entry) bool { return indexes[entry.ID] > 0 })
	slices.SortFunc(sorted, func(a, b *Entry) int { return indexes[a.ID] - indexes[b.ID] })
	reordered, rest := slices.Clone(s.Queue), placed(sorted...)
	for i, entry := range reordered {
		if indexes[entry.ID] > 0 {
			reordered[i], rest = rest[0], rest[1:]
		}
	}
	s.setQueue(reordered)
	return len(sorted)
}
