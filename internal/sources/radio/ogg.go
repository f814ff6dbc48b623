package radio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
)

const (
	oggMagic = "OggS"
	// longestComments is how much of a packet of comments is read. What is longer holds a picture.
	longestComments = 64 << 10
)

var errBadOgg = errors.New("the stream is no valid Ogg")

// oggPage is the header of a page, as RFC 3533 lays it out.
type oggPage struct {
	Magic            [4]byte
	Version, Flags   byte
	Position         uint64
	Serial, Sequence uint32
	Checksum         uint32
	Segments         byte
}

func (p *oggPage) beginsStream() bool { return p.Flags&0x02 != 0 }

// readOgg announces each song of an Ogg stream. A song is a logical stream of
// its own, whose second packet holds its comments. It returns when the stream ends.
func readOgg(stream *bufio.Reader, announce func(song string)) error {
	const fullSegment = 255
	var comments []byte
	packets := 0
	for {
		page, sizes, err := readOggPage(stream)
		if err != nil {
			return err
		}
		if page.beginsStream() {
			packets, comments = 0, nil
		}
		for _, size := range sizes {
			segment, err := stream.Peek(int(size))
			if err != nil {
				return err
			}
			if packets == 1 && len(comments) < longestComments {
				comments = append(comments, segment...)
			}
			_, _ = stream.Discard(len(segment)) // it is in the buffer
			if size == fullSegment {            // the packet goes on
				continue
			}
			if packets == 1 {
				announce(parseComments(comments))
			}
			packets++
		}
	}
}

// readOggPage reads up to a page's segments, and returns their sizes.
func readOggPage(stream io.Reader) (page oggPage, sizes []byte, err error) {
	if err := binary.Read(stream, binary.LittleEndian, &page); err != nil {
		return page, nil, err
	}
	if string(page.Magic[:]) != oggMagic {
		return page, nil, errBadOgg
	}
	sizes = make([]byte, page.Segments)
	_, err = io.ReadFull(stream, sizes)
	return page, sizes, err
}

// parseComments returns the song that a packet of Vorbis comments names, as far as the packet is whole.
func parseComments(packet []byte) string {
	const countSize = 4
	_, rest, _ := cutComment(withoutCodecHeader(packet)) // the encoder's name
	rest = rest[min(countSize, len(rest)):]
	var artists []string
	var title string
	for {
		comment, after, whole := cutComment(rest)
		if !whole {
			return tidySong(strings.Join(artists, ", ") + " - " + title)
		}
		switch name, value, _ := strings.Cut(decode(comment), "="); strings.ToUpper(name) {
		case "ARTIST":
			artists = append(artists, value)
		case "TITLE":
			title = value
		}
		rest = after
	}
}

// withoutCodecHeader returns nothing for a packet that holds no comments of Vorbis, Opus or FLAC.
func withoutCodecHeader(packet []byte) []byte {
	const flacHeaderSize, flacComments = 4, 4
	for _, header := range []string{"\x03vorbis", "OpusTags"} {
		if comments, found := bytes.CutPrefix(packet, []byte(header)); found {
			return comments
		}
	}
	if len(packet) > flacHeaderSize && packet[0]&0x7f == flacComments {
		return packet[flacHeaderSize:]
	}
	return nil
}

// cutComment takes a text that follows its length off the start of data.
func cutComment(data []byte) (comment, rest []byte, whole bool) {
	const lengthSize = 4
	if len(data) < lengthSize {
		return nil, nil, false
	}
	length, data := binary.LittleEndian.Uint32(data), data[lengthSize:]
	if int64(length) > int64(len(data)) {
		return nil, nil, false
	}
	return data[:length], data[length:], true
}
