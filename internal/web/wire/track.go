// Package wire declares the JSON that the HTTP API and the event feed share. It
// copies out of the state only what may be shown, so no secret leaves by accident.
//
// The doc and enum tags become the OpenAPI document.
package wire

import (
	"time"

	"segue/internal/sources/catalog"
	"segue/internal/text"
	"segue/queue"
)

// Track is a recording or a live stream.
type Track struct {
	Title    string       `json:"title"`
	Untitled bool         `json:"untitled,omitempty" doc:"The track has no name, and the title says so in English."`
	Artist   string       `json:"artist"`
	Album    string       `json:"album,omitempty"`
	URL      string       `json:"url,omitempty" doc:"Always http or https."`
	Artwork  string       `json:"artwork_url,omitempty" doc:"Always http or https."`
	Cover    string       `json:"cover,omitempty" doc:"A track of the library has this in place of artwork_url: an id for GET /library/cover."`
	Source   string       `json:"source"`
	Duration queue.Millis `json:"duration_ms" doc:"0 if unknown, as for a live stream."`
	Live     bool         `json:"live"`
	Seekable bool         `json:"seekable"`
}

// TrackOf converts a track.
func TrackOf(track *queue.Track) Track {
	song, _ := catalog.SongOf(track) // a track of another source has no cover
	return Track{
		Title: text.English.Title(track), Untitled: untitled(track), Artist: text.Artist(track), URL: text.WebLink(track.URI), Artwork: text.WebLink(track.Artwork),
		Album: text.Plain(track.Album), Cover: song.CoverID,
		Source: track.Source, Duration: track.Length, Live: track.Live, Seekable: track.Seekable,
	}
}

func untitled(track *queue.Track) bool {
	title := text.English.Title(track)
	return title != text.Plain(track.Title) && title == text.English.Title(&queue.Track{Live: track.Live})
}

// Entry is one request for a track.
type Entry struct {
	ID queue.EntryID `json:"id"`
	Track
	Requester queue.UserID `json:"requester,omitempty" doc:"Absent if the host or autoplay added it."`
	Autoplay  bool         `json:"autoplay,omitempty"`
}

// EntryOf converts an entry, which may be nil.
func EntryOf(entry *queue.Entry) *Entry {
	if entry == nil {
		return nil
	}
	return &Entry{ID: entry.ID, Track: TrackOf(&entry.Track), Requester: entry.Requester, Autoplay: entry.Autoplay}
}

func entriesOf(entries []*queue.Entry) []Entry {
	return Each(entries, func(entry *queue.Entry) Entry { return *EntryOf(entry) })
}

// Each converts a list. The result is never nil, which JSON would write as null.
func Each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Slice returns at most limit items, from an offset that may lie past the end.
func Slice[T any](items []T, offset, limit int) []T {
	items = items[min(offset, len(items)):]
	return items[:min(limit, len(items))]
}

// unixMilli writes the zero time as 0, so that the field is left out.
func unixMilli(at time.Time) int64 {
	if at.IsZero() {
		return 0
	}
	return at.UnixMilli()
}
