package audiofile

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// id3Names has the text frames of ID3v2.2, whose names have three letters, and of later versions.
var id3Names = map[string]string{
	"TT2": "TITLE", "TIT2": "TITLE", "TP1": "ARTIST", "TPE1": "ARTIST", "TP2": "ALBUMARTIST", "TPE2": "ALBUMARTIST",
	"TAL": "ALBUM", "TALB": "ALBUM", "TRK": "TRACK", "TRCK": "TRACK", "TPA": "DISC", "TPOS": "DISC",
	"TYE": "DATE", "TYER": "DATE", "TDRC": "DATE", "TDRL": "DATE", "TCO": "GENRE", "TCON": "GENRE",
	"TRC": "ISRC", "TSRC": "ISRC", "TCP": "COMPILATION", "TCMP": "COMPILATION",
}

// The flags of an ID3v2 tag.
const (
	id3Unsynchronised = 0x80
	id3ExtendedHeader = 0x40
	id3Footer         = 0x10
)

// readID3v2 returns the size of the tag. A frame that cannot be read costs only itself.
func (t *Tags) readID3v2(tag span) (size int64) {
	const headerSize = 10
	version, flags := tag.byteAt(3), tag.byteAt(5)
	size = syncsafe(tag.bigEndian(6, 4))
	frames := tag.part(headerSize, size)
	if flags&id3Unsynchronised != 0 && version < 4 {
		frames = resynchronised(frames)
	}
	switch {
	case flags&id3ExtendedHeader != 0 && version == 3:
		frames = frames.after(4 + frames.bigEndian(0, 4))
	case flags&id3ExtendedHeader != 0 && version == 4:
		frames = frames.after(syncsafe(frames.bigEndian(0, 4)))
	}
	for count := 0; startsID3Frame(frames) && count < maxID3Frames; count++ {
		var name string
		var body span
		name, body, frames = nextID3Frame(frames, version, flags)
		t.readID3Frame(name, body)
	}
	if flags&id3Footer != 0 && version == 4 {
		size += headerSize
	}
	return headerSize + size
}

// maxID3Frames is needed because a resynchronised tag is in memory, outside the reader's budget.
const maxID3Frames = 4096

// syncsafe reads a number that has seven bits to each of its four bytes.
func syncsafe(raw int64) int64 {
	return raw&0x7f | raw>>1&(0x7f<<7) | raw>>2&(0x7f<<14) | raw>>3&(0x7f<<21)
}

func resynchronised(content span) span {
	return inMemory(bytes.ReplaceAll(content.bytes(0, MaxPicture), []byte{0xff, 0}, []byte{0xff}))
}

func startsID3Frame(frames span) bool {
	name := frames.bytes(0, 3)
	return len(name) == 3 && !bytes.ContainsFunc(name, func(r rune) bool { return isNotDigit(r) && (r < 'A' || r > 'Z') })
}

// nextID3Frame gives no body for a frame that is compressed or encrypted.
func nextID3Frame(frames span, version, tagFlags int64) (name string, body, rest span) {
	if version == 2 {
		size := frames.bigEndian(3, 3)
		return string(frames.bytes(0, 3)), frames.part(6, size), frames.after(6 + size)
	}
	name, size, flags := string(frames.bytes(0, 4)), frames.bigEndian(4, 4), frames.byteAt(9)
	sealed, grouped := flags&0xc0 != 0, flags&0x20 != 0
	if version == 4 {
		sealed, grouped = flags&0x0c != 0, flags&0x40 != 0
		// Old iTunes wrote version 4 with the plain sizes of version 3.
		plain := size&0x80808080 != 0 || !startsID3Frame(frames.after(10+syncsafe(size))) && startsID3Frame(frames.after(10+size))
		if !plain {
			size = syncsafe(size)
		}
	}
	body, rest = frames.part(10, size), frames.after(10+size)
	if sealed {
		return name, span{}, rest
	}
	if grouped {
		body = body.after(1)
	}
	if version == 4 && flags&0x01 != 0 { // the length of the data comes first
		body = body.after(4)
	}
	if version == 4 && (flags&0x02 != 0 || tagFlags&id3Unsynchronised != 0) {
		body = resynchronised(body)
	}
	return name, body, rest
}

func (t *Tags) readID3Frame(name string, body span) {
	encoding := id3Encoding(body.byteAt(0))
	switch name {
	case "TXX", "TXXX":
		description, rest := encoding.cut(body.after(1).all(maxText))
		value, _ := encoding.cut(rest)
		t.set(description, value)
	case "ULT", "USLT":
		_, rest := encoding.cut(body.after(4).all(maxText))
		lyrics, _ := encoding.cut(rest)
		t.set("LYRICS", lyrics)
	case "SLT", "SYLT":
		t.readTimedLyrics(encoding, body)
	case "PIC":
		t.readID3Picture(encoding, body.after(4))
	case "APIC":
		t.readID3Picture(encoding, body.after(int64(bytes.IndexByte(body.bytes(1, 64), 0))+2))
	default:
		if tag, known := id3Names[name]; known {
			t.readID3Values(tag, encoding, body.after(1).all(maxText))
		}
	}
}

func (t *Tags) readID3Values(tag string, encoding id3Encoding, rest []byte) {
	for count := 0; len(rest) > 0 && count < maxValues; count++ {
		var value string
		value, rest = encoding.cut(rest)
		if tag == "GENRE" {
			value = id3Genre(value)
		}
		t.set(tag, value)
	}
}

// readID3Picture starts at the picture's type, after which come its description and its bytes.
func (t *Tags) readID3Picture(encoding id3Encoding, body span) {
	head := body.bytes(1, 1024)
	_, rest := encoding.cut(head)
	t.offerImage(body.byteAt(0), body.after(int64(1+len(head)-len(rest))))
}

// readTimedLyrics writes them as LRC, in place of any plain lyrics.
func (t *Tags) readTimedLyrics(encoding id3Encoding, body span) {
	const inMilliseconds = 2
	if body.byteAt(4) != inMilliseconds {
		return
	}
	var lyrics strings.Builder
	_, rest := encoding.cut(body.after(6).all(maxText))
	for len(rest) > 4 {
		var line string
		line, rest = encoding.cut(rest)
		start := inMemory(rest).bigEndian(0, 4)
		rest = rest[min(4, len(rest)):]
		fmt.Fprintf(&lyrics, "[%d:%02d.%03d]%s\n", start/60000, start/1000%60, start%1000, Clean(line))
	}
	if lyrics.Len() > 0 {
		t.Lyrics = lyrics.String()
	}
}

// id3Encoding is the first byte of a frame.
type id3Encoding int64

const (
	id3UTF16          id3Encoding = 1
	id3UTF16BigEndian id3Encoding = 2
)

// cut decodes text up to its terminator, and returns the bytes after that.
func (e id3Encoding) cut(content []byte) (text string, rest []byte) {
	if e != id3UTF16 && e != id3UTF16BigEndian {
		content, rest, _ = bytes.Cut(content, []byte{0})
		return undeclaredText(content), rest
	}
	end := 0
	for end+1 < len(content) && (content[end] != 0 || content[end+1] != 0) {
		end += 2
	}
	order := unicode.LittleEndian
	if e == id3UTF16BigEndian {
		order = unicode.BigEndian
	}
	decoded, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(content[:end]) // it replaces what is invalid
	return string(decoded), content[min(end+2, len(content)):]
}
