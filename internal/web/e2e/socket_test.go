package e2e_test

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/sim/testkit"
)

// socket is a client of the feed.
type socket struct {
	t testing.TB
	*websocket.Conn
	// seen holds each frame read so far.
	seen []body
}

// dial returns the handshake's status, and a socket if that is 101.
func (c *client) dial(query string) (*socket, int) {
	c.t.Helper()
	conn, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(c.base, "http")+"/ws"+query, c.headers())
	if response == nil {
		c.t.Fatal(err)
	}
	defer response.Body.Close()
	if err != nil {
		return nil, response.StatusCode
	}
	c.t.Cleanup(func() { conn.Close() })
	return &socket{t: c.t, Conn: conn}, response.StatusCode
}

func (c *client) listen(query string) *socket {
	c.t.Helper()
	opened, status := c.dial(query)
	equal(c.t, status, 101)
	return opened
}

func (c *client) turnedAway(query string, want int) {
	c.t.Helper()
	_, status := c.dial(query)
	equal(c.t, status, want)
}

func (s *socket) read() (body, error) {
	s.t.Helper()
	_, frame, err := s.ReadMessage()
	if err != nil {
		return nil, err
	}
	var value any
	if err := errors.Join(json.Unmarshal(frame, &value), document.Components.Schemas["Frame"].Value.VisitJSON(value)); err != nil {
		s.t.Fatalf("%s: %v", frame, err)
	}
	s.seen = append(s.seen, frame)
	return frame, nil
}

// await reads up to a frame of a type with some facts, each written as path=value.
func (s *socket) await(kind string, facts ...string) body {
	s.t.Helper()
	_ = s.SetReadDeadline(time.Now().Add(testkit.Patience))
	for {
		frame, err := s.read()
		if err != nil {
			s.t.Fatalf("waiting for %s with %q: %v, after %s", kind, facts, err, s.seen)
		}
		if frame.lacking(append(facts, "type="+kind)) == "" {
			return frame
		}
	}
}

// closes reads to the end, and expects a close code.
func (s *socket) closes(code int) {
	s.t.Helper()
	_ = s.SetReadDeadline(time.Now().Add(testkit.Patience))
	var err error
	for err == nil {
		_, err = s.read()
	}
	if !websocket.IsCloseError(err, code) {
		s.t.Fatalf("the socket ended with %v, not with code %d", err, code)
	}
}

// unbroken expects the frames read to have continued a snapshot with no gap.
func (s *socket) unbroken(snapshot answer) {
	s.t.Helper()
	last := snapshot.seq()
	for _, frame := range s.seen {
		if seq := frame.seq(); seq > snapshot.seq() {
			equal(s.t, seq, last+1)
			last = seq
		}
	}
}

// seq is 0 for a frame outside the sequence.
func (b body) seq() int64 {
	seq, _ := strconv.ParseInt(b.at("seq"), 10, 64)
	return seq
}
