package librarytest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"
)

// requireReal names the environment variable that turns every skip into a failure.
const requireReal = "SEGUE_TEST_REAL_LIBRARY"

// Need skips the test unless a program is installed.
func Need(t testing.TB, program string) {
	t.Helper()
	_, err := exec.LookPath(program)
	if err != nil && os.Getenv(requireReal) != "" {
		t.Fatalf("%s is set, but: %v", requireReal, err)
	}
	if err != nil {
		t.Skipf("this test needs %s on PATH", program)
	}
}

// Write puts the collection into a temporary folder, with covers, lyrics and an
// M3U playlist. Each song is a tone of so many seconds. It needs ffmpeg.
func Write(t testing.TB, seconds int) *Collection {
	t.Helper()
	c := collect(seconds, func(song Song) []byte { return Encode(t, song) })
	c.Dir = t.TempDir()
	for _, song := range c.Songs {
		save(t, c.Dir, song.Path, song.Data)
		if song.Cover == CoverInFolder {
			save(t, c.Dir, path.Join(path.Dir(song.Path), "cover.png"), c.Cover)
		}
		if song.Lyrics.Timed {
			save(t, c.Dir, song.Path[:len(song.Path)-len(path.Ext(song.Path))]+".lrc", []byte(song.LyricsText()))
		}
	}
	playlist := []byte("#EXTM3U\n")
	for _, song := range c.Playlist {
		playlist = fmt.Appendln(playlist, song.Path)
	}
	save(t, c.Dir, PlaylistName+".m3u8", playlist)
	return c
}

func save(t testing.TB, dir, name string, data []byte) string {
	t.Helper()
	name = filepath.Join(dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return name
}

// LyricsText returns the lyrics as a file or a tag has them: as LRC if they are timed.
func (s Song) LyricsText() string {
	var text []byte
	for _, line := range s.Lyrics.Lines {
		if s.Lyrics.Timed {
			text = fmt.Appendf(text, "[%02d:%05.2f]", line.Start/time.Minute, (line.Start % time.Minute).Seconds())
		}
		text = append(text, line.Text+"\n"...)
	}
	return string(text)
}

// encoders holds ffmpeg's arguments for each codec.
var encoders = map[string][]string{
	"mp3":       {"libmp3lame", "-b:a", "192k", "-compression_level", "9"},
	"flac":      {"flac", "-compression_level", "0"},
	"vorbis":    {"libvorbis", "-q:a", "6"},
	"opus":      {"libopus", "-b:a", "128k", "-compression_level", "3"},
	"aac":       {"aac", "-b:a", "192k", "-aac_coder", "fast"},
	"alac":      {"alac", "-compression_level", "0"},
	"wmav2":     {"wmav2", "-b:a", "192k"},
	"pcm_s16le": {"pcm_s16le"},
}

// Encode returns a song's tone as a tagged file, in its Codec and in the format
// that its Path's extension names. It needs ffmpeg.
func Encode(t testing.TB, song Song) []byte {
	t.Helper()
	Need(t, "ffmpeg")
	scratch := t.TempDir()
	args := []string{"-loglevel", "error", "-f", "wav", "-i", "-"}
	if song.Cover == CoverInTags {
		args = append(args, "-i", save(t, scratch, "cover.png", cover()),
			"-map", "0", "-map", "1", "-c:v", "copy", "-disposition:v", "attached_pic", "-metadata:s:v", "comment=Cover (front)")
	}
	for _, tag := range song.tags() {
		args = append(args, "-metadata", tag.name+"="+tag.value)
	}
	// Not a pipe: ffmpeg goes back to write a file's length and seek table.
	output := filepath.Join(scratch, "song"+path.Ext(song.Path))
	ffmpeg := exec.Command("ffmpeg", slices.Concat(args, []string{"-c:a"}, encoders[song.Codec], []string{output})...)
	ffmpeg.Stdin = bytes.NewReader(song.Tone.WAV())
	if said, err := ffmpeg.CombinedOutput(); err != nil {
		t.Fatalf("encode %s: %v: %s", song.Path, err, said)
	}
	data, err := os.ReadFile(output)
	if err != nil {
		t.Fatal(err)
	}
	if path.Ext(song.Path) == ".wav" {
		return withID3Chunk(data, song.tags())
	}
	return data
}

// tag has ffmpeg's name for it, and its ID3 frame if that is a text frame.
type tag struct{ name, frame, value string }

func (s Song) tags() []tag {
	tags := []tag{
		{"title", "TIT2", s.Title}, {"artist", "TPE1", s.Artist}, {"album", "TALB", s.Album}, {"genre", "TCON", s.Genre},
		{"date", "TDRC", strconv.Itoa(s.Year)}, {"disc", "TPOS", strconv.Itoa(s.Disc)}, {"track", "TRCK", strconv.Itoa(s.Number)},
	}
	if s.Codec == "mp3" {
		tags = append(tags, tag{"TSRC", "TSRC", s.ISRC})
	} else {
		tags = append(tags, tag{"ISRC", "TSRC", s.ISRC})
	}
	if s.TrackGain != 0 {
		tags = append(tags, tag{name: "REPLAYGAIN_TRACK_GAIN", value: fmt.Sprintf("%+.2f dB", s.TrackGain)})
	}
	if s.AlbumGain != 0 {
		tags = append(tags, tag{name: "REPLAYGAIN_ALBUM_GAIN", value: fmt.Sprintf("%+.2f dB", s.AlbumGain)})
	}
	if !s.Lyrics.Timed {
		tags = append(tags, tag{name: "LYRICS", value: s.LyricsText()})
	}
	return slices.DeleteFunc(tags, func(t tag) bool { return t.value == "" || t.value == "0" })
}

// withID3Chunk adds to a WAV file the tags that taggers write. ffmpeg writes only
// an INFO list, which has no disc and which many readers ignore.
func withID3Chunk(wav []byte, tags []tag) []byte {
	const utf8 = 3
	size := func(n int) []byte { return []byte{0, byte(n >> 14 & 0x7f), byte(n >> 7 & 0x7f), byte(n & 0x7f)} }
	var frames []byte
	for _, tag := range tags {
		if tag.frame != "" {
			frames = slices.Concat(frames, []byte(tag.frame), size(1+len(tag.value)), []byte{0, 0, utf8}, []byte(tag.value))
		}
	}
	frames = append(frames, make([]byte, len(frames)%2)...) // a chunk's length is even
	id3 := slices.Concat([]byte("ID3\x04\x00\x00"), size(len(frames)), frames)
	wav = slices.Concat(wav, binary.LittleEndian.AppendUint32([]byte("id3 "), uint32(len(id3))), id3)
	binary.LittleEndian.PutUint32(wav[4:], uint32(len(wav)-8))
	return wav
}
