package lavalink_test

import (
	"net/http"
	"testing"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/tone"
)

func TestContractFinished(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.start(c.file(tone.WAV, 2).Track)
		c.equal("connected", s.await("playerUpdate").State.Connected, true)
		ended := s.expect("TrackEnd finished 1").Track
		c.between("position", ended.Info.Position, 1900, 2000)
		c.equal("track", s.player().Track, (*lavalink.Track)(nil))

		// The encoded form holds the position, and so a replay needs one of its own.
		s.update(lavalink.Update{Track: playing(ended.Encoded, "2")})
		c.between("the start of a replay", s.expect("TrackStart 2").Track.Info.Position, 1900, 2000)
		s.expect("TrackEnd finished 2")
		s.update(lavalink.Update{Track: playing(ended.Encoded, "3"), Position: new(int64(0))})
		c.equal("the start of a replay from 0", s.expect("TrackStart 3").Track.Info.Position, int64(0))
	})
}

func TestContractReplacedStoppedAndDestroyed(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		song := c.song()
		s.update(lavalink.Update{Track: &lavalink.TrackUpdate{}}) // no event, as it is idle
		s.start(song)
		s.stop()
		s.start(song)
		s.update(lavalink.Update{Track: playing(song.Encoded, "2")})
		s.expect("TrackEnd replaced 1", "TrackStart 2")
		c.must(s.routes.Destroy(c.Context(), c.guild.ID))
		s.expect("TrackEnd stopped 2")
	})
}

func TestContractLoadFailed(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		f := c.file(tone.WAV, 2)
		c.spoil(f, tone.Fault{Status: http.StatusForbidden}, nodesim.Fault{Kind: nodesim.FailsToLoad})
		s.start(f.Track)
		s.expectFailureToLoad("Something broke when playing the track.")
	})
}

// expectFailure returns the end of play 1. It allows for a race in the real node:
// once the buffer is empty, the end can come before the exception, and as finished.
func (s *session) expectFailure(text, reason string) (end message) {
	s.Helper()
	exception, end := s.await("event"), s.await("event")
	if exception.Type == lavalink.TrackEnd {
		exception, end = end, exception
	}
	if exception.String() != "TrackException 1" || end.String() != "TrackEnd "+reason+" 1" && end.String() != "TrackEnd finished 1" {
		s.Fatalf("got the events %q and %q, want an exception and %s", exception, end, reason)
	}
	s.equal("the exception", exception.Exception.Message, text)
	return end
}

func (s *session) expectFailureToLoad(text string) {
	s.Helper()
	s.equal("position", s.expectFailure(text, lavalink.EndLoadFailed).Track.Info.Position, int64(0))
}

func TestContractLoadFailedWaitsForFramesToBeAskedFor(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		f := c.file(tone.WAV, 2)
		c.spoil(f, tone.Fault{Status: http.StatusForbidden}, nodesim.Fault{Kind: nodesim.FailsToLoad})
		s.update(lavalink.Update{Track: playing(f.Encoded, "1"), Paused: new(true)})
		s.expect("TrackStart 1", "TrackException 1")
		c.equal("the track while paused", s.player().Track != nil, true)
		s.update(lavalink.Update{Paused: new(false)})
		s.expect("TrackEnd loadFailed 1")
	})
}

func TestContractFailureMidwayEndsAsFinished(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		f := c.file(tone.WAV, 10)
		c.spoil(f, tone.Fault{BreakAt: 0.2}, nodesim.Fault{Kind: nodesim.FailsMidway, At: 2 * time.Second})
		s.start(f.Track)
		c.between("position", s.expect("TrackException 1", "TrackEnd finished 1").Track.Info.Position, 1500, 3000)
	})
}

func TestContractStuckIsNoEnd(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		f := c.file(tone.WAV, 10)
		c.spoil(f, tone.Fault{StallAt: 0.1}, nodesim.Fault{Kind: nodesim.GetsStuck, At: time.Second})
		s.start(f.Track)
		stuck := s.expect("TrackStuck 1")
		c.between("threshold", stuck.ThresholdMs, 1, 10_000)
		c.between("position", s.await("playerUpdate").State.Position, 500, 1500)
		s.stop()
	})
}

func TestContractCleanup(t *testing.T) {
	onBoth(t, func(c *contract) {
		paused, _ := c.connected()
		song := c.song()
		paused.update(lavalink.Update{Track: playing(song.Encoded, "1"), Paused: new(true)})
		paused.expect("TrackStart 1")

		voiceless := c.open("")
		voiceless.start(song)
		c.equal("position without voice", voiceless.expect("TrackEnd cleanup 1").Track.Info.Position, int64(0))
		c.equal("the player's track", voiceless.player().Track, (*lavalink.Track)(nil))
		paused.stop()
	})
}
