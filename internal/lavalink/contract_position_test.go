package lavalink_test

import (
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sim/tone"
)

func (s *session) seek(position int64) {
	s.Helper()
	s.update(lavalink.Update{Position: &position})
}

func from(second int64) func(sound) bool {
	return func(heard sound) bool { return heard.second >= second }
}

func TestContractSeek(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.update(lavalink.Update{Track: playing(c.song().Encoded, "1"), Position: new(int64(30_000))})
		c.between("the first second heard", c.hear("the track", anything).second, 30, 35)
		s.seek(90_000)
		c.between("the second heard after a seek", c.hear("the seek", from(60)).second, 90, 95)
		c.between("position", s.reach(90_000), 90_000, 100_000)
		s.seek(500_000)
		s.expect("TrackStart 1", "TrackEnd finished 1")
	})
}

func TestContractPositionIsThatOfTheLastFrameSent(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.update(lavalink.Update{Track: playing(c.song().Encoded, "1"), Position: new(int64(30_000)), Paused: new(true)})
		c.until("the paused player forgets its start", func() bool { return s.player().State.Position == 0 })
		s.update(lavalink.Update{Paused: new(false)})
		s.reach(30_000)
		s.update(lavalink.Update{Paused: new(true)})
		s.seek(90_000)
		c.until("the paused player forgets the seek", func() bool { return s.player().State.Position < 60_000 })
		s.update(lavalink.Update{Paused: new(false)})
		s.reach(90_000)
	})
}

func TestContractTimescaleLeavesThePositionBehind(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.update(lavalink.Update{Filters: &lavalink.Filters{Timescale: &lavalink.Timescale{Speed: 2, Pitch: 1, Rate: 1}}})
		s.start(c.file(tone.WAV, 4).Track)
		c.between("the end of four seconds", s.expect("TrackEnd finished 1").Track.Info.Position, 1700, 2100)
	})
}

func TestContractFiltersWaitBehindTheBuffer(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.start(c.song())
		sent := s.reach(2000) / 1000 // the buffer has had time to fill
		s.update(lavalink.Update{Filters: &lavalink.Filters{Volume: new(0.3)}})
		c.between("the seconds until a filter is heard", c.hear("the filter", func(heard sound) bool { return heard.quiet }).second-sent, 3, 10)

		s.update(lavalink.Update{Filters: &lavalink.Filters{}, Position: new(int64(60_000))})
		c.between("the second at which one sent with a position is", c.hear("no filter", func(heard sound) bool { return !heard.quiet }).second, 60, 62)
	})
}
