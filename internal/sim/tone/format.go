package tone

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// Format is a container and its codec, named by the usual extension.
type Format string

// The formats in which a track can be had.
const (
	WAV       Format = "wav"
	MP3       Format = "mp3"
	FLAC      Format = "flac"
	OggOpus   Format = "opus"
	OggVorbis Format = "ogg"
	OggFLAC   Format = "oga"
	AAC       Format = "m4a"
	WebMOpus  Format = "webm"
)

// encoders holds ffmpeg's arguments for each format but WAV.
var encoders = map[Format][]string{
	MP3:       {"-c:a", "libmp3lame", "-b:a", "192k", "-compression_level", "9"},
	FLAC:      {"-c:a", "flac", "-compression_level", "0"},
	OggOpus:   {"-c:a", "libopus", "-b:a", "128k", "-compression_level", "3"},
	OggVorbis: {"-c:a", "libvorbis", "-q:a", "6"},
	OggFLAC:   {"-c:a", "flac", "-compression_level", "0"},
	AAC:       {"-c:a", "aac", "-b:a", "192k", "-aac_coder", "fast", "-movflags", "+faststart"},
	WebMOpus:  {"-c:a", "libopus", "-b:a", "128k", "-compression_level", "3"},
}

// Encode returns the track as a file. Any format but WAV needs ffmpeg.
func (t Track) Encode(format Format) ([]byte, error) {
	if format == WAV {
		return t.WAV(), nil
	}
	// Not a pipe: ffmpeg goes back to write a file's length and seek table.
	folder, err := os.MkdirTemp("", "segue-tone")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "tone."+string(format))
	ffmpeg := exec.Command("ffmpeg", slices.Concat(
		[]string{"-loglevel", "error", "-i", "-", "-metadata", "title=" + t.Title()}, encoders[format], []string{path})...)
	ffmpeg.Stdin = bytes.NewReader(t.WAV())
	if output, err := ffmpeg.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("encode a tone as %s: %w: %s", format, err, output)
	}
	return os.ReadFile(path)
}
