package lavalink

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"

	"segue/internal/fastjson"
	"segue/internal/process/wait"
)

const (
	// The node sends no pings, so only ours tell a hung node from a quiet one.
	pingInterval = 2 * time.Second
	silenceLimit = 7 * time.Second
	dialTimeout  = 3 * time.Second
	// resumeTimeout is how long the node plays on for a process that has gone.
	resumeTimeout = 5 * time.Minute
	// parkDelay lets the node notice that the old socket has closed. Until it
	// has, it refuses to resume.
	parkDelay = 100 * time.Millisecond
)

// errMayBeParked means that the node refused to resume a session, and then did not
// know it. Either it is gone, or the node noticed in between that its socket had closed.
var errMayBeParked = errors.New("the session may just have been parked")

type try int

const (
	firstTry try = iota
	secondTry
)

// run keeps the node connected until ctx ends.
func (n *Node) run(ctx context.Context, userID string, listener Listener) {
	defer n.Close()
	pause := &backoff.ExponentialBackOff{InitialInterval: parkDelay, MaxInterval: 2 * time.Second, Multiplier: 2}
	lastLogged := "" // so that a failure that repeats is logged once
	for {
		for !listener.MayConnect() {
			if err := wait.For(ctx, parkDelay); err != nil {
				return
			}
		}
		err := n.connect(ctx, userID, listener, firstTry)
		if errors.Is(err, errMayBeParked) {
			err = n.connect(ctx, userID, listener, secondTry)
		}
		wasUp := n.connection.Swap(nil) != nil
		if ctx.Err() != nil {
			return
		}
		if wasUp {
			n.lostAt.Store(n.heardAt.Load())
			n.log.Warn("lost the connection to a node", "error", err)
			pause.Reset()
			lastLogged = ""
		} else {
			n.markDown(listener)
		}
		if !wasUp && err.Error() != lastLogged {
			lastLogged = err.Error()
			n.log.Warn("cannot connect to a node; still trying", "error", err)
		}
		if err := wait.For(ctx, pause.NextBackOff()); err != nil {
			return
		}
	}
}

// markDown records a failed attempt to connect, and tells the listener of the first in a row.
func (n *Node) markDown(listener Listener) {
	wasDown := n.down.Swap(true)
	if !wasDown {
		listener.NodeChanged(n)
	}
}

// connect serves one socket until it fails, and always returns an error.
func (n *Node) connect(ctx context.Context, userID string, listener Listener, try try) error {
	socket, err := n.dial(ctx, userID)
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return keepAlive(ctx, socket) })
	group.Go(func() error {
		return n.read(socket, listener, func(ready *frame) {
			// In a goroutine of its own, because the events that the node has held follow at once and must be read.
			group.Go(func() error {
				if err := n.establish(ctx, ready, listener, try); err != nil {
					return err
				}
				return n.renewGuard(ctx)
			})
		})
	})
	return group.Wait()
}

func (n *Node) dial(ctx context.Context, userID string) (*websocket.Conn, error) {
	header := http.Header{"Authorization": {n.Password}, "User-Id": {userID}, "Client-Name": {"Segue/1"}}
	if id := n.SessionID(); id != "" {
		header.Set("Session-Id", id)
	}
	dialer := websocket.Dialer{HandshakeTimeout: dialTimeout}
	socket, response, err := dialer.DialContext(ctx, "ws"+strings.TrimPrefix(n.URL, "http")+"/v4/websocket", header)
	if response != nil {
		_ = response.Body.Close()
	}
	switch {
	case errors.Is(err, websocket.ErrBadHandshake):
		return nil, &Error{Status: response.StatusCode, Message: "is this Lavalink v4? Check LAVALINK_URL"}
	case err != nil:
		return nil, n.unreachable(err)
	}
	return socket, nil
}

// keepAlive pings until ctx ends, and then closes the socket.
func keepAlive(ctx context.Context, socket *websocket.Conn) error {
	defer socket.Close()
	ticker := time.NewTicker(pingInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			if err := socket.WriteControl(websocket.PingMessage, nil, time.Now().Add(pingInterval)); err != nil {
				return err
			}
		case <-ctx.Done():
			goodbye := websocket.FormatCloseMessage(websocket.CloseNormalClosure, "")
			_ = socket.WriteControl(websocket.CloseMessage, goodbye, time.Now().Add(parkDelay))
			return ctx.Err()
		}
	}
}

func (n *Node) read(socket *websocket.Conn, listener Listener, ready func(*frame)) error {
	markHeard := func() error {
		now := time.Now()
		n.heardAt.Store(now.UnixNano())
		return socket.SetReadDeadline(now.Add(silenceLimit))
	}
	socket.SetPongHandler(func(string) error { return markHeard() })
	var buffer bytes.Buffer
	for {
		buffer.Reset()
		if err := markHeard(); err != nil {
			return err
		}
		_, message, err := socket.NextReader()
		if err == nil {
			_, err = buffer.ReadFrom(message)
		}
		if err != nil {
			// A node that answered the latest ping was playing until now. One that hung stopped when it was last heard.
			if time.Since(time.Unix(0, n.heardAt.Load())) < pingInterval+pingInterval/4 {
				_ = markHeard()
			}
			return err
		}
		n.dispatch(buffer.Bytes(), listener, ready)
	}
}

func (n *Node) dispatch(message []byte, listener Listener, ready func(*frame)) {
	received := new(frame)
	// After a field of the wrong type, the decoder still fills in the others.
	if err := fastjson.Unmarshal(message, received); err != nil {
		n.log.Debug("a node sent a frame that cannot be read in full", "error", err)
	}
	switch received.Op {
	case "ready":
		ready(received)
	case "stats":
		n.stats.Store(&received.Stats)
	case "playerUpdate":
		received.Type = PlayerUpdate
		listener.NodeEvent(n, &received.Event)
	case "event":
		switch received.Type {
		case TrackException:
			n.addTrouble(exceptionTrouble)
		case TrackStuck:
			n.addTrouble(stuckTrouble)
		}
		listener.NodeEvent(n, &received.Event)
	}
}

// establish makes a session fit for use, and then offers it.
func (n *Node) establish(ctx context.Context, ready *frame, listener Listener, try try) (err error) {
	connection := &Connection{Session: n.Session(ready.SessionID), Resumed: ready.Resumed, Context: ctx}
	connection.Info, err = n.Info(ctx)
	if err != nil {
		return err
	}
	if earlier := n.SessionID(); earlier != "" {
		found := Found{Session: n.Session(earlier), Orphaned: !ready.Resumed}
		found.Players, err = found.Session.Players(ctx)
		switch gone := found.Orphaned && StatusOf(err) != 0; {
		case gone && try == firstTry:
			return errMayBeParked
		case err == nil:
			listener.NodeFound(n, found)
		case !gone:
			return err
		}
	}
	if err := connection.AllowResuming(ctx, resumeTimeout); err != nil {
		return err
	}
	if err := n.guardSession(ctx, connection); err != nil {
		return err
	}
	connection.Number, connection.OggSeeksCountFromZero = int(n.connections.Add(1)), connection.Info.predatesOggFix()
	if connection.Info.Version.TooOld() {
		n.log.Error("Discord refuses voice from this node: upgrade it to Lavalink 4.2 or later")
	}
	n.log.Info("connected to a node", "version", cmp.Or(connection.Info.Version.Semver, "unknown"), "resumed", ready.Resumed)
	n.SetSessionID(ready.SessionID)
	n.connection.Store(connection)
	n.down.Store(false)
	listener.NodeChanged(n)
	return nil
}
