package audiofile

import (
	"iter"

	"segue/internal/sources/library"
)

var riffNames = map[string]string{
	"INAM": "TITLE", "IART": "ARTIST", "IPRD": "ALBUM", "IGNR": "GENRE", "ICRD": "DATE", "ITRK": "TRACK", "IPRT": "TRACK",
}

// The codes of WAV's encodings.
const (
	wavPCM        = 1
	wavFloat      = 3
	wavExtensible = 0xfffe
)

func (i *Info) readWAV(file span) error {
	i.Container = library.WAV
	var format, samples span
	var listed Tags
	for name, chunk := range riffChunks(file.after(12)) {
		switch {
		case name == "fmt " && samples.size == 0:
			format = chunk
		case name == "data":
			samples = chunk
		case (name == "id3 " || name == "ID3 ") && chunk.is(0, "ID3"):
			i.readID3v2(chunk)
		case name == "LIST" && chunk.is(0, "INFO"):
			for name, value := range riffChunks(chunk.after(4)) {
				listed.set(riffNames[name], terminatedText(value.all(maxText)))
			}
		}
	}
	i.fillFrom(listed)
	if format.size < 16 || samples.size == 0 {
		return damaged("it ends before its audio")
	}
	rate, blockSize := format.littleEndian(4, 4), format.littleEndian(12, 2)
	i.Length = seconds(float64(samples.size), float64(rate*blockSize))
	return checkWAVFormat(format)
}

func checkWAVFormat(format span) error {
	encoding, channels, rate := format.littleEndian(0, 2), format.littleEndian(2, 2), format.littleEndian(4, 4)
	blockSize, sampleSize := format.littleEndian(12, 2), format.littleEndian(14, 2)
	if encoding == wavExtensible {
		encoding = format.littleEndian(24, 2)
	}
	switch {
	case encoding == wavFloat:
		return unsupported("WAV with floating-point samples")
	case encoding != wavPCM:
		return unsupported("compressed WAV (format %#04x), only PCM", encoding)
	case sampleSize != 16 && sampleSize != 24 && sampleSize != 32:
		return unsupported("WAV of %d bits, only of 16, 24 and 32", sampleSize)
	case channels < 1 || channels > 16:
		return unsupported("WAV with %d channels, only with up to 16", channels)
	case rate < 100 || rate > 384000:
		return unsupported("WAV at %d Hz, only from 100 to 384,000", rate)
	case blockSize < channels*sampleSize/8:
		return damaged("its blocks are smaller than its samples")
	}
	return nil
}

func riffChunks(list span) iter.Seq2[string, span] {
	return func(yield func(string, span) bool) {
		for list.has(0, 8) && list.byteAt(0) != 0 {
			size := list.littleEndian(4, 4)
			if !yield(string(list.bytes(0, 4)), list.part(8, size)) {
				return
			}
			list = list.after(8 + size + size%2)
		}
	}
}
