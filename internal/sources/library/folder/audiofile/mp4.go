package audiofile

import (
	"cmp"
	"iter"
	"strconv"
	"time"

	"segue/internal/sources/library"
)

var mp4Names = map[string]string{
	"\xa9nam": "TITLE", "\xa9ART": "ARTIST", "aART": "ALBUMARTIST", "\xa9alb": "ALBUM",
	"\xa9gen": "GENRE", "\xa9day": "DATE", "\xa9lyr": "LYRICS",
}

var mp4Codecs = map[string]string{
	"alac": "ALAC", "drms": "audio with DRM", "enca": "audio with DRM", "aavd": "audio with DRM",
	"ac-3": "AC-3", "ec-3": "E-AC-3", "fLaC": "FLAC in MP4", "Opus": "Opus in MP4",
}

func (i *Info) readMP4(file span) error {
	i.Container = library.MP4
	movie := box(file, "moov")
	if movie.size == 0 || box(file, "mdat").size == 0 {
		return damaged("a part of it is missing, as after an unfinished copy")
	}
	metadata := box(movie, "udta", "meta")
	if !metadata.is(4, "hdlr") { // QuickTime's has no version and flags
		metadata = metadata.after(4)
	}
	for name, item := range boxes(box(metadata, "ilst")) {
		i.readMP4Item(name, item)
	}
	var refusal error = &UnplayableError{"the file has no audio track"}
	for name, track := range boxes(movie) {
		media := box(track, "mdia")
		if name != "trak" || !box(media, "hdlr").is(8, "soun") {
			continue
		}
		refusal = checkMP4Codec(box(media, "minf", "stbl", "stsd").after(8))
		if refusal == nil {
			i.Length = mp4Length(file, box(media, "mdhd"))
			break
		}
	}
	return refusal
}

func checkMP4Codec(descriptions span) error {
	codec := string(descriptions.bytes(4, 4))
	if codec != "mp4a" {
		return unsupported("%s", cmp.Or(mp4Codecs[codec], "this codec in MP4, only AAC"))
	}
	// MP3 is filed as mp4a too. Its object type follows the headers of two descriptors.
	const soundHeaderSize, mpeg2Audio, mpeg1Audio = 28, 0x69, 0x6b
	stream := descriptorBody(box(box(descriptions, codec).after(soundHeaderSize), "esds").after(4))
	if objectType := descriptorBody(stream.after(3)).byteAt(0); objectType == mpeg1Audio || objectType == mpeg2Audio {
		return unsupported("MP3 in MP4")
	}
	return nil
}

// descriptorBody skips a tag, and a length of up to four bytes.
func descriptorBody(descriptor span) span {
	last := int64(1)
	for last < 4 && descriptor.byteAt(last)&0x80 != 0 {
		last++
	}
	return descriptor.after(last + 1)
}

// mp4Length falls back on the index of a fragmented file, such as a download from a video site.
func mp4Length(file, header span) time.Duration {
	scale, duration := header.bigEndian(12, 4), header.bigEndian(16, 4)
	if header.byteAt(0) == 1 {
		scale, duration = header.bigEndian(20, 4), header.bigEndian(24, 8)
	}
	if duration > 0 {
		return seconds(float64(duration), float64(scale))
	}
	index := box(file, "sidx")
	references := index.after(24 + 8*index.byteAt(0))
	for ; references.has(0, 12); references = references.after(12) {
		duration += references.bigEndian(4, 4)
	}
	return seconds(float64(duration), float64(index.bigEndian(8, 4)))
}

func (t *Tags) readMP4Item(name string, item span) {
	for kind, data := range boxes(item) {
		if kind != "data" {
			continue
		}
		value := data.after(8)
		switch name {
		case "trkn":
			t.Number = int(value.bigEndian(2, 2))
		case "disk":
			t.Disc = int(value.bigEndian(2, 2))
		case "cpil":
			t.set("COMPILATION", strconv.FormatBool(value.bigEndian(0, 4) != 0))
		case "gnre":
			t.set("GENRE", numberedGenre(value.bigEndian(0, 2)-1))
		case "covr":
			t.offerImage(frontCover, value)
		case "----":
			t.set(string(box(item, "name").bytes(4, 64)), undeclaredText(value.all(maxText)))
		default:
			t.set(mp4Names[name], undeclaredText(value.all(maxText)))
		}
	}
}

// box returns the content of the first box at a path of names.
func box(parent span, path ...string) span {
	if len(path) == 0 {
		return parent
	}
	for name, content := range boxes(parent) {
		if name == path[0] {
			return box(content, path[1:]...)
		}
	}
	return span{}
}

func boxes(parent span) iter.Seq2[string, span] {
	return func(yield func(string, span) bool) {
		for parent.has(0, 8) {
			header, size := int64(8), parent.bigEndian(0, 4)
			switch size {
			case 0:
				size = parent.size
			case 1:
				header, size = 16, parent.bigEndian(8, 8)
			}
			if size < header || !yield(string(parent.bytes(4, 4)), parent.part(header, size-header)) {
				return
			}
			parent = parent.after(size)
		}
	}
}
