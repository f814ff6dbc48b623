package lavalink

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"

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

// run keeps the node connected until ctx ends.
func (n *Node) run(ctx context.Context, userID string, listener Listener) {
	defer n.Close()
	pause := &backoff.ExponentialBackOff{InitialInterval: parkDelay, MaxInterval: 2 * time.Second, Multiplier: 2}
	for complaint := ""; ; {
		err := n.connect(ctx, userID, listener)
		wasUp := n.connection.Swap(nil) != nil
		if ctx.Err() != nil {
			return
		}
		if wasUp {
			n.lostAt.Store(n.heardAt.Load())
			n.log.Warn("lost the connection to a node", "error", err)
			pause.Reset()
			complaint = ""
		} else if !n.down.Swap(true) {
			listener.NodeChanged(n)
		}
		if !wasUp && err.Error() != complaint {
			complaint = err.Error()
			n.log.Warn("cannot connect to a node; still trying", "error", err)
		}
		if wait.For(ctx, pause.NextBackOff()) != nil {
			return
		}
	}
}

// connect serves one socket until it fails, and always returns an error.
func (n *Node) connect(ctx context.Context, userID string, listener Listener) error {
	socket, err := n.dial(ctx, userID)
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return keepAlive(ctx, socket) })
	group.Go(func() error {
		return n.read(socket, listener, func(ready *frame) {
			// Beside the reader, because held events follow at once.
			group.Go(func() error { return n.establish(ctx, ready, listener) })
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
	heard := func(string) error {
		now := time.Now()
		n.heardAt.Store(now.UnixNano())
		return socket.SetReadDeadline(now.Add(silenceLimit))
	}
	socket.SetPongHandler(heard)
	for buffer := new(bytes.Buffer); ; buffer.Reset() {
		if err := heard(""); err != nil {
			return err
		}
		_, message, err := socket.NextReader()
		if err == nil {
			_, err = buffer.ReadFrom(message)
		}
		if err != nil {
			if failure, ok := errors.AsType[net.Error](err); !ok || !failure.Timeout() {
				_ = heard("") // unlike a node that hangs, it was playing until now
			}
			return err
		}
		n.dispatch(buffer.Bytes(), listener, ready)
	}
}

func (n *Node) dispatch(message []byte, listener Listener, ready func(*frame)) {
	received := new(frame)
	// After a field of the wrong type, the decoder still fills in the others.
	if err := json.Unmarshal(message, received); err != nil {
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
func (n *Node) establish(ctx context.Context, ready *frame, listener Listener) error {
	connection := &Connection{Session: n.Session(ready.SessionID), Resumed: ready.Resumed, Context: ctx}
	if refused := n.SessionID(); refused != "" && !ready.Resumed {
		silence(ctx, n.Session(refused))
	}
	var err error
	if connection.Info, err = n.Info(ctx); err != nil {
		return err
	}
	if err := connection.AllowResuming(ctx, resumeTimeout); err != nil {
		return err
	}
	if ready.Resumed {
		players, err := connection.Players(ctx)
		if err != nil {
			return err
		}
		guilds := make([]string, len(players))
		for i := range players {
			guilds[i] = players[i].GuildID
		}
		listener.NodeResumed(n, connection.Session, guilds)
	}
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

// silence destroys the players of a session that the node would not resume. If
// the node still thinks its socket open, they are still sounding.
func silence(ctx context.Context, session Session) {
	players, _ := session.Players(ctx) // usually it is simply gone
	var group errgroup.Group
	group.SetLimit(16)
	for _, player := range players {
		group.Go(func() error { return session.Destroy(ctx, player.GuildID) })
	}
	_ = group.Wait()
}
