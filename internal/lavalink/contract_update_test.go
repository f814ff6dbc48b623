package lavalink_test

import (
	"fmt"
	"net/http"
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sim/nodesim"
)

func TestContractNewPlayer(t *testing.T) {
	onBoth(t, func(c *contract) {
		s := c.open("")
		absent, err := s.routes.Player(c.Context(), c.guild.ID)
		c.must(err)
		c.equal("before any update", absent, (*lavalink.Player)(nil))
		c.must(s.routes.Destroy(c.Context(), c.guild.ID))

		created := s.patch(`{"unknown":1,"position":5000,"endTime":null}`)
		c.equal("answer", []any{created.status, created.member("voice.channelId"), created.member("filters")}, []any{200, "null", "{}"})
		player := s.player()
		player.State.Time = 0
		c.equal("player", player, lavalink.Player{GuildID: c.guild.ID, Volume: 100, State: lavalink.PlayerState{Ping: -1}})
		for sent, want := range map[int]int{-5: 0, 5000: 1000} {
			s.update(lavalink.Update{Volume: &sent})
			c.equal("volume", s.player().Volume, want)
		}
		err = c.client.Session("unknown").Update(c.Context(), c.guild.ID, lavalink.Update{EndTime: new(int64(0))})
		c.equal("an unknown session", err, error(&lavalink.Error{Status: 404, Reason: "Not Found", Message: "Session not found"}))
	})
}

func TestContractRefusalsThatChangeNothing(t *testing.T) {
	onBoth(t, func(c *contract) {
		s := c.open("")
		// Each of the first five also has the next one's fault, which shows the order of the checks.
		const voice = `"voice":{"token":"t","endpoint":"e","sessionId":"s","channelId":null}`
		for body, complaint := range map[string]string{
			`{"track":{"encoded":null,"identifier":"x"},"identifier":"x"}`:           "both track and",
			`{"track":{"encoded":null,"identifier":"x"},"filters":{"karaoke":null}}`: "both encodedTrack and",
			`{"filters":{"karaoke":null},` + voice + `}`:                             "disabled in the config: karaoke",
			`{` + voice + `,"endTime":0}`:                                            "channelId must be provided",
			`{"endTime":0}`:                                                          "greater than 0",
			`{"voice":{"token":" ","endpoint":"e","sessionId":"s","channelId":"1"}}`: "must be provided",

			`{"paused":null}`: "", `{"volume":null}`: "", `{"position":null}`: "", `{"track":null}`: "", `{"voice":null}`: "",
			`{"filters":null}`: "", `{"filters":{"equalizer":null}}`: "", `{"filters":{"volume":null}}`: "",
			`{"volume":1.5}`: "", `{"track":{"userData":"id"}}`: "", `{`: "", `{"voice":{"token":"t"}}`: "",
		} {
			refusal := s.patch(body)
			c.equal(body, refusal.status, 400)
			c.contains(body, refusal.member("message"), complaint)
		}
		players, err := s.routes.Players(c.Context())
		c.must(err)
		c.equal("players", players, []lavalink.Player{})
	})
}

func TestContractFailedPlayRequestIsNotRolledBack(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		song := c.song()
		s.start(song)
		statuses := map[string]int{
			fmt.Sprintf(`"identifier":%q`, c.link(http.NotFound, nodesim.Result{})):                                  400,
			fmt.Sprintf(`"identifier":%q`, c.link(serveText("text/html", "<p>"), nodesim.Result{Failure: "A page"})): 400,
		}
		for _, encoded := range undecodable(song) {
			statuses[fmt.Sprintf(`"encoded":%q`, encoded)] = 500
		}
		for track, status := range statuses {
			s.update(lavalink.Update{Paused: new(true), Volume: new(100)})
			c.equal(track, s.patch(`{"volume":50,"track":{`+track+`}}`).status, status)
			player := s.player()
			c.equal("play, pause and volume", []any{player.Track.UserData.Play, player.Paused, player.Volume}, []any{"1", false, 50})
		}
		s.stop()
	})
}

