package radio

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// longestSong is in characters.
const longestSong = 300

// readICY announces each title of a stream that has a block of metadata after
// every interval bytes of audio. It returns when the stream ends.
func readICY(stream *bufio.Reader, interval int, announce func(song string)) error {
	const unit = 16
	buffer := make([]byte, 255*unit)
	for {
		if _, err := stream.Discard(interval); err != nil {
			return err
		}
		units, err := stream.ReadByte()
		if err != nil {
			return err
		}
		block := buffer[:int(units)*unit]
		if _, err := io.ReadFull(stream, block); err != nil {
			return err
		}
		if song, found := parseICY(block); found {
			announce(song)
		}
	}
}

// streamTitle ends a title only where another field or nothing follows, because apostrophes are not escaped.
var streamTitle = regexp.MustCompile(`(?is)StreamTitle='(.*?)(';\s*\w+=|';?\s*$|$)`)

// parseICY reports false for a block that says nothing of the title, which then stands.
func parseICY(block []byte) (song string, found bool) {
	block, _, _ = bytes.Cut(block, []byte{0})
	match := streamTitle.FindSubmatch(block)
	if match == nil {
		return "", false
	}
	return tidySong(decode(match[1])), true
}

// decode guesses at a character set that no server declares. Other text is hardly ever valid UTF-8 by chance.
func decode(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // it takes any byte
	}
	return string(text)
}

// tidySong drops the dash that stations write even when the artist or the title is missing.
func tidySong(song string) string {
	song = oneLine(song, longestSong)
	if song == "-" {
		return ""
	}
	return strings.TrimSuffix(strings.TrimPrefix(song, "- "), " -")
}
