package compact_test

import (
	"math/rand/v2"
	"testing"

	"segue/internal/compact"
	"segue/queue"
)

func TestATrackStaysEqual(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() string { // from few letters, so that fields often hold one another
		letters := make([]rune, random.IntN(5))
		for i := range letters {
			letters[i] = []rune("aé")[random.IntN(2)]
		}
		return string(letters)
	}
	for range 2000 {
		track := queue.Track{
			Encoded: text(), Identifier: text(), Source: text(), Title: text(),
			Author: text(), URI: text(), Artwork: text(), ISRC: text(), Length: 1,
		}
		compacted := track
		compact.Track(&compacted)
		if compacted != track {
			t.Fatalf("%+v became %+v", track, compacted)
		}
	}
}
