package radio

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf8"
)

func TestTitlesAsStationsWriteThem(t *testing.T) {
	for block, want := range map[string]string{
		"StreamTitle='Otters - Paper Moons';\x00\x00":                "Otters - Paper Moons",
		"StreamTitle='A - B';StreamUrl='http://a.example/?b=';":      "A - B",
		"StreamUrl='';StreamTitle='A - B';":                          "A - B",
		"StreamTitle='A - B';StreamUrl=''":                           "A - B",
		"streamtitle='A - B'":                                        "A - B",
		"StreamTitle='Cut off by the ser":                            "Cut off by the ser",
		`StreamTitle='Rock 'n' Roll - "Rockin'"';`:                   `Rock 'n' Roll - "Rockin'"`,
		"StreamTitle='A - Walkin'';StreamUrl='';":                    "A - Walkin'",
		"StreamTitle='A - Walkin'; Talkin'';":                        "A - Walkin'; Talkin'",
		"StreamTitle='Se\xf1ora - Caf\xe9';":                         "Señora - Café",
		"StreamTitle='A - Caf\xe9';":                                 "A - Café",
		"StreamTitle='A - It\x92s \x805';":                           "A - It’s €5",
		"StreamTitle='Señora - 夜 🎵';":                                "Señora - 夜 🎵",
		"StreamTitle='夜の歌\xe5\xa4';":                                 "夜の歌",
		"StreamTitle='Caf\xe9 - &#22812;&#x591C; &amp; Don&apos;t';": "Café - 夜夜 & Don't",
		"StreamTitle='R&B &notes &copy';":                            "R&B &notes &copy",
		"StreamTitle='<img src=x> **@everyone**';":                   "<img src=x> **@everyone**",
		"StreamTitle=' A\r\n\t-\x1b B&#10;C ';":                      "A - B C",
		"StreamTitle='';":                                            "",
		"StreamTitle=' - ';":                                         "",
		"StreamTitle='\x01';":                                        "",
		"StreamTitle=' - Only a title';":                             "Only a title",
		"StreamTitle='Only an artist - ';":                           "Only an artist",
		"StreamTitle='" + strings.Repeat("é", 2000) + "';":           strings.Repeat("é", longestSong),
	} {
		if song, found := parseICY([]byte(block)); !found || song != want {
			t.Errorf("%q gave %q, %t, not %q", block, song, found, want)
		}
	}
}

// icyBlock returns text with its length before it, and its padding.
func icyBlock(text string) string {
	units := (len(text) + 15) / 16
	return string([]byte{byte(units)}) + text + strings.Repeat("\x00", 16*units-len(text))
}

func songsIn(data string, read func(*bufio.Reader, func(string)) error) (songs []string, _ error) {
	err := read(bufio.NewReader(iotest.OneByteReader(strings.NewReader(data))), func(song string) { songs = append(songs, song) })
	return songs, err
}

func TestOnlyBlocksWithATitleAreAnnounced(t *testing.T) {
	const audio = "StreamTitle='audio';"
	longest := "StreamTitle='Two';StreamUrl='" + strings.Repeat("x", 255*16-31) + "';"
	var stream strings.Builder
	for _, block := range []string{"StreamTitle='One';", "", "StreamUrl='x';", longest, "StreamTitle='';"} {
		stream.WriteString(audio + icyBlock(block))
	}
	stream.WriteString(audio + icyBlock("StreamTitle='Broken off';")[:20])
	songs, err := songsIn(stream.String(), func(from *bufio.Reader, announce func(string)) error {
		return readICY(from, len(audio), announce)
	})
	if !slices.Equal(songs, []string{"One", "Two", ""}) || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %q and %v", songs, err)
	}
}

func FuzzAnyStreamGivesOnlyShortLines(f *testing.F) {
	f.Add([]byte("x" + icyBlock("StreamTitle='Caf\xe9 - &#27;&#xD800;';")))
	f.Add([]byte(oggSong("OpusTags", "ARTIST=A", "TITLE=B\n")))
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(song string) {
			if !utf8.ValidString(song) || utf8.RuneCountInString(song) > longestSong || strings.ContainsFunc(song, unicode.IsControl) {
				t.Errorf("announced %q", song)
			}
		}
		_ = readICY(bufio.NewReader(bytes.NewReader(data)), 1, check)
		_ = readOgg(bufio.NewReader(bytes.NewReader(data)), check)
	})
}
