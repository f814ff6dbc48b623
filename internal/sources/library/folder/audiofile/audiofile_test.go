package audiofile_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
	"segue/internal/sources/library"
	"segue/internal/sources/library/folder/audiofile"
)

const (
	length = 2 * time.Second
	title  = "Café東京"
	ffmpeg = "ffmpeg -loglevel error -i in.wav -metadata title=" + title + " "
)

// encode runs a program that turns in.wav, and perhaps cover.png, into the file that its last argument names.
func encode(t testing.TB, line string) []byte {
	t.Helper()
	arguments, dir := strings.Fields(line), t.TempDir()
	librarytest.Need(t, arguments[0])
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "in.wav"), tone.Track{Number: 1, Seconds: int(length.Seconds())}.WAV(), 0o600))
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "cover.png"), librarytest.InMemory().Cover, 0o600))
	command := exec.Command(arguments[0], arguments[1:]...)
	command.Dir, command.Env = dir, append(os.Environ(), "LC_ALL=C.UTF-8")
	if said, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", line, err, said)
	}
	return testkit.Must(os.ReadFile(filepath.Join(dir, arguments[len(arguments)-1])))
}

func read(file []byte) (audiofile.Info, error) {
	return audiofile.Read(bytes.NewReader(file), int64(len(file)))
}

var playable = map[string]library.Container{
	ffmpeg + "-id3v2_version 3 out.mp3":         library.MP3,
	ffmpeg + "-q:a 5 -write_xing 0 out.mp3":     library.MP3,
	ffmpeg + "-ar 22050 -ac 1 out.mp3":          library.MP3,
	ffmpeg + "-write_id3v2 1 out.aac":           library.ADTS,
	ffmpeg + "-movflags faststart out.m4a":      library.MP4,
	ffmpeg + "-sample_fmt s32 out.flac":         library.FLAC,
	ffmpeg + "-c:a flac out.oga":                library.Ogg,
	ffmpeg + "-c:a pcm_s24le -ac 6 out.wav":     library.WAV,
	ffmpeg + "-c:a libopus out.webm":            library.Matroska,
	ffmpeg + "-c:a libvorbis out.mka":           library.Matroska,
	"oggenc -t " + title + " in.wav -o out.ogg": library.Ogg,

	"opusenc --title " + title + " --picture cover.png in.wav out.opus":  library.Ogg,
	"flac -T TITLE=" + title + " --picture cover.png in.wav -o out.flac": library.FLAC,
}

func TestFilesFromRealEncoders(t *testing.T) {
	for line, container := range playable {
		info, err := read(encode(t, line))
		if err != nil || info.Container != container || info.Title != title || (info.Length-length).Abs() > length/10 {
			t.Errorf("%s gave %+v, %v", line, info, err)
		}
		if strings.Contains(line, "cover.png") && (info.Picture == nil || !bytes.Equal(info.Picture(), librarytest.InMemory().Cover)) {
			t.Errorf("%s gave no cover, or another", line)
		}
	}
}

func TestAFileThatANodeCannotPlayIsRefusedWithTheReason(t *testing.T) {
	for arguments, reason := range map[string]string{
		"-c:a pcm_f32le out.wav":         "WAV with floating-point samples",
		"-c:a pcm_u8 out.wav":            "WAV of 8 bits",
		"-c:a adpcm_ms out.wav":          "compressed WAV",
		"-c:a libopus -ac 6 out.opus":    "Opus with 6 channels",
		"-c:a alac out.m4a":              "ALAC",
		"-c:a libmp3lame out.mp4":        "MP3 in MP4",
		"-c:a flac out.mka":              "FLAC in Matroska",
		"-c:a mp2 -f mp2 really-mp2.mp3": "layer 2",
		"out.aiff":                       "AIFF",
		"out.wv":                         "WavPack",
	} {
		_, err := read(encode(t, ffmpeg+arguments))
		if unplayable, ok := errors.AsType[*audiofile.UnplayableError](err); !ok || !strings.Contains(unplayable.Reason, reason) {
			t.Errorf("%s: %v", arguments, err)
		}
	}
}

func id3(version, flags byte, frames ...string) []byte {
	body := strings.Join(frames, "")
	return slices.Concat([]byte{'I', 'D', '3', version, 0, flags, 0, 0, byte(len(body) >> 7), byte(len(body) & 0x7f)}, []byte(body))
}

