package tracklist

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"segue/queue"
)

const jsonFormat = 1

// jsonTrack has no encoded form: that would name an address for the node to
// open, and so could never be read back.
type jsonTrack struct {
	Title  string       `json:"title"`
	Author string       `json:"author,omitempty"`
	URI    string       `json:"uri,omitempty"`
	ISRC   string       `json:"isrc,omitempty"`
	Source string       `json:"source,omitempty"`
	Length queue.Millis `json:"length_ms,omitempty"`
}

func writeJSON(to io.Writer, name string, tracks []queue.Track) error {
	list := struct {
		Format int         `json:"format"`
		Name   string      `json:"name,omitempty"`
		Tracks []jsonTrack `json:"tracks"`
	}{jsonFormat, name, make([]jsonTrack, len(tracks))}
	for i, track := range tracks {
		list.Tracks[i] = jsonTrack{oneLine(track.Title), oneLine(track.Author), track.URI, track.ISRC, track.Source, track.Length}
	}
	encoder := json.NewEncoder(to)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(list)
}

// parseJSON reads what writeJSON writes, or a bare array of its tracks or of links.
func parseJSON(text string) ([]Item, error) {
	var list struct {
		Format int
		Tracks json.RawMessage
	}
	var into any = &list
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		into = &list.Tracks
	}
	err := json.Unmarshal([]byte(text), into)
	if list.Format > jsonFormat {
		return nil, fmt.Errorf("it is in format %d, and this release reads formats up to %d", list.Format, jsonFormat)
	}
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("line %d: %w", 1+strings.Count(text[:broken.Offset], "\n"), err)
	}
	var tracks []json.RawMessage
	if err != nil || json.Unmarshal(list.Tracks, &tracks) != nil {
		return nil, errors.New(`it has no "tracks" array`)
	}

	items := make([]Item, len(tracks))
	offset := strings.Index(text, string(list.Tracks))
	line := 1 + strings.Count(text[:offset], "\n")
	for i, raw := range tracks {
		start := offset + strings.Index(text[offset:], string(raw))
		items[i] = jsonItem(raw)
		items[i].Line = line + strings.Count(text[offset:start], "\n")
		line, offset = items[i].Line+strings.Count(string(raw), "\n"), start+len(raw)
	}
	return items, nil
}

func jsonItem(raw json.RawMessage) Item {
	var line string
	if json.Unmarshal(raw, &line) == nil {
		if items := parseLines(oneLine(line)); len(items) == 1 {
			return items[0]
		}
	}
	var track struct{ Title, Author, Artist, URI, URL, ISRC string }
	_ = json.Unmarshal(raw, &track) // what has none of these is reported as blank
	return Item{Link: cmp.Or(track.URI, track.URL), Title: track.Title, Artist: cmp.Or(track.Author, track.Artist), ISRC: track.ISRC}
}
