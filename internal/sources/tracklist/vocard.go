package tracklist

import (
	"encoding/base64"
	"encoding/binary"
	"strings"
	"time"
	"unicode/utf16"
)

// A Vocard export lists its tracks' titles, and then has them all on one line, as Lavalink encodes them.
const (
	vocardStart   = "!Remember do not change this file!"
	vocardTitles  = ">Tracks<"
	vocardEncoded = ">Raw Info<"
)

// parseVocard takes from each encoded track only what a person could type. The
// encoded form itself names an address for the node to open, and is never passed on.
func (c *collector) parseVocard(text string) error {
	c.Format = Vocard
	head, encoded, complete := strings.Cut(text, vocardEncoded)
	above, _, _ := strings.Cut(head, vocardTitles)
	line := strings.Count(above, "\n") + 1
	if !complete {
		return unreadable(Malformed, 0, string(Vocard))
	}
	for track := range strings.FieldsFuncSeq(strings.TrimLeft(encoded, "-"), func(r rune) bool { return r == ',' || r <= ' ' }) {
		line++
		item, ok := decodeTrack(track)
		if !ok {
			return unreadable(Malformed, strings.Count(head, "\n")+2, string(Vocard))
		}
		item.Line = line
		c.add(item)
		if c.overfull() {
			break
		}
	}
	return nil
}

// decodeTrack reads versions 2 and 3 of Lavaplayer's track message, and the
// version 0 that older releases of Vocard write, which starts as version 2 does.
func decodeTrack(encoded string) (item Item, ok bool) {
	message, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil || len(message) < 5 {
		return Item{}, false
	}
	version, input := message[4], javaInput{rest: message[5:]} // after its flags and size
	item.Title, item.Artist = input.text(), input.text()
	if millis := binary.BigEndian.Uint64(input.bytes(8)); millis < 1<<32 { // a live stream's is the largest there is
		item.Duration = time.Duration(millis) * time.Millisecond
	}
	input.text()   // the identifier
	input.bytes(1) // whether it is live
	item.Link = input.optionalText()
	if version >= 3 {
		input.optionalText() // the artwork
		item.ISRC = input.optionalText()
	}
	return item, !input.short
}

// javaInput reads what Java's DataOutput writes.
type javaInput struct {
	rest []byte
	// short is set once something was read past the end, which gives zeroes.
	short bool
}

func (in *javaInput) bytes(count int) []byte {
	if count > len(in.rest) {
		in.rest, in.short = nil, true
		return make([]byte, count)
	}
	taken := in.rest[:count]
	in.rest = in.rest[count:]
	return taken
}

func (in *javaInput) optionalText() string {
	if in.bytes(1)[0] == 0 {
		return ""
	}
	return in.text()
}

// text reads UTF-8 in which an emoji is two surrogates of three bytes each.
func (in *javaInput) text() string {
	data := in.bytes(int(binary.BigEndian.Uint16(in.bytes(2))))
	surrogate := func(at int) rune { return 0xd000 | rune(data[at+1]&0x3f)<<6 | rune(data[at+2]&0x3f) }
	var text strings.Builder
	for at := 0; at < len(data); at++ {
		if at+6 <= len(data) && data[at] == 0xed && data[at+1] >= 0xa0 && data[at+3] == 0xed {
			text.WriteRune(utf16.DecodeRune(surrogate(at), surrogate(at+3)))
			at += 5
		} else {
			text.WriteByte(data[at])
		}
	}
	return strings.ToValidUTF8(text.String(), "")
}
