package queue

import "time"

// Millis is a length or a position in milliseconds, the unit of Lavalink, of
// stored data and of the HTTP API.
type Millis int64

// Second is one second of a track.
const Second Millis = 1000

// Duration converts m for use with package time.
func (m Millis) Duration() time.Duration { return time.Duration(m) * time.Millisecond }

// Track is a recording or a live stream that a node has loaded.
type Track struct {
	// Encoded is the node's own form of the track. It names the address that
	// the node will open, so it must never come from a user.
	Encoded    string `json:"encoded" stored:"required"`
	Identifier string `json:"identifier"`
	Source     string `json:"source"`
	Title      string `json:"title"`
	Author     string `json:"author,omitempty"`
	Album      string `json:"album,omitempty"`
	URI        string `json:"uri,omitempty"`
	Artwork    string `json:"artwork,omitempty"`
	ISRC       string `json:"isrc,omitempty"`
	// Length is zero when it is unknown, as it is for a live stream.
	Length   Millis `json:"length_ms,omitempty"`
	Live     bool   `json:"live,omitempty"`
	Seekable bool   `json:"seekable,omitempty"`

	Unread Unread `json:"-"`
}

// Key is equal for tracks that are the same item of the same source.
func (t *Track) Key() string { return t.Source + ":" + t.Identifier }

// Entry is one request for a track.
type Entry struct {
	ID    EntryID `json:"id" stored:"required"`
	Track Track   `json:"track" stored:"required"`
	// Requester is empty for entries added by the host or by autoplay, and for those that are Forgotten.
	Requester UserID `json:"requester,omitempty"`
	Autoplay  bool   `json:"autoplay,omitempty"`
	// Forgotten says that a person added the entry, and has had their name erased since.
	Forgotten bool `json:"forgotten,omitempty"`
	// Start is where the entry's next play begins.
	Start Millis `json:"start_ms,omitempty"`
	// AddedAt is in Unix milliseconds.
	AddedAt int64 `json:"added_at_ms"`
	// Rank orders the queue. Ranks leave gaps, so that an insertion changes no
	// other entry. Only this package's operations set it.
	Rank int64 `json:"rank,omitempty"`

	Unread Unread `json:"-"`
}

// NewEntry returns an entry with a fresh id.
func NewEntry(track Track, requester UserID, now time.Time) *Entry {
	return &Entry{ID: newEntryID(), Track: track, Requester: requester, AddedAt: now.UnixMilli()}
}

// StartingAt returns a copy that begins at position, or at the beginning if the
// track has no such position.
func (e *Entry) StartingAt(position Millis) *Entry {
	copied := *e
	copied.Start = 0
	if e.Track.Seekable && position > 0 && position < e.Track.Length {
		copied.Start = position
	}
	return &copied
}

// Span is the playing time of several entries.
type Span struct {
	Length Millis
	// Streams counts the entries of unknown length, which Length leaves out.
	Streams int
}

// Measure adds up what is left to play of entries.
func Measure(entries []*Entry) Span {
	var span Span
	for _, entry := range entries {
		if entry.Track.Length == 0 {
			span.Streams++
		}
		span.Length += entry.Track.Length - entry.Start
	}
	return span
}