// frame has a plain size, which in version 4 is right only below 128.
func frame(name, body string) string {
	return name + string([]byte{0, 0, 0, byte(len(body)), 0, 0}) + body
}

func TestID3AsTaggersWriteIt(t *testing.T) {
	audio := encode(t, ffmpeg+"-id3v2_version 0 out.mp3")
	version1 := fmt.Appendf(nil, "TAG%-30s%-30s%-30s2015%28s\x00\x03\x11", "Cafe", "Kite", "Wind", "")
	for name, test := range map[string]struct {
		file []byte
		want string
	}{
		"version 1":        {slices.Concat(audio, version1), "Cafe [Kite] [Rock] 3"},
		"version 2.2":      {slices.Concat(id3(2, 0, "TT2\x00\x00\x05\x00Caf\xe9"), audio), "Café [] [] 0"},
		"UTF-16":           {slices.Concat(id3(3, 0, frame("TIT2", "\x01\xff\xfeC\x00a\x00f\x00\xe9\x00")), audio), "Café [] [] 0"},
		"UTF-8 as Latin-1": {slices.Concat(id3(3, 0, frame("TIT2", "\x00Café")), audio), "Café [] [] 0"},
		"unsynchronised":   {slices.Concat(id3(3, 0x80, "TIT2\x00\x00\x00\x05\x00\x00\x01\xff\x00\xfe\xe9\x00"), audio), "é [] [] 0"},
		"several values":   {slices.Concat(id3(4, 0, frame("TPE1", "\x03Kite\x00Moth"), frame("TCON", "\x03(17)"), frame("TRCK", "\x0303/12")), audio), " [Kite Moth] [Rock] 3"},
		"iTunes's sizes":   {slices.Concat(id3(4, 0, frame("COMM", strings.Repeat("x", 200)), frame("TIT2", "\x03Café")), audio), "Café [] [] 0"},
		"both versions":    {slices.Concat(id3(3, 0, frame("TIT2", "\x00Caf\xe9")), audio, version1), "Café [Kite] [Rock] 3"},
	} {
		info, err := read(test.file)
		if got := fmt.Sprintf("%s %v %v %d", info.Title, info.Artists, info.Genres, info.Number); err != nil || got != test.want {
			t.Errorf("%s gave %q, %v", name, got, err)
		}
	}
}

func TestWhatANodeWouldStumbleOverIsLeftOut(t *testing.T) {
	tag := id3(3, 0, frame("TIT2", "\x00Gust"))
	for name, test := range map[string]struct{ before, audio []byte }{
		"ID3 before FLAC": {tag, encode(t, ffmpeg+"out.flac")},
		"junk before MP3": {slices.Concat(tag, make([]byte, 5000)), encode(t, ffmpeg+"-id3v2_version 0 out.mp3")},
	} {
		if info, err := read(slices.Concat(test.before, test.audio)); err != nil || info.Start != int64(len(test.before)) {
			t.Errorf("%s starts at %d: %v", name, info.Start, err)
		}
	}
}

func TestADamagedFileIsReadOrRefused(t *testing.T) {
	for line := range playable {
		whole, random := encode(t, line), rand.New(rand.NewPCG(13, 2))
		for range 100 {
			file := slices.Clone(whole[:len(whole)-random.IntN(2)*random.IntN(len(whole))])
			for range 8 { // the structure is in the first bytes
				file[random.IntN(min(len(file), 600))] = []byte{0, 0x7f, 0xff, byte(random.Int())}[random.IntN(4)]
			}
			examine(t, file)
		}
	}
}

func FuzzRead(f *testing.F) {
	for line := range playable {
		file := encode(f, line)
		f.Add(file[:min(len(file), 8000)])
	}
	f.Fuzz(examine)
}

func examine(t *testing.T, file []byte) {
	info, err := read(file)
	if _, refused := errors.AsType[*audiofile.UnplayableError](err); refused {
		return
	}
	if err != nil || info.Container == "" || info.Length < 0 || info.Start < 0 || info.Start >= int64(len(file)) || info.Title != audiofile.Clean(info.Title) {
		t.Fatalf("got %+v, %v", info, err)
	}
	if info.Picture != nil && len(info.Picture()) > len(file) {
		t.Fatal("the picture is larger than the file")
	}
}
