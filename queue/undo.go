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
	Serial  int64     `json:"serial" stored:"required"`
	Kind    Change    `json:"kind"`
	Added   []EntryID `json:"added,omitempty"`
	Removed []Run     `json:"removed,omitempty" stored:"required"`
	// Moved stood after MovedFrom, or first if that is empty.
	Moved     EntryID `json:"moved,omitempty"`
	MovedFrom EntryID `json:"moved_from,omitempty"`
	// Order is the order before a shuffle.
	Order []EntryID `json:"order,omitempty"`
	// Loop is the loop that a stop ended, if it ended one.
	Loop Loop `json:"loop,omitempty"`

	Unread Unread `json:"-"`
}

// Run is a stretch of entries that stood after another, or first if After is empty.
type Run struct {
	After   EntryID  `json:"after,omitempty"`
	Entries []*Entry `json:"entries" stored:"required"`

	Unread Unread `json:"-"`
}

// Undone describes what [State.Undo] did.
type Undone struct {
	Kind                         Change
	Restored, Removed, Reordered int
}

func (s *State) record(undo *Undo) {
	undo.Serial = s.nextSerial()
	s.Undos = withinBudget(appendCapped(s.Undos, undo, maxUndos), len(s.Queue))
}

// Undo records are measured in ids. A stored entry is at least entrySize times as large.
const (
	entrySize     = 16
	minUndoBudget = 1000 * entrySize
)

// withinBudget drops the oldest records until the rest are at most half as large
// again as the queue or the largest record, so the latest always stays.
func withinBudget(undos []*Undo, queued int) []*Undo {
	total, largest := 0, queued*entrySize
	for _, undo := range undos {
		total += undo.size()
		largest = max(largest, undo.size())
	}
	budget, dropped := max(minUndoBudget, largest*3/2), 0
	for total > budget {
		total -= undos[dropped].size()
		dropped++
	}
	return slices.Delete(undos, 0, dropped)
}

func (u *Undo) size() int {
	size := len(u.Added) + len(u.Order)
	for _, run := range u.Removed {
		size += len(run.Entries) * entrySize
	}
	return size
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
	room := max(0, MaxTracks-len(next.Queue))
	if count > room+1 { // a stop also removes the current entry
		return Undone{}, &FullError{Adding: count, Room: room}
	}
	next.restore(runs)
	done.Restored = count

	moved := next.extract([]EntryID{undo.Moved})
	if len(moved) > 0 {
		next.restore([]Run{{After: undo.MovedFrom, Entries: moved[0].Entries}})
		done.Reordered = 1
	}
	done.Reordered += next.reorder(undo.Order)
	if next.Player.Loop == LoopOff { // or it has been chosen since
		_ = next.SetLoop(undo.Loop) // refused if there was none, or it is a later release's
	}
	next.startIfIdle(now)
	*s = next
	return done, nil
}

// UndoDisplaces returns the waiting entries that [State.Undo] would remove or move.
func (s *State) UndoDisplaces() []*Entry {
	if len(s.Undos) == 0 {
		return nil
	}
	undo := s.Undos[len(s.Undos)-1]
	named := map[EntryID]bool{undo.Moved: true}
	for _, id := range slices.Concat(undo.Added, undo.Order) {
		named[id] = true
	}
	return s.Select(func(entry *Entry) bool { return named[entry.ID] })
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
