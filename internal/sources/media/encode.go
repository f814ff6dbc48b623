package media

import (
	"encoding/base64"
	"encoding/binary"
	"math"
	"unicode/utf16"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/queue"
)

// Encoded returns the form in which a node is told to play a track. It does no I/O.
//
// For a library's track that is lavaplayer's encoding of an HTTP track, which
// names the container, so that the node need not fetch the file to find it out.
// It holds a signed address, and must be neither stored nor shown.
func (s *Signer) Encoded(track *queue.Track) string {
	song, ok := catalog.SongOf(track)
	if !ok {
		return track.Encoded
	}
	return encode(track, s.Address(song), song.Container)
}

// Described returns a form in which a node can read a track's names and length,
// as a lyrics plugin does. For a library's track it holds no address.
func Described(track *queue.Track) string {
	song, ok := catalog.SongOf(track)
	if !ok {
		return track.Encoded
	}
	return encode(track, catalog.Source, song.Container)
}

func encode(track *queue.Track, address string, container library.Container) string {
	const (
		versioned = 1 << 30
		version   = 3
		no        = 0
		// longestName keeps a name within what the format can hold.
		longestName = 200
	)
	length, isStream := uint64(max(0, track.Length)), byte(no)
	if length == 0 {
		length, isStream = math.MaxInt64, 1
	}
	body := []byte{version}
	for _, name := range []string{track.Title, track.Author} {
		letters := []rune(name)
		body = appendJavaText(body, string(letters[:min(len(letters), longestName)]))
	}
	body = binary.BigEndian.AppendUint64(body, length)
	body = appendJavaText(body, address)
	body = append(body, isStream, no, no, no) // it has no URI, artwork or ISRC
	body = appendJavaText(body, "http")
	body = appendJavaText(body, string(container))
	body = binary.BigEndian.AppendUint64(body, 0) // the position
	header := binary.BigEndian.AppendUint32(nil, versioned|uint32(len(body)))
	return base64.StdEncoding.EncodeToString(append(header, body...))
}

// appendJavaText appends text as Java's DataOutput.writeUTF does: a length, and
// then each UTF-16 unit in the manner of UTF-8, with two bytes for NUL.
func appendJavaText(to []byte, text string) []byte {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		switch {
		case unit > 0 && unit < 0x80:
			encoded = append(encoded, byte(unit))
		case unit < 0x800:
			encoded = append(encoded, 0xC0|byte(unit>>6), 0x80|byte(unit&0x3F))
		default:
			encoded = append(encoded, 0xE0|byte(unit>>12), 0x80|byte(unit>>6&0x3F), 0x80|byte(unit&0x3F))
		}
	}
	return append(binary.BigEndian.AppendUint16(to, uint16(len(encoded))), encoded...)
}
