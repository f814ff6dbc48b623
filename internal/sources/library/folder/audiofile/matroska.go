package audiofile

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"strings"

	"segue/internal/sources/library"
)

// The ids of Matroska's elements.
const (
	ebmlSegment, ebmlCluster                                  = 0x18538067, 0x1f43b675
	ebmlSeekHead, ebmlSeekID, ebmlSeekPosition                = 0x114d9b74, 0x53ab, 0x53ac
	ebmlInfo, ebmlTimeScale, ebmlDuration, ebmlTitle          = 0x1549a966, 0x2ad7b1, 0x4489, 0x7ba9
	ebmlTracks, ebmlTrackType, ebmlCodec                      = 0x1654ae6b, 0x83, 0x86
	ebmlAudio, ebmlChannels                                   = 0xe1, 0x9f
	ebmlTags, ebmlTargets, ebmlTargetLevel                    = 0x1254c367, 0x63c0, 0x68ca
	ebmlSimpleTag, ebmlTagName, ebmlTagValue                  = 0x67c8, 0x45a3, 0x4487
	ebmlChapterUID, ebmlAttachmentUID                         = 0x63c4, 0x63c6
	ebmlAttachments, ebmlFileName, ebmlFileType, ebmlFileData = 0x1941a469, 0x466e, 0x4660, 0x465c
)

func (i *Info) readMatroska(file span) error {
	i.Container = library.Matroska
	parts := segmentParts(element(file, ebmlSegment))
	if parts[ebmlCluster].size == 0 {
		return damaged("it ends before its audio")
	}
	for _, tag := range elements(parts[ebmlTags]) {
		i.readMatroskaTag(tag)
	}
	for _, attachment := range elements(parts[ebmlAttachments]) {
		i.readAttachment(attachment)
	}
	info := parts[ebmlInfo]
	i.set("TITLE", ebmlText(element(info, ebmlTitle)))
	if i.Title == "" {
		// With no title of the track, the album's level is the only one that the tagger used.
		i.Title, i.Album = i.Album, ""
	}
	if len(i.Artists) == 0 {
		i.set("ARTIST", i.AlbumArtist)
	}
	nanoseconds := cmp.Or(ebmlNumber(element(info, ebmlTimeScale)), 1_000_000)
	i.Length = seconds(ebmlFloat(element(info, ebmlDuration))*float64(nanoseconds), 1e9)
	return checkMatroskaTracks(parts[ebmlTracks])
}

// segmentParts returns the parts before the audio, its first cluster, and the parts that the seek head points to.
func segmentParts(segment span) map[int64]span {
	parts := map[int64]span{}
	for id, part := range elements(segment) {
		parts[id] = part
		if id == ebmlCluster {
			break
		}
	}
	for _, seek := range elements(parts[ebmlSeekHead]) {
		wanted := ebmlNumber(element(seek, ebmlSeekID))
		id, part, _ := nextElement(segment.after(ebmlNumber(element(seek, ebmlSeekPosition))))
		if id == wanted {
			parts[id] = part
		}
	}
	return parts
}

func checkMatroskaTracks(tracks span) error {
	const audioTrack = 2
	var refusal error = &UnplayableError{"the file has no audio track"}
	for _, track := range elements(tracks) {
		if ebmlNumber(element(track, ebmlTrackType)) != audioTrack {
			continue
		}
		switch codec := Clean(ebmlText(element(track, ebmlCodec))); codec {
		case "A_VORBIS", "A_AAC":
			return nil
		case "A_OPUS":
			return checkOpusChannels(ebmlNumber(element(element(track, ebmlAudio), ebmlChannels)))
		default:
			refusal = unsupported("%s in Matroska, only Opus, Vorbis and AAC", strings.TrimPrefix(codec, "A_"))
		}
	}
	return refusal
}

// albumLevelNames are the names whose meaning changes in a tag that says it is of the album.
// FFmpeg states no level, and uses Vorbis's names.
var albumLevelNames = map[string]string{
	"TITLE": "ALBUM", "ARTIST": "ALBUMARTIST", "PART_NUMBER": "DISC", "REPLAYGAIN_GAIN": "REPLAYGAIN_ALBUM_GAIN",
}

func (t *Tags) readMatroskaTag(tag span) {
	const albumLevel = 50
	targets := element(tag, ebmlTargets)
	if ebmlNumber(element(targets, ebmlChapterUID)) != 0 || ebmlNumber(element(targets, ebmlAttachmentUID)) != 0 {
		return
	}
	ofAlbum := ebmlNumber(element(targets, ebmlTargetLevel)) >= albumLevel
	for id, simple := range elements(tag) {
		if id != ebmlSimpleTag {
			continue
		}
		name := ebmlText(element(simple, ebmlTagName))
		switch {
		case ofAlbum:
			name = cmp.Or(albumLevelNames[name], name)
		case name == "REPLAYGAIN_GAIN":
			name = "REPLAYGAIN_TRACK_GAIN"
		}
		t.set(name, ebmlText(element(simple, ebmlTagValue)))
	}
}

func (t *Tags) readAttachment(attachment span) {
	if !element(attachment, ebmlFileType).is(0, "image/") {
		return
	}
	var pictureType int64
	if element(attachment, ebmlFileName).is(0, "cover.") {
		pictureType = frontCover
	}
	t.offerImage(pictureType, element(attachment, ebmlFileData))
}

func element(parent span, wanted int64) span {
	for id, content := range elements(parent) {
		if id == wanted {
			return content
		}
	}
	return span{}
}

func elements(parent span) iter.Seq2[int64, span] {
	return func(yield func(int64, span) bool) {
		for {
			id, content, rest := nextElement(parent)
			if id == 0 || !yield(id, content) {
				return
			}
			parent = rest
		}
	}
}

// nextElement gives an id of 0 at the end. An element of unknown size takes the rest of its parent.
func nextElement(parent span) (id int64, content, rest span) {
	width := func(offset int64) int64 { return int64(bits.LeadingZeros8(uint8(parent.byteAt(offset)))) + 1 }
	idWidth := width(0)
	sizeWidth := width(idWidth)
	if idWidth > 4 || sizeWidth > 8 {
		return 0, span{}, span{}
	}
	unknown := int64(1)<<(7*sizeWidth) - 1
	size := parent.bigEndian(idWidth, sizeWidth) & unknown
	if size == unknown {
		size = parent.size
	}
	return parent.bigEndian(0, idWidth), parent.part(idWidth+sizeWidth, size), parent.after(idWidth + sizeWidth + size)
}

func ebmlNumber(content span) int64 { return content.bigEndian(0, 8) }

func ebmlText(content span) string { return terminatedText(content.all(maxText)) }

func ebmlFloat(content span) float64 {
	if content.size == 4 {
		return float64(math.Float32frombits(uint32(ebmlNumber(content))))
	}
	return math.Float64frombits(uint64(ebmlNumber(content)))
}
