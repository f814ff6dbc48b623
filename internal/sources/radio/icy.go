package radio

import (
	"bufio"
	"bytes"
	"html"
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
	return tidySong(reference.ReplaceAllStringFunc(decode(match[1]), html.UnescapeString)), true
}

// reference is how Icecast writes a character that the stream's character set lacks, and how
// some stations write punctuation. It needs its semicolon, or "Rock&notes" would hold one.
var reference = regexp.MustCompile(`&(#\d{1,7}|#[xX][[:xdigit:]]{1,6}|amp|apos|quot|lt|gt);`)

// decode guesses at a character set that no server declares. Other text is hardly ever valid UTF-8 by chance.
func decode(text []byte) string {
	if whole := withoutCutRune(text); utf8.Valid(whole) && utf8.RuneCount(whole) < len(whole) {
		return string(whole)
	}
	text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // it takes any byte
	return string(text)
}

// withoutCutRune drops the start of a UTF-8 character, which a server's limit in bytes may leave at the end.
func withoutCutRune(text []byte) []byte {
	for start := len(text) - 1; start >= max(0, len(text)-utf8.UTFMax); start-- {
		if utf8.RuneStart(text[start]) && !utf8.FullRune(text[start:]) {
			return text[:start]
		}
	}
	return text
}

// tidySong drops the dash that stations write even when the artist or the title is missing.
func tidySong(song string) string {
	song = oneLine(song, longestSong)
	if song == "-" {
		return ""
	}
	return strings.TrimSuffix(strings.TrimPrefix(song, "- "), " -")
}
