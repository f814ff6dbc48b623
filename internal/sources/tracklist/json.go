package tracklist

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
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
	}{jsonFormat, oneLine(name), make([]jsonTrack, len(tracks))}
	for i, track := range tracks {
		list.Tracks[i] = jsonTrack{oneLine(track.Title), oneLine(track.Author), oneLine(track.URI), oneLine(track.ISRC), track.Source, track.Length}
	}
	encoder := json.NewEncoder(to)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(list)
}

var jsonComment = regexp.MustCompile(`(?m)^[ \t]*// .*$`)

// parseJSON reads what writeJSON writes, or a bare array of its tracks or of links.
func (c *collector) parseJSON(text string) error {
	text = jsonComment.ReplaceAllString(text, "")
	var list struct {
		Format any // other tools write it as 1.0 or "1"
		Tracks json.RawMessage
	}
	var into any = &list
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		into = &list.Tracks
	}
	err := json.Unmarshal([]byte(text), into)
	if format, _ := strconv.ParseFloat(fmt.Sprint(list.Format), 64); format > jsonFormat {
		return fmt.Errorf("it is in format %g, and this release reads formats up to %d", format, jsonFormat)
	}
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", 1+strings.Count(text[:broken.Offset], "\n"), err)
	}
	if err != nil || !bytes.HasPrefix(list.Tracks, []byte("[")) {
		return errors.New(`it has no "tracks" array`)
	}

	array := strings.Index(text, string(list.Tracks))
	decoder := json.NewDecoder(bytes.NewReader(list.Tracks))
	_, err = decoder.Token()
	line, counted := 1, 0 // line is the number of the line at the offset counted
	for err == nil && decoder.More() && !c.overfull() {
		var raw json.RawMessage
		err = decoder.Decode(&raw)
		start := array + int(decoder.InputOffset()) - len(raw)
		line, counted = line+strings.Count(text[counted:start], "\n"), start
		c.add(jsonItem(line, raw))
	}
	return err
}

func jsonItem(line int, raw json.RawMessage) Item {
	var words string
	if err := json.Unmarshal(raw, &words); err == nil {
		return lineItem(line, oneLine(words), "")
	}
	var track struct{ Title, Author, Artist, URI, URL, TrackLink, ISRC string }
	_ = json.Unmarshal(raw, &track) // what has none of these is reported as blank
	return Item{Line: line, Link: cmp.Or(track.URI, track.URL, track.TrackLink), Title: track.Title, Artist: cmp.Or(track.Author, track.Artist), ISRC: track.ISRC}
}
