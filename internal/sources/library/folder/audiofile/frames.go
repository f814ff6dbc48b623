package audiofile

import (
	"time"

	"segue/internal/sources/library"
)

const (
	// maxJunk is how far past the tags the first frame is sought.
	maxJunk = 256 << 10
	// A node gives up on more junk than this, or on more ID3v2 tags.
	nodeMaxJunk, nodeMaxID3Tags = 2000, 2
)

// frame is the header of an MPEG audio or ADTS frame. The zero value is no frame.
type frame struct {
	// layer is 1 to 3, or 0 for AAC.
	layer                        int64
	size, samples, rate, bitRate int64
	// sideInfo is the size of what lies between an MP3 frame's header and its data.
	sideInfo int64
	// exotic marks AAC with its own layout of channels, or with several blocks to a frame.
	exotic bool
}

// readFrames reads MP3 and ADTS, which are frames with no container.
func (i *Info) readFrames(body span, id3Tags int) error {
	audio := i.readTrailers(body)
	junk, first := findFrame(audio)
	switch {
	case first.size == 0:
		return &UnplayableError{"no audio was found in the file: it is damaged, or of an unknown format"}
	case first.exotic:
		return unsupported("ADTS with a custom channel layout, or with several blocks in a frame")
	case first.layer == 1 || first.layer == 2:
		return unsupported("MPEG audio of layer %d, only of layer 3", first.layer)
	}
	audio = audio.after(junk)
	i.Container = library.MP3
	if first.layer == 0 {
		i.Container = library.ADTS
	}
	// A node reads ID3v2 before ADTS as audio, and can take a part of a picture for a frame.
	if junk > nodeMaxJunk || id3Tags > nodeMaxID3Tags || i.Container == library.ADTS {
		i.Start += junk
	} else {
		i.Start = 0
	}
	i.Length = declaredLength(audio, first)
	if i.Length == 0 {
		i.Length = measuredLength(audio, first)
	}
	return nil
}

// findFrame returns the first frame that others follow, since two bytes of anything can look like a header.
func findFrame(audio span) (offset int64, first frame) {
	const step = 4096
	for start := int64(0); start < maxJunk; start += step {
		for place, next := range audio.bytes(start, step) {
			offset = start + int64(place)
			if next == 0xff && framesFollow(audio.after(offset)) {
				return offset, frameAt(audio, offset)
			}
		}
	}
	return 0, frame{}
}

func framesFollow(audio span) bool {
	first := frameAt(audio, 0)
	offset := first.size
	for seen := 1; seen < 3 && offset != audio.size; seen++ {
		next := frameAt(audio, offset)
		if next.size == 0 || next.layer != first.layer || next.rate != first.rate {
			return false
		}
		offset += next.size
	}
	return first.size > 0
}

func frameAt(audio span, offset int64) frame {
	header := audio.bigEndian(offset, 7)
	switch {
	case header>>40&0xfff6 == 0xfff0:
		return adtsFrame(header)
	case header>>45 == 0x7ff:
		return mpegFrame(header >> 24)
	}
	return frame{}
}

var aacRates = [16]int64{96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350}

func adtsFrame(header int64) frame {
	rate, channels, size, extraBlocks := aacRates[header>>34&15], header>>30&7, header>>13&0x1fff, header&3
	if rate == 0 || size < 7 {
		return frame{}
	}
	return frame{size: size, samples: 1024, rate: rate, exotic: channels == 0 || extraBlocks > 0}
}

// The bit rates in kbit/s, by layer.
var (
	mpeg1BitRates = [4][16]int64{
		1: {0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
		2: {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
		3: {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
	}
	mpeg2BitRates = [4][16]int64{
		1: {0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
		2: {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
		3: {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
	}
	// mpegRates are by the header's version: MPEG 2.5, none, 2 and 1.
	mpegRates = [4][4]int64{{11025, 12000, 8000}, {}, {22050, 24000, 16000}, {44100, 48000, 32000}}
)

func mpegFrame(header int64) frame {
	version, layer, padding := header>>19&3, (4-header>>17&3)%4, header>>9&1
	mpeg1, mono := version == 3, header>>6&3 == 3
	bitRates := &mpeg2BitRates
	if mpeg1 {
		bitRates = &mpeg1BitRates
	}
	found := frame{layer: layer, samples: 1152, rate: mpegRates[version][header>>10&3], bitRate: bitRates[layer][header>>12&15] * 1000}
	if found.rate == 0 || found.bitRate == 0 {
		return frame{}
	}
	if layer == 3 && !mpeg1 {
		found.samples = 576
	}
	found.size = found.samples/8*found.bitRate/found.rate + padding
	if layer == 1 {
		found.size = (12*found.bitRate/found.rate + padding) * 4
	}
	switch {
	case mpeg1 && !mono:
		found.sideInfo = 32
	case !mpeg1 && mono:
		found.sideInfo = 9
	default:
		found.sideInfo = 17
	}
	return found
}

// declaredLength reads the count of frames that encoders leave in an MP3's first.
func declaredLength(audio span, first frame) time.Duration {
	var count int64
	xing := audio.after(4 + first.sideInfo)
	switch {
	case (xing.is(0, "Xing") || xing.is(0, "Info")) && xing.byteAt(7)&1 != 0:
		count = xing.bigEndian(8, 4)
	case audio.is(36, "VBRI"):
		count = audio.bigEndian(50, 4)
	}
	return seconds(float64(count*first.samples), float64(first.rate))
}

// measuredLength counts frames, and takes the rest of the file to be like those counted.
func measuredLength(audio span, first frame) time.Duration {
	const enoughAtConstantRate, enough = 200, 30_000
	var offset, count int64
	constant := first.bitRate > 0
	for count < enough && (!constant || count < enoughAtConstantRate) {
		next := frameAt(audio, offset)
		if next.size == 0 {
			break
		}
		offset, count = offset+next.size, count+1
		constant = constant && next.bitRate == first.bitRate
	}
	return seconds(float64(count*first.samples)*float64(audio.size)/float64(offset), float64(first.rate))
}
