package lavalink_test

import (
	"context"
	"errors"
	"log/slog"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/lavalink"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/testkit"
)

func (s *session) checkResumed(want bool) {
	s.Helper()
	s.equal("resumed, by the message and the header", []bool{s.ready.Resumed, s.handshake.Get("Session-Resumed") == "true"}, []bool{want, want})
}

func TestContractFreshSession(t *testing.T) {
	onBoth(t, func(c *contract) {
		s := c.open("unknown")
		s.checkResumed(false)
		c.equal("the form of "+s.ready.SessionID, regexp.MustCompile(`^[a-z0-9]{16}$`).MatchString(s.ready.SessionID), true)
		settings := c.request("PATCH "+s.path(), "{}")
		c.equal("defaults", []string{settings.member("resuming"), settings.member("timeout")}, []string{"false", "60"})
		s.close()
		c.open(s.ready.SessionID).checkResumed(false)
	})
}

func TestContractTextIsIgnoredAndPingsAreAnswered(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, ponged := c.open(""), errors.New("ponged")
		s.socket.SetPongHandler(func(string) error { return ponged })
		c.must(s.socket.WriteMessage(websocket.TextMessage, []byte(`{"op":"stop"}`)))
		c.must(s.socket.WriteMessage(websocket.PingMessage, nil))
		var err error
		for err == nil {
			_, err = s.read()
		}
		if !errors.Is(err, ponged) {
			c.Errorf("got %v, want a pong", err)
		}
	})
}

func TestContractResuming(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		c.must(s.routes.AllowResuming(c.Context(), patience))
		s.start(c.song())
		s.close()
		parkedAt := c.hear("the track while the session is parked", anything).second
		c.hear("it go on", func(heard sound) bool { return heard.second > parkedAt })
		c.guild.CloseVoice(4014)

		resumed := c.open(s.ready.SessionID)
		resumed.checkResumed(true)
		c.equal("id", resumed.ready.SessionID, s.ready.SessionID)
		resumed.expect("WebSocketClosed 4014")
		c.equal("the update behind the held events", resumed.await("playerUpdate").State.Position >= 1000, true)
		resumed.stop()
	})
}

func TestContractSessionExpires(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		c.must(s.routes.AllowResuming(c.Context(), 0))
		s.close()
		// Asking is the only way to tell, and resumes a session that has yet to expire.
		c.until("the session has expired", func() bool {
			next := c.open(s.ready.SessionID)
			next.close()
			return !next.ready.Resumed
		})
	})
}

func TestContractOpenSessionCannotBeResumed(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		c.must(s.routes.AllowResuming(c.Context(), time.Minute))
		s.start(c.song())
		c.open(s.ready.SessionID).checkResumed(false)
		c.hear("the old session", anything)
		s.stop()
	})
}

// listener passes on what a pool reports.
type listener struct {
	found   chan lavalink.Found
	changed chan *lavalink.Connection
}

func (listener) NodeEvent(*lavalink.Node, *lavalink.Event)          {}
func (listener) MayConnect() bool                                   { return true }
func (l listener) NodeFound(_ *lavalink.Node, found lavalink.Found) { l.found <- found }
func (l listener) NodeChanged(node *lavalink.Node) {
	if connection := node.Connection(); connection != nil {
		l.changed <- connection
	}
}

func guildsOf(found lavalink.Found) (guilds []string) {
	for _, player := range found.Players {
		guilds = append(guilds, player.GuildID)
	}
	return guilds
}

// runPool has a pool take up a session, as a bot does that has restarted.
func (c *contract) runPool(sessionID string) listener {
	pool := lavalink.NewPool([]lavalink.Address{c.client.Address}, slog.New(slog.DiscardHandler))
	pool.Nodes()[0].SetSessionID(sessionID)
	reports := listener{make(chan lavalink.Found, 16), make(chan *lavalink.Connection, 16)}
	ctx, cancel := context.WithCancel(c.Context())
	var running sync.WaitGroup
	running.Go(func() { pool.Run(ctx, discordsim.BotID, reports) })
	c.Cleanup(func() {
		cancel()
		running.Wait()
	})
	return reports
}

func TestContractPoolResumesAParkedSession(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		c.must(s.routes.AllowResuming(c.Context(), patience))
		s.close()
		reports := c.runPool(s.ready.SessionID)
		c.equal("guilds", guildsOf(testkit.Receive(c, reports.found)), []string{c.guild.ID})
		connection := testkit.Receive(c, reports.changed)
		c.equal("resumed", connection.Resumed, true)
		c.must(connection.Destroy(c.Context(), c.guild.ID))
	})
}

func TestContractPoolReadsASessionThatItCannotResume(t *testing.T) {
	onBoth(t, func(c *contract) {
		s, _ := c.connected()
		s.start(c.song())
		reports := c.runPool(s.ready.SessionID)
		found := testkit.Receive(c, reports.found)
		c.equal("guilds", guildsOf(found), []string{c.guild.ID})
		c.equal("orphaned, and playing", found.Orphaned && found.Players[0].Track != nil, true)
		c.equal("resumed", testkit.Receive(c, reports.changed).Resumed, false)
		c.must(found.Session.Destroy(c.Context(), c.guild.ID))
		s.expect("TrackEnd stopped 1")
	})
}
