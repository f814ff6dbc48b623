package tracklist

import (
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"segue/queue"
)

var writers = map[string]func(io.Writer, string, []queue.Track) error{"json": writeJSON, "m3u": writeM3U, "csv": writeCSV}

// Formats lists the formats that [Write] knows. Each is also a file extension.
func Formats() []string { return slices.Sorted(maps.Keys(writers)) }

// Write writes a named list in a format that [Read] reads back.
func Write(to io.Writer, format, name string, tracks []queue.Track) error {
	write := writers[format]
	if write == nil {
		return &queue.ChoiceError{Name: "format", Given: format, Choices: Formats()}
	}
	return write(to, name, tracks)
}

// oneLine keeps text from starting a line of its own, or an escape sequence.
func oneLine(text string) string {
	return strings.TrimSpace(strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "))
}
