// Package musicfolder writes a library of made-up albums, for the sandbox and
// for tests of what listeners see. Its songs are tagged WAV files of silence,
// so it needs no other program.
package musicfolder

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Album is a folder of songs with a cover.
type Album struct {
	Artist, Name, Genre string
	Year                int
	// Titles are in the order of their track numbers.
	Titles []string
	// Lyrics holds the content of an .lrc file for some of the titles.
	Lyrics map[string]string
}

// Playlist names the playlist that [Write] makes of each album's last song.
const Playlist = "Closing Time"

// Demo returns a small collection.
func Demo() []Album {
	return []Album{
		{
			Artist: "The Cardboard Astronauts", Name: "Sticky Tape Sessions", Genre: "Rock", Year: 2016,
			Titles: []string{"Zero Gravity Laundry", "Moths in the Airlock", "Bottle Rocket Blues"},
			Lyrics: map[string]string{"Zero Gravity Laundry": "[00:00.00]My socks are on the ceiling\n[00:05.00]My shirt has left the room\n"},
		},
		{Artist: "The Cardboard Astronauts", Name: "Re-entry", Genre: "Rock", Year: 2020, Titles: []string{"Parachute of Napkins", "Splashdown"}},
		{Artist: "Señora Ejemplo", Name: "Café Imaginario", Genre: "Jazz", Year: 2018, Titles: []string{"Sugar Cube Bolero", "Empty Cup Cha-Cha"}},
		{Artist: "Señora Ejemplo", Name: "Café", Genre: "Jazz", Year: 2011, Titles: []string{"First Sip"}},
		{Artist: "Unlikely Weather", Name: "Forecasts", Genre: "Ambient", Year: 2022, Titles: []string{"Light Drizzle of Spoons", "Fog, Later Trombones"}},
		{Artist: "Grandmother Modem", Name: "Handshake", Genre: "Electronic", Year: 1998, Titles: []string{"Dial Tone Gavotte", "Carrier Lost"}},
	}
}

// Write puts albums into a folder, with songs of one length.
func Write(dir string, length time.Duration, albums ...Album) error {
	files := map[string][]byte{}
	var playlist strings.Builder
	for i, album := range albums {
		folder := fmt.Sprint("album ", i, "/") // a name may be no name for a file
		files[folder+"cover.png"] = drawCover(i)
		var last string
		for number, title := range album.Titles {
			// The files' order is not the tracks', so that only the tags give that.
			name := fmt.Sprint(folder, "song ", len(album.Titles)-number)
			last = name + ".wav"
			files[last] = silence(length, album.tags(number+1))
			if lyrics := album.Lyrics[title]; lyrics != "" {
				files[name+".lrc"] = []byte(lyrics)
			}
		}
		fmt.Fprintln(&playlist, last)
	}
	files[Playlist+".m3u8"] = []byte(playlist.String())
	for name, content := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644)); err != nil {
			return fmt.Errorf("write the music folder: %w", err)
		}
	}
	return nil
}

// tags returns the INFO list of the track with a number.
func (a Album) tags(number int) []byte {
	tag := func(name, value string) []byte { return chunk(name, []byte(value+"\x00")) }
	return chunk("LIST", []byte("INFO"), tag("INAM", a.Titles[number-1]), tag("IART", a.Artist), tag("IPRD", a.Name),
		tag("IGNR", a.Genre), tag("ICRD", strconv.Itoa(a.Year)), tag("ITRK", strconv.Itoa(number)))
}

// silence has a low sample rate, so that a long song is a small file.
func silence(length time.Duration, tags []byte) []byte {
	const pcm, channels, rate, sampleBytes = 1, 1, 200, 2
	format, _ := binary.Append(nil, binary.LittleEndian, struct { // it fails only for a type of no fixed size
		Encoding, Channels  uint16
		Rate, BytesInSecond uint32
		BlockSize, Bits     uint16
	}{pcm, channels, rate, rate * sampleBytes, sampleBytes, 8 * sampleBytes})
	samples := make([]byte, sampleBytes*(rate*length/time.Second))
	return chunk("RIFF", []byte("WAVE"), chunk("fmt ", format), tags, chunk("data", samples))
}

func chunk(name string, parts ...[]byte) []byte {
	content := slices.Concat(parts...)
	padding := make([]byte, len(content)%2)
	return slices.Concat(binary.LittleEndian.AppendUint32([]byte(name), uint32(len(content))), content, padding)
}
