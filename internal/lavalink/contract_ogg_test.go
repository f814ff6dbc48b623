package lavalink_test

import (
	"encoding/base64"
	"net/url"
	"testing"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

// These are faults of Lavaplayer 2.2.6, which a later node may not have.

var oggFormats = []tone.Format{tone.OggOpus, tone.OggVorbis, tone.OggFLAC}

func onBothWithEach(t *testing.T, formats []tone.Format, test func(*session, file)) {
	t.Parallel()
	for _, format := range formats {
		t.Run(string(format), func(t *testing.T) {
			onBoth(t, func(c *contract) {
				s, _ := c.connected()
				test(s, c.file(format, 40))
			})
		})
	}
}

func TestContractOggNamesItsContainerButNotItsCodec(t *testing.T) {
	onBothWithEach(t, oggFormats, func(s *session, f file) {
		const positionSize, want = 8, "\x00\x04http\x00\x03ogg"
		encoded := testkit.Must(base64.StdEncoding.DecodeString(f.Encoded))
		end := len(encoded) - positionSize
		s.equal("the fields before the position", string(encoded[end-len(want):end]), want)
		decoded := s.request("GET /v4/decodetrack?encodedTrack="+url.QueryEscape(f.Encoded), "")
		s.equal("pluginInfo", decoded.member("pluginInfo.probeInfo"), `"ogg"`)
		s.equal("seekable", f.Info.IsSeekable, true)
	})
}

func TestContractOggCannotSeekUntilItIsBeingDecoded(t *testing.T) {
	onBothWithEach(t, oggFormats, func(s *session, f file) {
		const failure = "Something went wrong when seeking to a position."
		s.update(lavalink.Update{Track: playing(f.Encoded, "1"), Position: new(int64(20_000))})
		s.expect("TrackStart 1")
		s.expectFailureToLoad(failure)

		s.spoil(f, tone.Fault{Delay: time.Second}, nodesim.Fault{})
		s.start(f.Track)
		s.seek(0)
		s.expectFailureToLoad(failure)
	})
}

func TestContractOggCountsFromZeroAfterASeek(t *testing.T) {
	onBothWithEach(t, []tone.Format{tone.OggOpus, tone.OggVorbis}, func(s *session, f file) {
		s.update(lavalink.Update{Track: playing(f.Encoded, "1"), Position: new(int64(0))})
		s.expect("TrackStart 1")
		s.reach(0)
		s.seek(20_000)
		// It lands on the start of a page, up to two seconds early.
		s.between("the second heard", s.hear("the seek", from(15)).second, 18, 25)
		s.between("position", s.reach(0), 0, 15_000)
		s.stop()
	})
}

func TestContractFLACInOggBreaksAtASeek(t *testing.T) {
	onBothWithEach(t, []tone.Format{tone.OggFLAC}, func(s *session, f file) {
		s.start(f.Track)
		s.reach(0)
		s.seek(20_500)
		end := s.expectFailure("Something went wrong when decoding the track.", lavalink.EndFinished)
		s.between("position", end.Track.Info.Position, 1, 15_000)
	})
}
