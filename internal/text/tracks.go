package text

import (
	"fmt"
	"net/url"
	"path"
	"strings"

	"segue/queue"
)

// Title returns what to call a track, which may have no title. It is [Plain] text.
func (p Printer) Title(track *queue.Track) string {
	if title := Plain(track.Title); title != "" && title != "Unknown title" { // the node's name for a file without tags
		return title
	}
	if parsed, err := url.Parse(track.URI); err == nil {
		if file := Plain(strings.Trim(path.Base(parsed.Path), "./")); file != "" {
			return file
		}
	}
	if track.Live {
		return p.Say("track.untitled_stream")
	}
	return p.Say("track.untitled")
}

// Artist returns who made a track, or nothing.
func Artist(track *queue.Track) string {
	if track.Author == "Unknown artist" {
		return ""
	}
	return Plain(track.Author)
}

// Clock writes a position or a length as 3:07 or 1:02:03.
func Clock(time queue.Millis) string {
	seconds := max(0, time) / queue.Second
	if seconds < 3600 {
		return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
	}
	return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
}

// Length writes a track's length, which a stream does not have.
func (p Printer) Length(track *queue.Track) string {
	if track.Length == 0 {
		return p.Say("track.live")
	}
	return Clock(track.Length)
}

// Span writes a playing time, as in "6:00 and one live stream".
func (p Printer) Span(span queue.Span) string {
	if span.Streams == 0 {
		return Clock(span.Length)
	}
	streams := p.Say("unit.streams", "count", span.Streams)
	if span.Length == 0 {
		return streams
	}
	return p.And(Clock(span.Length), streams)
}

// Tracks writes a number of tracks, to stand alone or in a list. In a
// sentence, the number's noun belongs to the sentence's own message.
func (p Printer) Tracks(count int) string { return p.Say("unit.tracks", "count", count) }
