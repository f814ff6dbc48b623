// Package textfile reads text as people's editors and spreadsheets save it.
package textfile

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errBinary = errors.New("this is not a text file; save it as plain text or CSV")

// ErrCodePage comes with text of which only the ASCII can be relied on.
var ErrCodePage = errors.New("it is neither Unicode nor Windows-1252; save the file as UTF-8")

var cleanUp = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "")

// Decode returns a file's text with "\n" line ends and no byte-order mark. It
// reads UTF-8, UTF-16, UTF-32 and Windows-1252. A file in the code page of
// another script gives both its text and [ErrCodePage].
func Decode(content []byte) (string, error) {
	decode, wide := fromBytes, detectWide(content)
	if wide != nil {
		decode = wide.NewDecoder().Bytes
	}
	decoded, err := decode(bytes.TrimPrefix(content, []byte("\ufeff")))
	decoded = bytes.TrimRight(decoded, "\x00")
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", errBinary
	}
	if wide == nil && inAnotherScript(content) {
		err = ErrCodePage
	}
	return cleanUp.Replace(string(decoded)), err
}

// IsASCII reports whether text reads the same in every code page.
func IsASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// detectWide returns nil unless content is UTF-16 or UTF-32.
func detectWide(content []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero beside each ASCII character.
	zeroesAt := func(offset int) bool {
		return len(content) >= 4 && content[offset] == 0 && content[offset+2] == 0 && content[1-offset] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe") || zeroesAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff") || zeroesAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// fromBytes reads UTF-8 in which another editor may have left bytes of
// Windows-1252. If those are most of the accents, the whole file is in it.
func fromBytes(content []byte) ([]byte, error) {
	if utf8.Valid(content) {
		return content, nil
	}
	mended, sequences, strays := make([]byte, 0, len(content)), 0, 0
	for rest := content; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			sequences++
		} else if r == utf8.RuneError {
			r, strays = charmap.Windows1252.DecodeByte(rest[0]), strays+1
		}
		mended, rest = utf8.AppendRune(mended, r), rest[size:]
	}
	if sequences > strays {
		return mended, nil
	}
	return charmap.Windows1252.NewDecoder().Bytes(content)
}

// inAnotherScript tells Cyrillic, Greek and East Asian code pages from
// Windows-1252: their words are runs of high bytes, where its accents stand
// among ASCII letters.
func inAnotherScript(content []byte) bool {
	var words, others int
	for run := range bytes.FieldsFuncSeq(content, func(r rune) bool { return r < utf8.RuneSelf }) {
		switch strays := len(run) - len(bytes.ToValidUTF8(run, nil)); {
		case strays > 1 && len(run) >= 4 && bytes.Count(run, run[:1]) < len(run): // not a row of dashes
			words += len(run)
		case run[0] == 0x82 || run[0] == 0x83: // kana in Shift JIS, whose second byte can be ASCII
			words += 2
		default:
			others += len(run)
		}
	}
	return words >= 6 && words > others
}
