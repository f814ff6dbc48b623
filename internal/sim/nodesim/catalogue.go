package nodesim

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"
)

const defaultLength = 3 * time.Minute

// Result is the answer to a load. The zero value is "no matches"; otherwise
// set Failure, or Tracks with or without Playlist.
type Result struct {
	// Tracks are a search's results, a playlist's content, or a link's one track.
	Tracks []Track
	// Playlist is the playlist's name.
	Playlist string
	// Selected is the playlist's selected track counting from 1, or 0 for none.
	Selected int
	// Kind, if set, makes it a list of LavaSrc's, such as "album", of which the site counts Total tracks.
	Kind  string
	Total int
	// Failure is the reason for a failed load, which only the stack trace shows.
	Failure string
}

// Catalogue is everything the nodes can find. Its links are never fetched.
// It is safe for concurrent use.
type Catalogue struct {
	mu       sync.Mutex
	entries  []*entry
	byID     map[string]*entry
	answers  map[string]Result
	fallback func(identifier string) Result
	brakes   []*brake
}

type entry struct {
	Track
	words   string // folded title, author and ISRC, each word between spaces
	title   string
	plays   int
	removed bool
}

// brake slows the loads whose identifier contains match.
type brake struct {
	match    string
	delay    time.Duration
	released chan struct{} // nil for a plain delay
}

func newCatalogue() *Catalogue {
	return &Catalogue{byID: map[string]*entry{}, answers: map[string]Result{}}
}

// Song adds a YouTube track with the given title and length.
func (c *Catalogue) Song(title string, length time.Duration) Track {
	return c.Add(Track{Title: title, Length: length})
}

// Add makes a track searchable and loadable by its link, and returns it
// completed. By default it is a three-minute YouTube video.
func (c *Catalogue) Add(t Track) Track {
	c.mu.Lock()
	defer c.mu.Unlock()
	t.Source = cmp.Or(t.Source, "youtube")
	t.Author = cmp.Or(t.Author, "Simulated Artist")
	if t.Source == "http" {
		t.Identifier = cmp.Or(t.Identifier, t.URI)
	}
	t.Identifier = cmp.Or(t.Identifier, fmt.Sprintf("sim%08d", len(c.entries)+1))
	if !t.Stream {
		t.Length = cmp.Or(t.Length, defaultLength)
	}
	if !t.Unlinked {
		t.URI = cmp.Or(t.URI, defaultLink(t))
		mustStayLocal(t)
		c.answers[answerKey(t.URI)] = Result{Tracks: []Track{t}}
	}
	e := &entry{Track: t, title: fold(t.Title), words: fold(t.Title + " " + t.Author + " " + t.ISRC)}
	c.entries = append(c.entries, e)
	c.byID[t.Identifier] = e
	return t
}

// mustStayLocal panics for a plain stream that is not on loopback, because a bot opens such a link itself, for its titles.
func mustStayLocal(t Track) {
	if t.Source != "http" || !t.Stream || t.URI == "" {
		return
	}
	link, err := url.Parse(t.URI)
	if err != nil || !isLoopback(link.Hostname()) {
		panic("nodesim: the stream " + t.URI + " is not on loopback")
	}
}

func defaultLink(t Track) string {
	switch t.Source {
	case "youtube":
		return "https://www.youtube.com/watch?v=" + t.Identifier
	case "soundcloud":
		return "https://soundcloud.com/simulated/" + t.Identifier
	case "spotify":
		return "https://open.spotify.com/track/" + t.Identifier
	default:
		return "https://" + t.Source + ".example/" + t.Identifier
	}
}

// Tracks lists what has been added and not removed, in order.
func (c *Catalogue) Tracks() []Track {
	c.mu.Lock()
	defer c.mu.Unlock()
	var tracks []Track
	for _, e := range c.entries {
		if !e.removed {
			tracks = append(tracks, e.Track)
		}
	}
	return tracks
}

// Playlist adds a YouTube playlist and returns its link. A watch link with
// this list id loads it too, with that video selected.
func (c *Catalogue) Playlist(id, name string, tracks ...Track) string {
	link := "https://www.youtube.com/playlist?list=" + id
	c.Answer(link, Result{Playlist: name, Tracks: tracks})
	return link
}

// Mix sets what YouTube recommends after a track. Like a real mix, it starts
// with the track itself.
func (c *Catalogue) Mix(seed Track, related ...Track) {
	c.Playlist("RD"+seed.Identifier, "Mix - "+seed.Title, append([]Track{seed}, related...)...)
}

// Answer fixes the result for an identifier: a link, or a prefix and its query.
func (c *Catalogue) Answer(identifier string, result Result) {
	for _, t := range result.Tracks {
		mustStayLocal(t)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.answers[answerKey(identifier)] = result
}

// Fail makes loading an identifier fail for the given reason.
func (c *Catalogue) Fail(identifier, reason string) {
	c.Answer(identifier, Result{Failure: reason})
}

// Fallback sets who answers the identifiers that would otherwise find nothing.
func (c *Catalogue) Fallback(answer func(identifier string) Result) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.fallback = answer
}

// Break sets the fault of a track that was added; the zero Fault mends it.
func (c *Catalogue) Break(t Track, fault Fault) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.byID[t.Identifier]
	e.Fault, e.plays = fault, 0
}

// Remove takes a track down: searches miss it, and its link and its plays fail.
func (c *Catalogue) Remove(t Track) {
	const reason = "This video is unavailable"
	c.Break(t, Fault{Kind: FailsToLoad, Message: reason})
	c.Fail(t.URI, reason)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.byID[t.Identifier].removed = true
}

// Delay slows every load whose identifier contains match; "" matches all.
func (c *Catalogue) Delay(match string, delay time.Duration) (undo func()) {
	return c.addBrake(&brake{match: match, delay: delay})
}

// Hold blocks every load whose identifier contains match until it is released.
func (c *Catalogue) Hold(match string) (release func()) {
	return c.addBrake(&brake{match: match, released: make(chan struct{})})
}

func (c *Catalogue) addBrake(b *brake) func() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.brakes = append(c.brakes, b)
	return sync.OnceFunc(func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.brakes = slices.DeleteFunc(c.brakes, func(other *brake) bool { return other == b })
		if b.released != nil {
			close(b.released)
		}
	})
}

func (c *Catalogue) brakesFor(identifier string) (matching []*brake) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, b := range c.brakes {
		if strings.Contains(identifier, b.match) {
			matching = append(matching, b)
		}
	}
	return matching
}

// lyrics returns what a provider knows about a decoded track. For one that is not
// in the catalogue it goes by the title and the author, as LavaSrc's lrcLib does.
func (c *Catalogue) lyrics(t Track) []Line {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e := c.byID[t.Identifier]; e != nil {
		return e.Lyrics
	}
	for _, e := range c.entries {
		if e.Title == t.Title && e.Author == t.Author {
			return e.Lyrics
		}
	}
	return nil
}

// startPlay counts a play of a decoded track, and restores what its encoding
// does not hold, including this play's fault.
func (c *Catalogue) startPlay(t Track) Track {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.byID[t.Identifier]
	if e == nil {
		return t
	}
	e.plays++
	t.Lyrics, t.Segments, t.Fault, t.Container = e.Lyrics, e.Segments, e.Fault, e.Container
	if e.Fault.Plays > 0 && e.plays > e.Fault.Plays {
		t.Fault = Fault{}
	}
	return t
}
