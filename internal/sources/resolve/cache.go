package resolve

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"segue/internal/sources/radio"
	"segue/queue"
)

// cache is bounded in size and age. The library's own expiring cache starts a
// goroutine that cannot be stopped.
type cache[V any] struct {
	entries  *lru.Cache[string, aged[V]]
	lifetime time.Duration
}

type aged[V any] struct {
	value V
	at    time.Time
}

func newCache[V any](size int, lifetime time.Duration) *cache[V] {
	entries, _ := lru.New[string, aged[V]](size) // fails only for a size below 1
	return &cache[V]{entries, lifetime}
}

func (c *cache[V]) put(key string, value V) { c.entries.Add(key, aged[V]{value, time.Now()}) }

func (c *cache[V]) get(key string) (V, bool) {
	entry, found := c.entries.Get(key)
	return entry.value, found && time.Since(entry.at) < c.lifetime
}

// take is get, and removes the entry.
func (c *cache[V]) take(key string) (V, bool) {
	defer c.entries.Remove(key)
	return c.get(key)
}

var pickMark = regexp.MustCompile(` #[0-9a-f]{8}$`)

// Offer returns input of at most longest characters that resolves to track with no
// further search. Once the track is forgotten, the input still finds it: it is
// the track's link, or if that is too long, its title.
func (r *Resolver) Offer(track queue.Track, longest int) string {
	input := track.URI
	if _, station := radio.ParseLink(input); station != "" && len(input) > longest {
		return StationPrefix + station
	}
	if len(input) > longest || !linkStart.MatchString(input) {
		prefix, mark := "", pickMarkOf(track)
		if track.Source == Library {
			prefix = Library + ":"
		}
		words := []rune(strings.Join(strings.Fields(track.Author+" "+track.Title), " "))
		input = prefix + string(words[:min(len(words), (longest-len(prefix)-len(mark))/2)]) + mark // a character may count as two
	}
	input = strings.TrimSpace(input) // as Discord will
	r.picks.put(input, track)
	return input
}

func withoutPickMark(input string) string { return pickMark.ReplaceAllString(input, "") }

func pickMarkOf(track queue.Track) string {
	return fmt.Sprintf(" #%08x", crc32.ChecksumIEEE([]byte(track.Key())))
}
