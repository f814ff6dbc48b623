package audiofile

import (
	"bytes"
	"encoding/base64"
	"strings"

	"segue/internal/sources/library"
)

// The kinds of FLAC's metadata blocks.
const (
	flacStreamInfo = 0
	flacComments   = 4
	flacPicture    = 6
)

func (i *Info) readFLAC(file span) error {
	const lastBlock = 0x80
	i.Container = library.FLAC
	blocks := file.after(4)
	if blocks.byteAt(0)&^lastBlock != flacStreamInfo {
		return damaged("it has no FLAC stream header")
	}
	rate, samples, err := readStreamInfo(blocks.after(4))
	if err != nil {
		return err
	}
	i.Length = seconds(float64(samples), float64(rate))
	inFront := i.Tags
	i.Tags = Tags{}
	for last := false; !last; {
		kind, size := blocks.byteAt(0), blocks.bigEndian(1, 3)
		if !blocks.has(4+size, 1) {
			return damaged("it ends before its audio")
		}
		i.readFLACBlock(kind&^lastBlock, blocks.part(4, size))
		blocks, last = blocks.after(4+size), kind&lastBlock != 0
	}
	i.fillFrom(inFront)
	return nil
}

func readStreamInfo(block span) (rate, samples int64, err error) {
	rate, samples = block.bigEndian(10, 3)>>4, block.bigEndian(13, 5)&(1<<36-1)
	switch sampleSize := block.bigEndian(12, 2)>>4&31 + 1; {
	case rate == 0:
		return 0, 0, damaged("it has no sample rate")
	case sampleSize > 24:
		return 0, 0, unsupported("FLAC of %d bits, only of up to 24", sampleSize)
	}
	return rate, samples, nil
}

func (t *Tags) readFLACBlock(kind int64, block span) {
	switch kind {
	case flacComments:
		t.readComments(block)
	case flacPicture:
		t.offerImage(block.bigEndian(0, 4), flacImage(block))
	}
}

// flacImage skips a picture block's type, media type, description and dimensions.
func flacImage(block span) span {
	block = block.after(8 + block.bigEndian(4, 4))
	block = block.after(4 + block.bigEndian(0, 4) + 16)
	return block.part(4, block.bigEndian(0, 4))
}

// readComments reads Vorbis comments, the tags of FLAC and of all that Ogg holds.
func (t *Tags) readComments(block span) {
	block = block.after(4 + block.littleEndian(0, 4)) // the encoder's name
	count := block.littleEndian(0, 4)
	for block = block.after(4); count > 0 && block.has(0, 4); count-- {
		size := block.littleEndian(0, 4)
		t.readComment(block.part(4, size))
		block = block.after(4 + size)
	}
}

func (t *Tags) readComment(comment span) {
	name, _, found := bytes.Cut(comment.bytes(0, 64), []byte("="))
	value := comment.after(int64(len(name)) + 1)
	switch {
	case !found:
	case strings.EqualFold(string(name), "METADATA_BLOCK_PICTURE"):
		pictureType := fromBase64(value.part(0, 8)).bigEndian(0, 4)
		t.offerPicture(pictureType, func() []byte { return flacImage(fromBase64(value)).all(MaxPicture) })
	default:
		t.set(string(name), undeclaredText(value.all(maxText)))
	}
}

func fromBase64(encoded span) span {
	decoded, err := base64.StdEncoding.AppendDecode(nil, encoded.all(MaxPicture/3*4))
	if err != nil {
		return span{}
	}
	return inMemory(decoded)
}
