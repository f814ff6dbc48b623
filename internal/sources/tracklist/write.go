package tracklist

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"segue/queue"
)

var writers = map[string]func(io.Writer, string, []queue.Track) error{"json": writeJSON, "m3u": writeM3U, "csv": writeCSV}

// Formats lists the formats that [Write] knows. Each is also a file extension.
func Formats() []string { return slices.Sorted(maps.Keys(writers)) }

// Write writes a named list in a format that [Parse] reads back.
func Write(to io.Writer, format, name string, tracks []queue.Track) error {
	write := writers[format]
	if write == nil {
		return &queue.ChoiceError{Name: "format", Given: format, Choices: Formats()}
	}
	return write(to, name, tracks)
}

// oneLine keeps text from starting a line of its own, or an escape sequence.
func oneLine(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return strings.TrimSpace(text)
	}
	return strings.TrimSpace(strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "))
}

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

func writeM3U(to io.Writer, name string, tracks []queue.Track) error {
	buffered := bufio.NewWriter(to)
	fmt.Fprintf(buffered, "#EXTM3U\n#PLAYLIST:%s\n", oneLine(name))
	for _, track := range tracks {
		const unknown = -1
		title := oneLine(Item{Title: track.Title, Artist: track.Author}.String())
		// A track with no link is found again by its title.
		fmt.Fprintf(buffered, "#EXTINF:%d,%s\n%s\n", cmp.Or(track.Length/queue.Second, unknown), title, cmp.Or(oneLine(track.URI), "-"))
	}
	return buffered.Flush()
}

func writeCSV(to io.Writer, _ string, tracks []queue.Track) error {
	if _, err := io.WriteString(to, "\ufeff"); err != nil { // without it, spreadsheets assume a code page
		return err
	}
	rows := [][]string{{"title", "artist", "url", "isrc", "length_ms"}}
	for _, track := range tracks {
		length := strconv.FormatInt(int64(track.Length), 10)
		rows = append(rows, []string{guard(track.Title), guard(track.Author), guard(track.URI), guard(track.ISRC), length})
	}
	return csv.NewWriter(to).WriteAll(rows)
}

// Where the list separator is a semicolon, a spreadsheet starts a cell after each of those too.
// Text that already looks guarded gets another mark, or reading would take its own off.
var (
	formulaStart = regexp.MustCompile(`(^|;[ "]*)('*[=+@＝＋＠－-])`)
	guardedStart = regexp.MustCompile(`(^|;[ "]*)'('*[=+@＝＋＠－-])`)
)

// guard keeps a spreadsheet from taking a cell for a formula.
func guard(cell string) string { return formulaStart.ReplaceAllString(oneLine(cell), "$1'$2") }

func unguard(cell string) string {
	if !strings.Contains(cell, "'") {
		return cell
	}
	return guardedStart.ReplaceAllString(cell, "$1$2")
}
