package realnode_test

import (
	"testing"

	"segue/internal/sim/tone"
)

var formats = []tone.Format{tone.MP3, tone.FLAC, tone.OggOpus, tone.OggVorbis, tone.AAC, tone.WAV}

func TestThreeTracksAreHeardWholeAndInOrderInEveryFormat(t *testing.T) {
	t.Parallel()
	for _, format := range formats {
		t.Run(string(format), func(t *testing.T) {
			_, a := start(t)
			last := a.Tone(3, 2, format)
			a.Play(a.Tone(1, 3, format), a.Tone(2, 2, format), last)
			a.Reaches(last, 1)
			a.Holds()
			heardExactly(t, a.Passages(), "1:0-2", "2:0-1", "3:0-1")
		})
	}
}
