package audiofile

import (
	"bytes"
	"errors"
	"io"
)

const (
	// MaxPicture is the size of the largest picture that is read.
	MaxPicture = 16 << 20
	// maxText bounds one tag. Lyrics are the longest.
	maxText = 256 << 10

	windowSize = 8 << 10
	maxReads   = 200_000
	maxBytes   = 96 << 20
)

// budgetedReader serves small reads from one buffer, and fails for good at the
// first error or once a file has cost more than any real one does. Every loop
// over a file's parts ends when a read fails, so this bounds them all.
type budgetedReader struct {
	from        io.ReaderAt
	window      []byte
	windowStart int64
	reads, read int
	err         error
}

func (b *budgetedReader) ReadAt(into []byte, offset int64) (int, error) {
	b.reads++
	if b.err == nil && (b.reads > maxReads || b.read > maxBytes) {
		b.err = damaged("its headers do not end")
	}
	if b.err != nil {
		return 0, b.err
	}
	if len(into) > windowSize {
		return b.fill(into, offset), b.err
	}
	if offset < b.windowStart || offset+int64(len(into)) > b.windowStart+int64(len(b.window)) {
		if b.window == nil {
			b.window = make([]byte, windowSize)
		}
		b.window, b.windowStart = b.window[:b.fill(b.window[:windowSize], offset)], offset
	}
	return copy(into, b.window[offset-b.windowStart:]), b.err
}

func (b *budgetedReader) fill(into []byte, offset int64) int {
	count, err := b.from.ReadAt(into, offset)
	b.read += count
	if !errors.Is(err, io.EOF) {
		b.err = err
	}
	return count
}

// span is a part of a file. Whatever lies outside it reads as nothing or as
// zero, so that parsers need not check the offsets that a file gives them.
type span struct {
	from        io.ReaderAt
	start, size int64
}

func inMemory(content []byte) span {
	return span{from: bytes.NewReader(content), size: int64(len(content))}
}

func (s span) part(offset, size int64) span {
	if offset < 0 || size < 0 || offset > s.size {
		return span{}
	}
	return span{from: s.from, start: s.start + offset, size: min(size, s.size-offset)}
}

func (s span) after(offset int64) span { return s.part(offset, s.size) }

// bytes returns fewer than size at the end of the span.
func (s span) bytes(offset, size int64) []byte {
	part := s.part(offset, size)
	if part.size == 0 {
		return nil
	}
	content := make([]byte, part.size)
	count, _ := s.from.ReadAt(content, part.start) // the budgetedReader keeps the error
	return content[:count]
}

// all returns the whole span, or nothing if it is larger than limit.
func (s span) all(limit int64) []byte {
	if s.size > limit {
		return nil
	}
	return s.bytes(0, s.size)
}

func (s span) has(offset, size int64) bool { return int64(len(s.bytes(offset, size))) == size }

func (s span) is(offset int64, text string) bool {
	return string(s.bytes(offset, int64(len(text)))) == text
}

func (s span) bigEndian(offset, size int64) (value int64) {
	for _, next := range s.bytes(offset, size) {
		value = value<<8 | int64(next)
	}
	return value
}

func (s span) littleEndian(offset, size int64) (value int64) {
	for place, next := range s.bytes(offset, size) {
		value |= int64(next) << (8 * place)
	}
	return value
}

func (s span) byteAt(offset int64) int64 { return s.bigEndian(offset, 1) }
