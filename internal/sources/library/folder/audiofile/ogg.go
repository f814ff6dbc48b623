package audiofile

import (
	"bytes"
	"io"
	"sort"

	"segue/internal/sources/library"
)

const (
	oggHeaderSize = 27
	maxOggPage    = oggHeaderSize + 255 + 255*255
	// opusRate is the rate at which Opus counts, whatever was encoded.
	opusRate = 48000
)

func (i *Info) readOgg(file span) error {
	i.Container = library.Ogg
	identification, comments, complete := oggHeaders(file)
	var rate, skipped int64
	switch {
	case identification.is(0, "\x01vorbis"):
		rate, comments = identification.littleEndian(12, 4), comments.after(7)
	case identification.is(0, "OpusHead"):
		if err := checkOpusChannels(identification.byteAt(9)); err != nil {
			return err
		}
		rate, skipped, comments = opusRate, identification.littleEndian(10, 2), comments.after(8)
	case identification.is(0, "\x7fFLAC"):
		var err error
		rate, _, err = readStreamInfo(identification.after(17))
		if err != nil {
			return err
		}
		comments = comments.after(4)
	case identification.is(0, "Speex"):
		return unsupported("Speex")
	case complete:
		return unsupported("Ogg that does not start with Vorbis, Opus or FLAC")
	}
	if !complete {
		return damaged("it ends before its audio")
	}
	i.readComments(comments)
	i.Length = seconds(float64(lastGranule(file)-skipped), float64(rate))
	return nil
}

func checkOpusChannels(channels int64) error {
	if channels > 2 {
		return unsupported("Opus with %d channels, only mono and stereo", channels)
	}
	return nil
}

// oggHeaders returns a file's first two packets, and whether both are whole.
func oggHeaders(file span) (first, second span, complete bool) {
	var packets [2]oggPacket
	current := 0
	for page := file; page.is(0, "OggS"); {
		segments := page.bytes(oggHeaderSize, page.byteAt(oggHeaderSize-1))
		page = page.after(oggHeaderSize + int64(len(segments)))
		for _, size := range segments {
			packets[current].add(page.part(0, int64(size)))
			page = page.after(int64(size))
			if size < 255 {
				current++
			}
			if current == len(packets) {
				return packets[0].span(), packets[1].span(), page.size > 0
			}
		}
	}
	return packets[0].span(), span{}, false
}

// oggPacket reads a packet where it lies, across pages, since its tags may hold a large picture.
type oggPacket struct {
	pieces []span
	// ends has the offset in the packet at which each piece ends.
	ends []int64
	size int64
}

func (p *oggPacket) add(segment span) {
	p.size += segment.size
	last := len(p.pieces) - 1
	if last >= 0 && p.pieces[last].start+p.pieces[last].size == segment.start {
		p.pieces[last].size += segment.size
		p.ends[last] = p.size
		return
	}
	p.pieces, p.ends = append(p.pieces, segment), append(p.ends, p.size)
}

func (p *oggPacket) span() span { return span{from: p, size: p.size} }

func (p *oggPacket) ReadAt(into []byte, offset int64) (count int, err error) {
	for count < len(into) {
		at := offset + int64(count)
		index := sort.Search(len(p.ends), func(index int) bool { return p.ends[index] > at })
		if index == len(p.ends) {
			return count, io.EOF
		}
		piece := p.pieces[index]
		content := piece.bytes(piece.size-(p.ends[index]-at), int64(len(into)-count))
		if len(content) == 0 {
			return count, io.ErrUnexpectedEOF
		}
		count += copy(into[count:], content)
	}
	return count, nil
}

// lastGranule returns the count of samples at the last page of the file's first stream.
func lastGranule(file span) int64 {
	serial := file.littleEndian(14, 4)
	tail := file.after(max(0, file.size-2*maxOggPage)).all(2 * maxOggPage)
	for end := len(tail); ; {
		end = bytes.LastIndex(tail[:end], []byte("OggS\x00"))
		if end < 0 {
			return 0
		}
		page := inMemory(tail[end:])
		if granule := page.littleEndian(6, 8); granule > 0 && page.littleEndian(14, 4) == serial {
			return granule
		}
	}
}
