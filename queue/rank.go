package queue

import (
	"math"
	"slices"
)

const (
	rankGap = 1 << 32
	// roomyGap is the least spacing left after a crowded stretch is spread
	// out, so that the next insertions there are cheap again.
	roomyGap = 1 << 16
	unranked = math.MinInt64
)

// placed returns copies of entries that [State.setQueue] will rank.
func placed(entries ...*Entry) []*Entry {
	copies := make([]*Entry, len(entries))
	for i, entry := range entries {
		copied := *entry
		copied.Rank = unranked
		copies[i] = &copied
	}
	return copies
}

func (s *State) insert(index int, entries ...*Entry) {
	s.setQueue(slices.Concat(s.Queue[:index], placed(entries...), s.Queue[index:]))
}

// setQueue takes ownership of a new slice and ranks its placed entries.
func (s *State) setQueue(entries []*Entry) {
	for start := 0; start < len(entries); start++ {
		if entries[start].Rank == unranked {
			start = rankRun(entries, start) - 1
		}
	}
	s.Queue = entries
}

// rankRun ranks the unranked entries from start on and returns the index after
// the last one it changed. Where they do not fit between their neighbours, it
// takes in ever more followers until they do.
func rankRun(entries []*Entry, start int) int {
	end, leastGap := start, int64(1)
	for {
		for end < len(entries) && entries[end].Rank == unranked {
			end++
		}
		first, gap := spacing(entries, start, end)
		if gap >= leastGap {
			for i, entry := range entries[start:end] {
				entry.Rank = first + int64(i)*gap
			}
			return end
		}
		wider := min(len(entries), end+(end-start))
		copy(entries[end:], placed(entries[end:wider]...))
		leastGap = roomyGap
	}
}

func spacing(entries []*Entry, start, end int) (first, gap int64) {
	count := int64(end - start)
	switch {
	case start == 0 && end == len(entries):
		return rankGap, rankGap
	case start == 0:
		return entries[end].Rank - count*rankGap, rankGap
	case end == len(entries):
		return entries[start-1].Rank + rankGap, rankGap
	}
	gap = (entries[end].Rank - entries[start-1].Rank) / (count + 1)
	return entries[start-1].Rank + gap, gap
}

// Mend restores the order of a queue that was read from storage: it sorts the
// entries by rank, and drops any that repeats an id. It reports whether it
// found a repeated id or rank.
func (s *State) Mend() bool {
	sorted := slices.SortedFunc(slices.Values(s.Queue), compareRanks)
	seen := make(map[EntryID]bool, len(sorted)+1)
	if current := s.Player.Current.Entry; current != nil {
		seen[current.ID] = true
	}
	kept, mended := sorted[:0], false
	previousRank := int64(unranked)
	for _, entry := range sorted {
		switch {
		case seen[entry.ID]:
			mended = true
			continue
		case entry.Rank == previousRank:
			mended = true
			kept = append(kept, placed(entry)...)
		default:
			kept = append(kept, entry)
		}
		seen[entry.ID], previousRank = true, entry.Rank
	}
	s.setQueue(kept)
	return mended
}
