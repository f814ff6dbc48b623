package web

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/player"
	"segue/internal/web/access"
	"segue/internal/web/feed"
	"segue/internal/web/openapi"
	"segue/internal/web/wire"
)

const (
	// pingInterval is also how often a socket's credential is checked again.
	pingInterval = 20 * time.Second
	// silenceLimit is how long a client may take to answer pings, or to take one frame.
	silenceLimit = 3 * pingInterval
	// closeWait keeps the closing handshake within the time that a shutdown allows.
	closeWait   = 500 * time.Millisecond
	mostInbound = 4 << 10

	// closeSignedOut is the close code after which reconnecting is of no use.
	closeSignedOut = 4401
)

var writeBuffers sync.Pool

func feedRoute() route {
	return route{Operation: openapi.Operation{Method: get, Path: feedPath}, level: viewer, serve: serveFeed}
}

// serveFeed subscribes before the handshake ends, so that a snapshot which the
// client fetches after it is followed by every later event.
func serveFeed(c *call) error {
	if err := c.authorize(viewer); err != nil {
		return err
	}
	ctx, end := context.WithCancelCause(c.ctx)
	defer end(nil)
	release, err := c.server.sockets.admit(c.caller, end)
	if err != nil {
		return err
	}
	defer release()

	audience := feed.Audience{Guild: c.guild, Language: c.printer.Language, NowPlayingOnly: c.caller.Kind == access.Overlay}
	if c.caller.Kind == access.Person {
		audience.Person = c.caller.User
	}
	s := &socket{call: c}
	ctx, s.reader = c.hub.Subscribe(ctx, audience)
	greeting, err := s.greeting()
	if err != nil {
		return err
	}
	upgrader := websocket.Upgrader{
		ReadBufferSize: 256, WriteBufferPool: &writeBuffers,
		CheckOrigin: func(*http.Request) bool { return true }, // identify has checked it
		Error: func(w http.ResponseWriter, _ *http.Request, status int, _ error) {
			writeJSON(w, status, problem{needSocket})
		},
	}
	if conn, refused := upgrader.Upgrade(c.w, c.request, nil); refused == nil {
		s.conn = conn
		s.run(ctx, end, greeting)
	}
	return nil
}

// socket is one client of the feed.
type socket struct {
	*call
	conn   *websocket.Conn
	reader *feed.Reader
}

// greeting makes the hub know the guild, so that its next change comes as a
// difference. An overlay, which needs no snapshot, is sent the player.
func (s *socket) greeting() ([][]byte, error) {
	if s.guild == "" {
		return nil, nil
	}
	moment, err := s.moment(s.ctx, s.guild)
	if err != nil || s.caller.Kind != access.Overlay {
		return nil, err
	}
	return [][]byte{wire.Encode(s.guild, moment.Seq, wire.PlayerOf(moment.View, time.Now()))}, nil
}

func (s *socket) run(ctx context.Context, end context.CancelCauseFunc, greeting [][]byte) {
	var work sync.WaitGroup
	defer work.Wait()
	defer s.conn.Close()
	hungUp := make(chan struct{})
	work.Go(func() { end(s.write(ctx, greeting)) })
	work.Go(func() {
		end(s.read())
		close(hungUp)
	})
	end(s.recheckAccess(ctx))

	closeFrame := websocket.FormatCloseMessage(closeCode(context.Cause(ctx)))
	deadline := time.Now().Add(closeWait)
	_ = s.conn.WriteControl(websocket.CloseMessage, closeFrame, deadline) // a stalled client gets none
	select {
	case <-hungUp:
	case <-time.After(time.Until(deadline)):
	}
}

func closeCode(cause error) (code int, reason string) {
	switch {
	case errors.Is(cause, player.ErrStopping):
		return websocket.CloseGoingAway, cause.Error()
	case errors.Is(cause, feed.ErrBehind):
		return websocket.CloseTryAgainLater, cause.Error()
	case errors.Is(cause, access.ErrUnknown), errors.Is(cause, access.ErrNotMember):
		return closeSignedOut, cause.Error()
	}
	return websocket.CloseNormalClosure, ""
}

func (s *socket) write(ctx context.Context, frames [][]byte) error {
	pings := time.NewTicker(pingInterval)
	defer pings.Stop()
	for {
		for _, frame := range frames {
			if err := s.send(websocket.TextMessage, frame); err != nil {
				return err
			}
		}
		frames = nil
		select {
		case <-s.reader.Ready():
			frames = s.reader.Take()
		case <-pings.C:
			if err := s.send(websocket.PingMessage, nil); err != nil {
				return err
			}
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func (s *socket) send(kind int, payload []byte) error {
	_ = s.conn.SetWriteDeadline(time.Now().Add(silenceLimit)) // it only sets a field
	return s.conn.WriteMessage(kind, payload)
}

// read passes over whatever the client says, and returns when it has gone.
func (s *socket) read() error {
	alive := func(string) error { return s.conn.SetReadDeadline(time.Now().Add(silenceLimit)) }
	s.conn.SetReadLimit(mostInbound)
	s.conn.SetPongHandler(alive)
	err := alive("")
	for err == nil {
		_, _, err = s.conn.ReadMessage()
	}
	return err
}

// recheckAccess returns when ctx ends, or the caller has lost access. A store or a
// Discord that does not answer closes nothing.
func (s *socket) recheckAccess(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pingInterval):
		}
		_, err := s.server.identify(s.request)
		if err == nil {
			err = s.members.Recheck(ctx, s.caller)
		}
		if code, _ := closeCode(err); code == closeSignedOut {
			return err
		}
	}
}
