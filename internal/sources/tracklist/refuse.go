package tracklist

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
)

// Names from a file are shown to people, so they are kept few and short.
const (
	mostNames   = 12
	longestName = 60
)

func unreadable(seen Seen, line int, names ...string) error {
	refusal := &UnreadableError{Seen: seen, Line: line}
	for _, name := range names {
		if name = clip(name, longestName); name != "" && len(refusal.Names) < mostNames {
			refusal.Names = append(refusal.Names, name)
		}
	}
	return refusal
}

// signatures are how the files start that people mistake for a list.
var signatures = []struct {
	start string
	seen  Seen
	name  string
}{
	{"\x1f\x8b", Archive, "gzip"},
	{"7z\xbc\xaf", Archive, "7z"},
	{"Rar!\x1a", Archive, "RAR"},
	{"%PDF-", Binary, "PDF"},
	{"\xd0\xcf\x11\xe0", Binary, "Office 97-2003"}, // and any workbook with a password
	{"SQLite format 3", Binary, "SQLite"},
	{"\xe1\xa0\x9c\x91", Binary, "foobar2000 FPL"},
	{"bplist00", Binary, "bplist"},
	{"\x89PNG", Binary, "PNG"},
	{"\xff\xd8\xff", Binary, "JPEG"},
	{"ID3\x03", Binary, "MP3"},
	{"ID3\x04", Binary, "MP3"},
	{"fLaC\x00", Binary, "FLAC"},
	{"OggS\x00", Binary, "Ogg"},
	{`{\rtf`, UnknownText, "RTF"},
}

func refuseBinary(content []byte) error {
	for _, signature := range signatures {
		if bytes.HasPrefix(content, []byte(signature.start)) {
			return unreadable(signature.seen, 0, signature.name)
		}
	}
	return nil
}

// mostlyControls recognises binary data that happens to hold no zero byte.
func mostlyControls(text string) bool {
	controls := 0
	for _, r := range text {
		if unicode.IsControl(r) && !unicode.IsSpace(r) {
			controls++
		}
	}
	return controls > 3 && controls*20 > len(text)
}

// otherText lists structured text whose lines would pass for titles.
var otherText = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"CUE", regexp.MustCompile(`(?m)^\s*TRACK \d+ AUDIO\s*$`)},
	{"YAML", regexp.MustCompile(`(?m)^( *- [a-z_]+: .*|[a-z_]+:)\n +[a-z_]+:( |$)|\A(---\n)?([a-z_]+: .*\n)+[a-z_]+:\n *- `)},
	{"INI", regexp.MustCompile(`(?m)^\[.+\]\n+[\w.-]+ ?=|\A(#.*\n|\n)*([\w.]+=.*\n+)+[\w.]+=`)},
	{"SQL", regexp.MustCompile(`(?m)^(CREATE TABLE|INSERT INTO) .*\(`)},
	{"vCard", regexp.MustCompile(`\ABEGIN:VCARD`)},
	{"iCalendar", regexp.MustCompile(`\ABEGIN:VCALENDAR`)},
	{"SRT", regexp.MustCompile(`(?m)^[\d:,.]+ --> [\d:,.]+`)},
	{"HTML", regexp.MustCompile(`(?i)</(a|div|p|li|td|body|html)>`)},
	{"XML", regexp.MustCompile(`(?m)^\s*(<\?xml |</[\w:]+>\s*$)`)},
	{"JSON", regexp.MustCompile(`[{,]\s*"\w+"\s*:\s*["\[{\d]`)},
}

func refuseOtherText(top string) error {
	for _, kind := range otherText {
		if kind.pattern.MatchString(top) {
			return unreadable(UnknownText, 0, kind.name)
		}
	}
	return nil
}

// clip returns at most size bytes of text, on one line.
func clip(text string, size int) string {
	if len(text) > size {
		text = strings.ToValidUTF8(text[:size], "")
	}
	return oneLine(text)
}
