// Package audiofile reads an audio file's tags and length, and says whether a
// node can play it. It decodes no audio, and loads a picture only when asked.
//
// It is Segue's own because the tag libraries in pure Go report no length or
// codec and lose every tag to one bad frame, while TagLib as WebAssembly opens
// files by name, which would bypass the confinement to the library's folder.
//
// The limits on codecs, sample sizes and channels are those of lavaplayer 2.2.
package audiofile

import (
	"fmt"
	"io"
	"time"

	"segue/internal/sources/library"
)

// Info is what a file says of itself.
type Info struct {
	Tags
	Container library.Container
	// Length is zero if the file does not tell.
	Length time.Duration
	// Start is the offset from which a node must be given the file. It is zero
	// unless something precedes the audio that a node would stumble over.
	Start int64
}

// UnplayableError says why a node cannot play a file.
type UnplayableError struct{ Reason string }

func (e *UnplayableError) Error() string { return e.Reason }

func damaged(detail string) error {
	return &UnplayableError{"the file is damaged: " + detail}
}

func unsupported(format string, values ...any) error {
	return &UnplayableError{"Lavalink cannot play " + fmt.Sprintf(format, values...)}
}

// Read examines a file by its content, whatever its name. An error is either
// an [*UnplayableError] or the reader's own. Time and memory are bounded,
// whatever sizes the file claims.
func Read(from io.ReaderAt, size int64) (Info, error) {
	source := &budgetedReader{from: from}
	var info Info
	err := info.read(span{from: source, size: size})
	if source.err != nil {
		return Info{}, source.err
	}
	return info, err
}

// foreignFormats are recognised only so that the refusal can name them.
var foreignFormats = []struct{ signature, name string }{
	{"\x30\x26\xb2\x75", "WMA"}, {"MAC ", "Monkey's Audio"}, {"wvpk", "WavPack"}, {"FORM", "AIFF"},
	{"MPCK", "Musepack"}, {"MP+", "Musepack"}, {"DSD ", "DSD"}, {"FRM8", "DSD"}, {"TTA1", "True Audio"},
	{"tBaK", "TAK"}, {"caff", "CAF"}, {"RF64", "RF64"}, {"\x0b\x77", "AC-3"}, {"\x7f\xfe\x80\x01", "DTS"},
	{"#!AMR", "AMR"}, {"MThd", "MIDI"}, {".snd", "Sun audio"},
}

func (i *Info) read(file span) error {
	if file.size == 0 {
		return &UnplayableError{"the file is empty"}
	}
	// Some taggers put ID3v2 in front of any format, where a node expects it only before MP3.
	start, id3Tags := int64(0), 0
	for file.is(start, "ID3") {
		start += i.readID3v2(file.after(start))
		id3Tags++
	}
	body := file.after(start)
	i.Start = start
	switch {
	case body.is(0, "fLaC"):
		return i.readFLAC(body)
	case body.is(0, "OggS"):
		return i.readOgg(body)
	case body.is(0, "RIFF") && body.is(8, "WAVE"):
		return i.readWAV(body)
	case body.is(4, "ftyp"):
		return i.readMP4(body)
	case body.is(0, "\x1a\x45\xdf\xa3"):
		return i.readMatroska(body)
	}
	for _, format := range foreignFormats {
		if body.is(0, format.signature) {
			return unsupported("%s", format.name)
		}
	}
	return i.readFrames(body, id3Tags)
}

// seconds converts a count at a rate, and gives zero for what no recording lasts.
func seconds(count, perSecond float64) time.Duration {
	const longest = 1000 * time.Hour
	if length := count / perSecond; length > 0 && length < longest.Seconds() {
		return time.Duration(length * float64(time.Second))
	}
	return 0
}
