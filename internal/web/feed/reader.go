package feed

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"segue/internal/locale"
	"segue/queue"
)

// mostBehind is how many bytes of frames may wait for one reader. Readers share
// the frames, so many slow ones cost little more than one.
const mostBehind = 8 << 20

// ErrBehind ends a reader that does not keep up.
var ErrBehind = errors.New("the reader fell behind")

// Audience says which frames a reader gets.
type Audience struct {
	// Guild is empty for all guilds.
	Guild queue.GuildID
	// Person, if set, also gets their own notifications in Guild.
	Person queue.UserID
	// Language is that of notifications and playback errors. Nil is English.
	Language *locale.Language
	// NowPlayingOnly leaves out all but the player and its progress.
	NowPlayingOnly bool
}

// Reader holds the frames that one client has yet to be sent.
type Reader struct {
	audience Audience
	drop     context.CancelCauseFunc
	ready    chan struct{}

	mu      sync.Mutex
	frames  [][]byte
	waiting int
}

// Subscribe returns a reader of every event from now until the returned context
// ends, which it does with ctx or with [ErrBehind].
func (h *Hub) Subscribe(ctx context.Context, audience Audience) (context.Context, *Reader) {
	audience.Language = cmp.Or(audience.Language, locale.English)
	ctx, drop := context.WithCancelCause(ctx)
	reader := &Reader{audience: audience, drop: drop, ready: make(chan struct{}, 1)}
	h.subscribed.Add(1)
	h.post(func() { h.enrol(reader) })
	context.AfterFunc(ctx, func() {
		h.subscribed.Add(-1)
		h.post(func() { h.release(reader) })
	})
	return ctx, reader
}

// Ready signals when [Reader.Take] may have something.
func (r *Reader) Ready() <-chan struct{} { return r.ready }

// Take returns the waiting frames, which are shared and must not be changed.
func (r *Reader) Take() [][]byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	frames := r.frames
	r.frames, r.waiting = nil, 0
	return frames
}

// offer queues frames, or drops a reader that is too far behind. The new frames
// do not count towards that, so one large change never drops a reader that keeps up.
func (r *Reader) offer(frames ...[]byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.waiting > mostBehind {
		r.drop(ErrBehind)
		return
	}
	for _, frame := range frames {
		r.frames, r.waiting = append(r.frames, frame), r.waiting+len(frame)
	}
	signal(r.ready)
}

func (h *Hub) enrol(reader *Reader) {
	if reader.audience.Guild == "" {
		h.everywhere[reader] = true
		return
	}
	s := h.stream(reader.audience.Guild)
	if s.readers == nil {
		s.readers, s.inboxes = map[*Reader]bool{}, map[queue.UserID]*inbox{}
	}
	s.readers[reader] = true
	if person := reader.audience.Person; person != "" {
		if s.inboxes[person] == nil {
			s.inboxes[person] = &inbox{readers: map[*Reader]bool{}}
		}
		s.inboxes[person].readers[reader] = true
	}
}

func (h *Hub) release(reader *Reader) {
	if reader.audience.Guild == "" {
		delete(h.everywhere, reader)
		return
	}
	s := h.streams[reader.audience.Guild]
	delete(s.readers, reader)
	s.keepUntil = time.Now().Add(lingerTime)
	if box := s.inboxes[reader.audience.Person]; box != nil {
		delete(box.readers, reader)
		box.keepUntil = s.keepUntil
	}
}
