package radio

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

// oggPages lays a packet out in pages of at most 255 segments.
func oggPages(flags byte, packet string) string {
	sizes := append(slices.Repeat([]byte{255}, len(packet)/255), byte(len(packet)%255))
	var pages strings.Builder
	for segments := range slices.Chunk(sizes, 255) {
		length := min(len(packet), 255*len(segments))
		pages.WriteString("OggS\x00" + string([]byte{flags}) + strings.Repeat("\x00", 20))
		pages.Write(append([]byte{byte(len(segments))}, segments...))
		pages.WriteString(packet[:length])
		packet, flags = packet[length:], 1
	}
	return pages.String()
}

// oggSong is a logical stream: its first header, its comments, and some audio.
func oggSong(codec string, comments ...string) string {
	number := func(value int) string { return string(binary.LittleEndian.AppendUint32(nil, uint32(value))) }
	var packet strings.Builder
	packet.WriteString(codec + number(4) + "test" + number(len(comments)))
	for _, comment := range comments {
		packet.WriteString(number(len(comment)) + comment)
	}
	return oggPages(2, "head") + oggPages(0, packet.String()) + oggPages(0, "audio")
}

func TestEachLinkOfAnOggChainIsASong(t *testing.T) {
	picture := "METADATA_BLOCK_PICTURE=" + strings.Repeat("x", 2*longestComments)
	songs, err := songsIn(
		oggSong("\x03vorbis", "title=Café = 1", "Artist=A", "ARTIST=B")+
			oggSong("OpusTags", "ARTIST=C", "TITLE=With a picture", picture)+
			oggSong("\x84\x00\x00\x00", "TITLE=In FLAC")+
			oggSong("OpusTags")+
			oggSong("\x81theora", "TITLE=A film"), readOgg)
	if want := []string{"A, B - Café = 1", "C - With a picture", "In FLAC", "", ""}; !slices.Equal(songs, want) || !errors.Is(err, io.EOF) {
		t.Errorf("got %q and %v", songs, err)
	}
}

func TestAnOggStreamThatLosesItsPagesEnds(t *testing.T) {
	songs, err := songsIn(oggSong("OpusTags", "TITLE=One")+strings.Repeat("noise", 20), readOgg)
	if !slices.Equal(songs, []string{"One"}) || !errors.Is(err, errBadOgg) {
		t.Errorf("got %q and %v", songs, err)
	}
}
