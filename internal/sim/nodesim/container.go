package nodesim

import (
	"cmp"
	"strings"
)

// Container is a file's format by Lavaplayer's name, such as "mp3", "flac" or "mp4".
type Container string

// The kinds of Ogg file. An encoded track calls them all "ogg".
const (
	OggOpus   Container = "ogg"
	OggVorbis Container = "ogg/vorbis"
	OggFLAC   Container = "ogg/flac"
)

func (c Container) isOgg() bool { return strings.HasPrefix(string(c), string(OggOpus)) }

func (c Container) name() string {
	if c.isOgg() {
		return string(OggOpus)
	}
	return cmp.Or(string(c), "mp3")
}