func TestContractPlayRequestUnpauses(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		song := c.song()
		s.update(lavalink.Update{Track: playing(song.Encoded, "1"), Paused: new(true)})
		s.update(lavalink.Update{Volume: new(50)})
		c.equal("started paused", s.player().Paused, true)
		s.patch(fmt.Sprintf(`{"track":{"identifier":%q}}`, song.Info.URI))
		s.expect("TrackStart 1", "TrackEnd replaced 1", "TrackStart")
		c.equal("paused after a play", s.player().Paused, false)
		s.update(lavalink.Update{Paused: new(true)})
		s.patch(`{"encodedTrack":null}`)
		s.expect("TrackEnd stopped")
		c.equal("paused after a stop", s.player().Paused, false)
	})
}

func TestContractNoReplace(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		song := c.song()
		s.update(lavalink.Update{Track: playing(song.Encoded, "1"), Paused: new(true), NoReplace: true})
		s.expect("TrackStart 1")
		filters := lavalink.Filters{Volume: new(0.5)}
		for _, track := range []*lavalink.TrackUpdate{playing(song.Encoded, "2"), {}} {
			s.update(lavalink.Update{Track: track, Position: new(int64(9000)), Paused: new(false), Volume: new(70), Filters: &filters, NoReplace: true})
		}
		player := s.player()
		c.equal("dropped", []any{player.Track.UserData.Play, player.Paused, player.State.Position}, []any{"1", true, int64(0)})
		s.stop()
		s.start(song)
		player = s.player()
		c.equal("applied, and outliving the track", []any{player.Volume, player.Filters}, []any{70, filters})
	})
}

func TestContractUserData(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.start(c.song())
		s.patch(`{"track":{"userData":{"play":"2"}}}`)
		encoded := s.player().Track.Encoded
		started := s.patch(fmt.Sprintf(`{"track":{"encoded":%q}}`, encoded))
		c.equal("neither inherited nor encoded", started.member("track.userData"), "{}")
		s.expect("TrackEnd replaced 2", "TrackStart")
	})
}

func TestContractEndTime(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		song := c.song()
		s.update(lavalink.Update{Track: playing(song.Encoded, "1"), EndTime: new(int64(400))})
		c.between("the end", s.expect("TrackStart 1", "TrackEnd finished 1").Track.Info.Position, 380, 5000)

		s.start(song)
		s.update(lavalink.Update{EndTime: new(s.reach(200) - 100)})
		s.reach(s.reach(0) + 200)
		s.stop() // one that was behind never fired

		s.start(song)
		s.reach(0)
		s.update(lavalink.Update{EndTime: new(int64(60_000))})
		s.patch(`{"endTime":null}`)
		s.update(lavalink.Update{Position: new(int64(61_000))})
		c.between("the end, after a null and a seek", s.expect("TrackEnd finished 1").Track.Info.Position, 0, 62_000)
	})
}

func TestContractFiltersReplaceAndTakeDefaults(t *testing.T) {
	onBoth(t, func(c *contract) {
		s := c.open("")
		s.patch(`{"filters":{"equalizer":[{"band":3}],"channelMix":{"leftToRight":0.5},"timescale":{"speed":50},"tremolo":null}}`)
		s.await("playerUpdate")
		c.equal("defaults", s.player().Filters, lavalink.Filters{
			Equalizer:  []lavalink.Band{{Band: 3, Gain: 1}},
			ChannelMix: &lavalink.ChannelMix{LeftToLeft: 1, LeftToRight: 0.5, RightToRight: 1},
			Timescale:  &lavalink.Timescale{Speed: 50, Pitch: 1, Rate: 1},
		})
		all := lavalink.Filters{
			Volume: new(0.5), Equalizer: []lavalink.Band{{Band: 14, Gain: -0.25}}, Timescale: &lavalink.Timescale{Speed: 2, Pitch: 0.5, Rate: 1},
			Tremolo: &lavalink.Oscillation{Frequency: 4, Depth: 0.25}, Vibrato: &lavalink.Oscillation{Frequency: 3, Depth: 0.75},
			Rotation: &lavalink.Rotation{Hertz: 0.25}, Distortion: &lavalink.Distortion{SinScale: 2, Offset: 0.5},
			ChannelMix: &lavalink.ChannelMix{RightToLeft: 1}, LowPass: &lavalink.LowPass{Smoothing: 10},
		}
		for _, filters := range []lavalink.Filters{all, {}} {
			s.update(lavalink.Update{Filters: &filters})
			c.equal("filters", s.player().Filters, filters)
		}
		c.equal("a band that does not exist", s.patch(`{"filters":{"equalizer":[{"band":15}]}}`).status, 500)
	})
}
