// Package feed turns the changes of guilds into numbered frames, and hands them
// to readers.
//
// One goroutine owns all of its state. Everybody else, the guilds' loops
// included, only queues a job for it, so neither encoding nor any reader can hold up
// the music.
package feed

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"segue/internal/actions"
	"segue/internal/player"
	"segue/internal/web/wire"
	"segue/queue"
)

const (
	tickInterval = time.Second
	// progressInterval, with a tick on top, stays within the promised 5 seconds.
	progressInterval = 3 * time.Second
	// lingerTime is how long a guild is followed after the last sign of
	// interest, so that a client's next step finds its seq unbroken.
	lingerTime = time.Minute
)

// Hub is the feed of the guilds that this process owns. It is a [player.Observer].
type Hub struct {
	mu      sync.Mutex
	jobs    []func()
	stopped bool
	wake    chan struct{}
	// subscribed counts the readers, those yet to be enrolled included.
	subscribed atomic.Int64

	// The rest belongs to [Hub.Run].
	streams map[queue.GuildID]*stream
	// everywhere holds the readers of all guilds.
	everywhere map[*Reader]bool
	// retired is the highest seq of any stream that was dropped.
	retired int64
}

// NewHub returns a hub, which holds its jobs until it runs.
func NewHub() *Hub {
	return &Hub{wake: make(chan struct{}, 1), streams: map[queue.GuildID]*stream{}, everywhere: map[*Reader]bool{}}
}

// Run serves until ctx ends.
func (h *Hub) Run(ctx context.Context) {
	ticks := time.NewTicker(tickInterval)
	defer ticks.Stop()
	for {
		select {
		case <-h.wake:
			h.work()
		case <-ticks.C:
			h.work()
			h.tick(time.Now())
		case <-ctx.Done():
			h.mu.Lock()
			h.jobs, h.stopped = nil, true
			h.mu.Unlock()
			return
		}
	}
}

func (h *Hub) post(job func()) {
	h.enqueue(job)
	signal(h.wake)
}

// enqueue adds a job without waking the hub. It runs at the next post or tick.
func (h *Hub) enqueue(job func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.stopped {
		h.jobs = append(h.jobs, job)
	}
}

func (h *Hub) work() {
	h.mu.Lock()
	jobs := h.jobs
	h.jobs = nil
	h.mu.Unlock()
	for _, job := range jobs {
		job()
	}
}

func signal(waiter chan<- struct{}) {
	select {
	case waiter <- struct{}{}:
	default:
	}
}

// Answer is a result that the hub has yet to give.
type Answer[T any] chan T

// Wait returns the answer. A hub that has stopped gives none, so ctx must end with it.
func (a Answer[T]) Wait(ctx context.Context) (T, error) {
	select {
	case value := <-a:
		return value, nil
	case <-ctx.Done():
		return *new(T), context.Cause(ctx)
	}
}

func ask[T any](h *Hub, question func() T) Answer[T] {
	answer := make(Answer[T], 1)
	h.post(func() { answer <- question() })
	return answer
}

// GuildChanged implements [player.Observer]. What counts as before is the view
// that readers last heard of, if any, which outlasts the unloading of an idle guild.
func (h *Hub) GuildChanged(before, after *player.View) {
	h.enqueue(func() { h.advance(before, after, time.Now()) })
	if h.subscribed.Load() > 0 { // without readers, waking the hub would only delay the next track
		signal(h.wake)
	}
}

// Noticed implements [player.Observer].
func (h *Hub) Noticed(view *player.View, notice player.Notice) {
	h.post(func() {
		if s := h.streams[view.Guild]; s != nil && isFailure(notice) {
			h.publishFailure(s, failure{notice, view.Player.Pause == queue.PausedFailing})
		}
	})
}

// PlaylistChanged announces a server playlist to the guild, and a personal one
// to its owner alone, wherever they are signed in.
func (h *Hub) PlaylistChanged(actor player.Actor, scope actions.Scope) {
	changeIn := func(s *stream) wire.Event {
		return wire.PlaylistChange{Scope: string(scope), Fetch: wire.GuildPath(s.guild) + "/playlists"}
	}
	h.post(func() {
		if scope == actions.Server {
			s := h.stream(actor.Guild)
			h.publish(s, changeIn(s))
			return
		}
		for _, s := range h.streams {
			if s.inboxes[actor.User] != nil {
				s.sendTo(actor.User, changeIn(s))
			}
		}
	})
}

// Moment is a view, and the seq of the last event that it includes.
type Moment struct {
	*player.View
	Seq int64
}

// Mark finds a view's place in the feed. It must be called inside the guild's
// loop, with the view that observers last received: see [player.Inspect].
func (h *Hub) Mark(view *player.View) Answer[Moment] {
	return ask(h, func() Moment {
		s := h.stream(view.Guild)
		s.view, s.keepUntil = view, time.Now().Add(lingerTime)
		return Moment{view, s.seq}
	})
}

// Playback gives the state of each guild in which the bot is in voice.
func (h *Hub) Playback() Answer[map[queue.GuildID]wire.Playback] {
	return ask(h, func() map[queue.GuildID]wire.Playback {
		states := make(map[queue.GuildID]wire.Playback, len(h.streams))
		for guild, s := range h.streams {
			if s.joined() {
				states[guild] = wire.PlaybackOf(s.view)
			}
		}
		return states
	})
}
