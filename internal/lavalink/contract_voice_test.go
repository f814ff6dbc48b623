package lavalink_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sim/testkit"
)

func TestContractVoiceIsRebuiltOnlyForNewValues(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, voice := c.connected()
		s.update(lavalink.Update{Voice: &voice})
		s.start(c.song()) // no close came before its start
		c.equal("voice", s.player().Voice, voice)
		voice.ChannelID = "1"
		s.connect(voice)
		s.reach(s.reach(0) + 200)
		player := s.player()
		c.equal("voice and play after a move", []any{player.Voice, player.Track.UserData.Play}, []any{voice, "1"})
	})
}

func TestContractNodeReportsItsOwnClose(t *testing.T) {
	t.Parallel()
	for name, closeVoice := range map[string]func(*session, lavalink.Voice){
		"destroyed": func(s *session, _ lavalink.Voice) { s.must(s.routes.Destroy(s.Context(), s.guild.ID)) },
		"rebuilt": func(s *session, voice lavalink.Voice) {
			voice.ChannelID = "1"
			s.connect(voice)
		},
	} {
		t.Run(name, func(t *testing.T) {
			onBoth(t, func(c *contract) {
				voice := c.join()
				for range attempts {
					s := c.open("")
					s.connect(voice)
					s.await("playerUpdate")
					closeVoice(s, voice)
					s.update(lavalink.Update{Track: playing(c.song().Encoded, "1")}) // so that some event comes
					closed := s.await("event")
					if closed.String() == "WebSocketClosed 1000" {
						c.equal("reason and side", []any{closed.Reason, closed.ByRemote}, []any{"", false})
						c.equal("what follows", s.next().Op, "playerUpdate")
						return
					}
				}
				c.Errorf("no close 1000 in %d attempts", attempts)
			})
		})
	}
}

func TestContractWrongCredentialsAreAcceptedAndThenClosed(t *testing.T) {
	t.Parallel()
	for code, spoil := range map[int]func(*contract, *lavalink.Voice){
		4004: func(_ *contract, voice *lavalink.Voice) { voice.Token = "stale" },
		4006: func(_ *contract, voice *lavalink.Voice) { voice.SessionID = "stale" },
		4011: func(c *contract, voice *lavalink.Voice) { voice.Endpoint = c.world.Voice.Endpoints[1] },
	} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			onBoth(t, func(c *contract) {
				s, voice := c.open(""), c.join()
				spoil(c, &voice)
				s.connect(voice)
				c.equal("by the server", s.expect(fmt.Sprint("WebSocketClosed ", code)).ByRemote, true)
				c.equal("connected", s.await("playerUpdate").State.Connected, false)
			})
		})
	}
}

func TestContractTrackRunsOnAfterARemoteClose(t *testing.T) {
	t.Parallel()
	for _, code := range []int{4006, 4014, 4017, 4021, 4022} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			onBoth(t, func(c *contract) {
				s, _ := c.connected()
				s.start(c.song())
				s.reach(0)
				c.guild.CloseVoice(code)
				closed := s.expect(fmt.Sprint("WebSocketClosed ", code))
				c.equal("by the server, with a reason", []bool{closed.ByRemote, closed.Reason != ""}, []bool{true, true})
				state := s.await("playerUpdate").State
				c.equal("connected", state.Connected, false)
				s.update(lavalink.Update{EndTime: new(state.Position + 1000), Track: playing(c.song().Encoded, "2")})
				s.expect("TrackEnd replaced 1", "TrackStart 2", "TrackEnd finished 2")
			})
		})
	}
}

// attempts allows for two races in a busy node. It can take its own close of a
// voice connection for a dropped socket, and it can lose its retry of one.
const attempts = 12

// closeUntil has the voice server close a playing connection until that has an
// outcome, and returns the session. Each attempt has a Discord of its own.
func (c *contract) closeUntil(code int, outcome func(*session) bool) *session {
	c.Helper()
	for range attempts {
		s, _ := c.connected()
		s.start(c.song())
		c.hear("the track", anything)
		c.guild.CloseVoice(code)
		if outcome(s) {
			return s
		}
		if c.real == nil {
			break
		}
		again := newContract(c.T, usual.simulated)
		again.real, again.client = c.real, c.client
		c = again
	}
	c.Fatalf("nothing came of close %d", code)
	return nil
}

// retryTime is how long a retry gets before it counts as lost.
const retryTime = 10 * time.Second

func TestContractSomeClosesAreRetriedInSilence(t *testing.T) {
	t.Parallel()
	for _, code := range []int{1001, 4000, 4001, 4002, 4003, 4005, 4012, 4016, 4020} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			onBoth(t, func(c *contract) {
				c.closeUntil(code, func(s *session) bool {
					ctx, cancel := context.WithTimeout(s.Context(), retryTime)
					defer cancel()
					listen := s.listen()
					return s.world.Wait(ctx, func() bool { return len(listen()) > 0 }) == nil
				}).stop()
			})
		})
	}
}

func TestContractRefusedRetryIsReported(t *testing.T) {
	t.Parallel()
	for _, code := range []int{4009, 4015} { // after these the credentials are dead
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			onBoth(t, func(c *contract) {
				var received message
				c.closeUntil(code, func(s *session) bool {
					err := s.socket.SetReadDeadline(time.Now().Add(retryTime))
					for err == nil && received.Op != "event" {
						err = s.socket.ReadJSON(&received)
					}
					return err == nil
				})
				c.equal("event", received.String(), "WebSocketClosed 4006")
			})
		})
	}
}

func TestContractFailedVoiceHandshake(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, voice := c.open(""), c.join()
		withoutTLS := httptest.NewServer(http.NotFoundHandler())
		defer withoutTLS.Close()
		if c.simulated != nil {
			c.simulated.FailVoice(1)
		}
		broken := voice
		broken.Endpoint = withoutTLS.Listener.Addr().String()
		c.equal("status", s.sendVoice(broken).status, 500)
		s.connect(voice)
		c.equal("connected", s.player().State.Connected, true)
	})
}

func TestContractDeadVoiceServerHangsThePlayerUntilItIsDestroyed(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, voice := c.open(""), c.join()
		if c.simulated != nil {
			c.simulated.HangVoice(1)
		}
		dead := voice
		dead.Endpoint = testkit.FreeAddr(c)
		for _, sent := range []lavalink.Voice{dead, voice} {
			ctx, cancel := context.WithTimeout(c.Context(), 2*time.Second)
			err := s.routes.Update(ctx, c.guild.ID, lavalink.Update{Voice: &sent})
			cancel()
			if !errors.Is(err, context.DeadlineExceeded) {
				c.Fatalf("an update for %s gave %v, want no answer", sent.Endpoint, err)
			}
		}
		c.must(s.routes.Destroy(c.Context(), c.guild.ID))
		s.connect(voice)
		s.update(lavalink.Update{Track: playing(c.song().Encoded, "1")})
		c.hear("the track", anything)
	})
}
