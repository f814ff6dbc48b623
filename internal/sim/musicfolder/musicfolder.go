// Package musicfolder writes a library of made-up albums, for the sandbox and
// for tests of what listeners see. Its songs are tagged WAV files,
// so it needs no other program.
package musicfolder

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// Album is a folder of songs with a cover.
type Album struct {
	Artist, Name, Genre string
	Year                int
	// Titles are in the order of their track numbers.
	Titles []string
	// Discs gives how many of the titles each disc has. Without it, no song has a disc number.
	Discs []int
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

// Write puts albums into a folder. Each song is silence of one length.
func Write(dir string, length time.Duration, albums ...Album) error {
	return WriteWithSound(dir, [][]byte{Silence(length)}, albums...)
}

// Song returns the file of one of an album's titles.
func Song(album Album, index int, length time.Duration) []byte {
	return withTags(Silence(length), album.tags(index))
}

func withTags(wav, tags []byte) []byte { return chunk("RIFF", wav[len("RIFFsize"):], tags) }

// WriteWithSound is [Write] with songs that take their sound from some WAV files in turn.
func WriteWithSound(dir string, wavs [][]byte, albums ...Album) error {
	var failure error
	write := func(name string, content []byte) {
		path := filepath.Join(dir, filepath.FromSlash(name))
		failure = cmp.Or(failure, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644))
	}
	var playlist []byte
	songs := 0
	for i, album := range albums {
		folder := fmt.Sprint("album ", i, "/") // a name may be no name for a file
		write(folder+"cover.png", drawCover(i))
		var name string
		for index, title := range album.Titles {
			// The files' order is not the tracks', so that only the tags give that.
			name = fmt.Sprint(folder, "song ", len(album.Titles)-index)
			write(name+".wav", withTags(wavs[songs%len(wavs)], album.tags(index)))
			songs++
			if lyrics := album.Lyrics[title]; lyrics != "" {
				write(name+".lrc", []byte(lyrics))
			}
		}
		playlist = fmt.Appendln(playlist, name+".wav")
	}
	write(Playlist+".m3u8", playlist)
	if failure != nil {
		return fmt.Errorf("write the music folder: %w", failure)
	}
	return nil
}

// tags returns the chunks that describe one of the titles.
func (a Album) tags(index int) []byte {
	disc, number := 1, index+1
	for _, size := range a.Discs {
		if number <= size {
			break
		}
		disc, number = disc+1, number-size
	}
	tag := func(name, value string) []byte { return chunk(name, []byte(value+"\x00")) }
	info := chunk("LIST", []byte("INFO"), tag("INAM", a.Titles[index]), tag("IART", a.Artist), tag("IPRD", a.Name),
		tag("IGNR", a.Genre), tag("ICRD", strconv.Itoa(a.Year)), tag("ITRK", strconv.Itoa(number)))
	if a.Discs == nil {
		return info
	}
	return slices.Concat(info, discTag(disc))
}

// discTag is an ID3v2.3 tag of one frame, since INFO has no name for a disc.
func discTag(disc int) []byte {
	value := "\x00" + strconv.Itoa(disc) // after the code for Latin-1
	frame := slices.Concat([]byte("TPOS"), []byte{0, 0, 0, byte(len(value)), 0, 0}, []byte(value))
	return chunk("id3 ", []byte("ID3"), []byte{3, 0, 0, 0, 0, 0, byte(len(frame))}, frame)
}

// Silence returns a file without tags. Its sample rate is low, so that a long song is a small file.
func Silence(length time.Duration) []byte {
	const pcm, channels, rate, sampleBytes = 1, 1, 200, 2
	format, _ := binary.Append(nil, binary.LittleEndian, struct { // it fails only for a type of no fixed size
		Encoding, Channels  uint16
		Rate, BytesInSecond uint32
		BlockSize, Bits     uint16
	}{pcm, channels, rate, rate * sampleBytes, sampleBytes, 8 * sampleBytes})
	samples := make([]byte, sampleBytes*(rate*length/time.Second))
	return chunk("RIFF", []byte("WAVE"), chunk("fmt ", format), chunk("data", samples))
}

func chunk(name string, parts ...[]byte) []byte {
	content := slices.Concat(parts...)
	padding := make([]byte, len(content)%2)
	return slices.Concat(binary.LittleEndian.AppendUint32([]byte(name), uint32(len(content))), content, padding)
}
