package library

import "math/rand/v2"

// Cut returns a page of a whole list.
func Cut[T any](items []T, page Page) []T {
	items = items[min(max(page.Offset, 0), len(items)):]
	return items[:min(max(page.Limit, 0), len(items))]
}

// Shuffled puts items in a random order, in place, and returns them.
func Shuffled[T any](items []T) []T {
	rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

// Distinct keeps the first of the items that have one id.
func Distinct[T any](items []T, id func(T) string) (kept []T) {
	seen := map[string]bool{}
	for _, item := range items {
		if !seen[id(item)] {
			seen[id(item)] = true
			kept = append(kept, item)
		}
	}
	return kept
}

// Others returns the first count songs that are not the seed, each once.
func Others(seed Song, songs []Song, count int) []Song {
	all := Distinct(append([]Song{seed}, songs...), func(song Song) string { return song.ID })
	return Cut(all, Page{Offset: 1, Limit: count})
}
