package hub

import (
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

// closeGrace is how long a client has to answer a close frame.
const closeGrace = time.Second

// Frame is one outgoing text message.
type Frame struct {
	Data []byte
	// NotBefore holds back this frame and all behind it.
	NotBefore time.Time
	// Writing, if set, runs just before the frame goes on the wire.
	Writing func()

	closing bool
	// grace is how long the connection stays open after a close frame.
	grace time.Duration
}

// Socket is the server's end of a WebSocket. Sending never blocks, so it is
// safe under the hub's lock. The owner reads from Conn, and calls Drop when
// reading fails.
type Socket struct {
	Conn *websocket.Conn

	hub     *Hub
	wake    chan struct{}
	dropped chan struct{}
	drop    sync.Once

	mu     sync.Mutex
	queue  []Frame
	frozen bool
}

// Upgrade accepts a WebSocket. On failure it has already answered the request.
func (h *Hub) Upgrade(w http.ResponseWriter, r *http.Request, header http.Header) (*Socket, error) {
	upgrader := websocket.Upgrader{CheckOrigin: func(*http.Request) bool { return true }}
	conn, err := upgrader.Upgrade(w, r, header)
	if err != nil {
		return nil, fmt.Errorf("upgrade: %w", err)
	}
	conn.SetCloseHandler(func(int, string) error { return nil })
	s := &Socket{Conn: conn, hub: h, wake: make(chan struct{}, 1), dropped: make(chan struct{})}
	h.View(func() {
		if h.closed {
			s.Drop()
			return
		}
		h.workers.Go(s.write)
		h.workers.Go(s.dropAtShutdown)
	})
	return s, nil
}

// Send queues a frame.
func (s *Socket) Send(frame Frame) {
	s.change(func() { s.queue = append(s.queue, frame) })
}

// Close sends a close frame behind whatever is queued.
func (s *Socket) Close(code int, reason string) {
	s.Send(Frame{Data: websocket.FormatCloseMessage(code, reason), closing: true, grace: closeGrace})
}

// HangUp is Close, except that it does not wait for the client's answer.
func (s *Socket) HangUp(code int, reason string) {
	s.Send(Frame{Data: websocket.FormatCloseMessage(code, reason), closing: true})
}

// CloseNow sends a close frame ahead of anything queued, unless the code is
// zero. It can block, and so is not for use under the hub's lock.
//
// The owner answers a client's close frame with it once the close has taken
// effect, so that a client that has seen the answer can reconnect at once.
func (s *Socket) CloseNow(code int) {
	if code != 0 {
		_ = s.Conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, ""), time.Now().Add(closeGrace))
	}
}

// CloseCode returns the code of the close frame that ended reading, or zero.
func CloseCode(readErr error) int {
	if closing, ok := errors.AsType[*websocket.CloseError](readErr); ok && closing.Code != websocket.CloseAbnormalClosure {
		return closing.Code
	}
	return 0
}

// Drop cuts the connection without a close frame. Queued frames are lost.
func (s *Socket) Drop() {
	s.drop.Do(func() {
		close(s.dropped)
		_ = s.Conn.Close()
	})
}

// Freeze holds back every frame until Thaw.
func (s *Socket) Freeze() { s.change(func() { s.frozen = true }) }

// Thaw sends what Freeze held back.
func (s *Socket) Thaw() { s.change(func() { s.frozen = false }) }

func (s *Socket) change(apply func()) {
	s.mu.Lock()
	apply()
	s.mu.Unlock()
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *Socket) take() []Frame {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.frozen {
		return nil
	}
	frames := s.queue
	s.queue = nil
	return frames
}

// dropAtShutdown is apart from write, which a client that stops reading can block.
func (s *Socket) dropAtShutdown() {
	select {
	case <-s.hub.done:
		s.Drop()
	case <-s.dropped:
	}
}

func (s *Socket) write() {
	for {
		select {
		case <-s.wake:
		case <-s.dropped:
			return
		}
		for _, frame := range s.take() {
			s.hub.Sleep(time.Until(frame.NotBefore))
			if frame.closing {
				_ = s.Conn.WriteMessage(websocket.CloseMessage, frame.Data)
				time.AfterFunc(frame.grace, s.Drop)
				return
			}
			if frame.Writing != nil {
				frame.Writing()
			}
			// The reader is left to find the failure: the client's close
			// frame may still be unread, and its code matters.
			if s.Conn.WriteMessage(websocket.TextMessage, frame.Data) != nil {
				return
			}
		}
	}
}
