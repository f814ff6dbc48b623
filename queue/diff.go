package queue

import "cmp"

// Delta is the difference between two queues. Deleting Removed from the first
// and then inserting each of Inserted in order gives the second. An entry that
// moved is in both lists.
type Delta struct {
	Removed  []EntryID
	Inserted []Placement
}

// Placement is an entry and its index in a queue.
type Placement struct {
	Index int
	Entry *Entry
}

// Diff compares two queues. Entries that both share cost one pointer comparison.
func Diff(before, after []*Entry) Delta {
	var delta Delta
	if len(before) == len(after) && (len(after) == 0 || &before[0] == &after[0]) {
		return delta
	}
	old, next := 0, 0
	for old < len(before) || next < len(after) {
		switch {
		case old < len(before) && next < len(after) && (before[old] == after[next] || *before[old] == *after[next]):
			old++
			next++
		case next == len(after) || old < len(before) && before[old].Rank <= after[next].Rank:
			delta.Removed = append(delta.Removed, before[old].ID)
			old++
		default:
			delta.Inserted = append(delta.Inserted, Placement{next, after[next]})
			next++
		}
	}
	return delta
}

func compareRanks(a, b *Entry) int {
	return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.ID, b.ID))
}
