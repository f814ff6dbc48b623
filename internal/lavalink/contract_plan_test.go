package lavalink_test

import (
	"net/http"
	"strconv"
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/tone"
)

func planned(play string, track lavalink.Track, next ...lavalink.NextTrack) lavalink.UserData {
	return lavalink.UserData{Play: play, Plan: &lavalink.Plan{Version: lavalink.SegueProtocol, EndsAt: track.Info.Length, Next: next}}
}

// inTurn returns a request to play the first track as play 1, with a plan of the others as plays 2 and on.
func inTurn(first lavalink.Track, others ...lavalink.Track) *lavalink.TrackUpdate {
	var next []lavalink.NextTrack
	for i, track := range others {
		next = append(next, lavalink.NextTrack{Encoded: track.Encoded, UserData: planned(strconv.Itoa(i+2), track)})
	}
	return &lavalink.TrackUpdate{Encoded: &first.Encoded, UserData: planned("1", first, next...)}
}

func TestContractThePluginGoesOnByItself(t *testing.T) {
	onBothWithPlugin(t, func(c *contract) {
		s, _ := c.connected()
		short := c.file(tone.WAV, 1).Track
		s.update(lavalink.Update{Track: inTurn(short, short, short)})
		c.equal("the first label", s.expect("TrackStart 1").Track.UserData, lavalink.UserData{Play: "1"})
		c.equal("the first end", s.expect("TrackEnd finished 1").Track.UserData, lavalink.UserData{Play: "1", Continued: true})
		c.equal("the second label", s.expect("TrackStart 2").Track.UserData, lavalink.UserData{Play: "2", Follows: []string{"1"}})
		last := s.expect("TrackEnd finished 2", "TrackStart 3", "TrackEnd finished 3")
		c.equal("the last end", last.Track.UserData, lavalink.UserData{Play: "3", Follows: []string{"1", "2"}})
		c.equal("track", s.player().Track, (*lavalink.Track)(nil))
	})
}

func TestContractAPlanIsOnlyDataWithoutThePluginOrOfAnotherVersion(t *testing.T) {
	playsOneTrack := func(version int) func(*contract) {
		return func(c *contract) {
			s, _ := c.connected()
			short := c.file(tone.WAV, 1).Track
			request := inTurn(short, short)
			request.UserData.Plan.Version = version
			s.update(lavalink.Update{Track: request})
			c.equal("the label", s.expect("TrackStart 1", "TrackEnd finished 1").Track.UserData, request.UserData)
			c.equal("track", s.player().Track, (*lavalink.Track)(nil))
		}
	}
	t.Run("stock", func(t *testing.T) { onBoth(t, playsOneTrack(lavalink.SegueProtocol)) })
	t.Run("another version", func(t *testing.T) { onBothWithPlugin(t, playsOneTrack(lavalink.SegueProtocol+1)) })
}

func TestContractThePluginLeavesABadEndToTheClient(t *testing.T) {
	onBothWithPlugin(t, func(c *contract) {
		s, _ := c.connected()
		short, broken := c.file(tone.WAV, 1).Track, c.file(tone.MP3, 2)
		tooSoon := inTurn(short, short)
		tooSoon.UserData.Plan.EndsAt = 60_000
		s.update(lavalink.Update{Track: tooSoon})
		c.equal("continued after an early end", s.expect("TrackStart 1", "TrackEnd finished 1").Track.UserData.Continued, false)

		c.spoil(broken, tone.Fault{Status: http.StatusForbidden}, nodesim.Fault{Kind: nodesim.FailsToLoad})
		s.update(lavalink.Update{Track: inTurn(broken.Track, short)})
		s.expect("TrackStart 1")
		s.expectFailureToLoad("Something broke when playing the track.")
		c.equal("track", s.player().Track, (*lavalink.Track)(nil))
	})
}

func TestContractAPlannedTrackFailsAtItsTurn(t *testing.T) {
	onBothWithPlugin(t, func(c *contract) {
		s, _ := c.connected()
		short, broken := c.file(tone.WAV, 1).Track, c.file(tone.MP3, 2)
		c.spoil(broken, tone.Fault{Status: http.StatusForbidden}, nodesim.Fault{Kind: nodesim.FailsToLoad})
		request := inTurn(short, broken.Track, short)
		request.UserData.Play, request.UserData.Plan.Next[0].UserData.Play = "0", "1"
		s.update(lavalink.Update{Track: request})
		s.expect("TrackStart 0", "TrackEnd finished 0", "TrackStart 1")
		s.expectFailureToLoad("Something broke when playing the track.")
		c.equal("track", s.player().Track, (*lavalink.Track)(nil))
	})
}

func TestContractRequestsThatThePluginHasOvertaken(t *testing.T) {
	onBothWithPlugin(t, func(c *contract) {
		s, _ := c.connected()
		short, song := c.file(tone.WAV, 1).Track, c.song()
		s.update(lavalink.Update{Track: inTurn(short, song)})
		s.expect("TrackStart 1", "TrackEnd finished 1", "TrackStart 2")

		s.update(lavalink.Update{Track: &lavalink.TrackUpdate{Keep: true, UserData: planned("1", short)}, Position: new(int64(100_000))})
		c.equal("the label after a late seek", s.player().Track.UserData, lavalink.UserData{Play: "2", Follows: []string{"1"}})
		c.between("the position after a late seek", s.reach(300), 300, 90_000)

		s.update(lavalink.Update{Track: &lavalink.TrackUpdate{Encoded: &song.Encoded, UserData: planned("2", song)}, Position: new(int64(0))})
		held := s.player()
		c.equal("the label after a late load", held.Track.UserData, lavalink.UserData{Play: "2"})
		c.between("the position after a late load", held.State.Position, 300, 90_000)
		s.update(lavalink.Update{Track: &lavalink.TrackUpdate{}})
		s.expect("TrackEnd stopped 2")
	})
}

func TestContractATrackEndsWhenItsCrossfadeBegins(t *testing.T) {
	onBothWithPlugin(t, func(c *contract) {
		s, _ := c.connected()
		request := inTurn(c.file(tone.WAV, 6).Track, c.song())
		request.UserData.Plan.Next[0].Crossfade = 3000
		s.update(lavalink.Update{Track: request})
		ended := s.expect("TrackStart 1", "TrackEnd finished 1").Track
		c.equal("continued", ended.UserData.Continued, true)
		c.between("position", ended.Info.Position, 2900, 5000)
		s.expect("TrackStart 2")
	})
}
