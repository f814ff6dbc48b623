package e2e_test

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// flood repeats a request until it is refused for its rate.
func (c *client) flood(line string) {
	c.t.Helper()
	var refusal answer
	testkit.Until(c.t, line+" is limited", func() bool {
		for range 50 {
			if refusal = c.do(line, nil); refusal.status == http.StatusTooManyRequests {
				return true
			}
		}
		return false
	})
	equal(c.t, refusal.header.Get("Retry-After"), "1")
}

func TestAPersonsRequestsAreLimited(t *testing.T) {
	s := start(t)
	ada := s.signIn(s.Ada)
	ada.flood("GET /api/v1/session")
	s.key.ok("GET ", nil)
	s.signIn(s.Guild.Owner).ok("GET ", nil)
}

func TestCommandsShareDiscordsLimit(t *testing.T) {
	s := start(t)
	ada := s.signIn(s.Ada)
	s.Until("the dashboard is refused for what was done in Discord", func() bool {
		for range 10 {
			s.Do("/volume")
		}
		return strings.Contains(ada.do("POST /player/pause", nil).at("error"), "30 commands in 10 seconds")
	})
	ada.ok("GET ", nil)
}

func TestGuessingIsLimited(t *testing.T) {
	s := start(t)
	ada := s.signIn(s.Ada)
	const proxied, guesser = "X-Forwarded-For", "192.0.2.66"
	s.stranger().with(proxied, guesser).with("Cookie", "segue_1=guess").flood("GET /player")
	s.key.with(proxied, guesser).ok("GET /player", nil)
	ada.with(proxied, "192.0.2.7").ok("GET /player", nil)
}

func TestAPersonsSocketsAreLimited(t *testing.T) {
	s := start(t)
	ada := s.signIn(s.Ada)
	var last *socket
	for range 10 {
		last = ada.listen("")
	}
	s.signIn(s.Ada).turnedAway("", 429)
	_ = last.WriteMessage(websocket.BinaryMessage, make([]byte, 5000))
	last.closes(1009)
	s.Until("the socket is counted out", func() bool { return s.Bot.Metric("segue_feed_clients") == 9 })
	ada.listen("")
}

func TestOversizedRequestsAreRefusedUnread(t *testing.T) {
	s := start(t)
	for request, want := range map[string]int{
		"/queue HTTP/1.1\r\nContent-Length: 300000":                    413,
		"/playlist/import?name=x HTTP/1.1\r\nContent-Length: 11000000": 413,
		"/queue HTTP/1.1\r\nCookie: " + strings.Repeat("x", 40<<10):    431,
	} {
		conn := testkit.Must(net.Dial("tcp", strings.TrimPrefix(s.Bot.URL, "http://")))
		defer conn.Close()
		fmt.Fprintf(conn, "POST /api/v1/guilds/%s%s\r\nHost: segue\r\nAuthorization: Bearer %s\r\n\r\n", s.Guild.ID, request, rig.APIKey)
		response, err := http.ReadResponse(bufio.NewReader(conn), nil)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		equal(t, response.StatusCode, want)
	}
}
