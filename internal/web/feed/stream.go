package feed

import (
	"cmp"
	"maps"
	"time"

	"segue/internal/player"
	"segue/internal/web/wire"
	"segue/queue"
)

// stream is one guild's feed. It exists while the bot is in voice there, or
// somebody is interested.
type stream struct {
	guild queue.GuildID
	// view is the guild as of seq, or nil if it has not been seen yet.
	view *player.View
	seq  int64

	readers    map[*Reader]bool
	inboxes    map[queue.UserID]*inbox
	keepUntil  time.Time
	progressAt time.Time
}

func (s *stream) joined() bool { return s.view != nil && s.view.Player.Joined }

func (s *stream) wanted(now time.Time) bool { return len(s.readers) > 0 || now.Before(s.keepUntil) }

// stream returns a guild's stream, and starts one if need be. Its seq begins at
// the clock's microseconds, so that it continues no earlier stream of this
// process or another: whoever followed that one sees a gap. A double holds such
// numbers exactly.
func (h *Hub) stream(guild queue.GuildID) *stream {
	s := h.streams[guild]
	if s == nil {
		s = &stream{guild: guild, seq: max(time.Now().UnixMicro(), h.retired+1)}
		h.streams[guild] = s
	}
	return s
}

// advance moves a guild's stream on to a new view.
func (h *Hub) advance(before, after *player.View, now time.Time) {
	s := h.stream(after.Guild)
	before, s.view = cmp.Or(s.view, before), after
	if len(h.everywhere) > 0 {
		s.keepUntil = now.Add(lingerTime)
	}
	switch {
	case !s.wanted(now):
		s.seq++ // stands for the events that nobody needed
		h.dropIfIdle(s, now)
	case before == nil: // there is nothing to compare with, and the new seq has clients fetch a snapshot
		h.publish(s, wire.PlayerOf(after, now))
	default:
		delta := queue.Diff(before.Queue, after.Queue)
		h.publish(s, changes(before, after, delta, now)...)
		s.notifyOfQueue(before, delta)
	}
}

func (h *Hub) dropIfIdle(s *stream, now time.Time) {
	if !s.joined() && !s.wanted(now) {
		h.retired = max(h.retired, s.seq)
		delete(h.streams, s.guild)
	}
}

func (h *Hub) hasReaders(s *stream) bool { return len(s.readers)+len(h.everywhere) > 0 }

// publish numbers events, and encodes each once for all of its readers.
func (h *Hub) publish(s *stream, events ...wire.Event) {
	if len(events) == 0 || !h.hasReaders(s) {
		s.seq += int64(len(events))
		return
	}
	var all, nowPlaying [][]byte
	for _, event := range events {
		s.seq++
		frame := wire.Encode(s.guild, s.seq, event)
		all = append(all, frame)
		switch event.(type) {
		case wire.Player, wire.Progress:
			nowPlaying, s.progressAt = append(nowPlaying, frame), time.Now()
		}
	}
	for _, readers := range []map[*Reader]bool{s.readers, h.everywhere} {
		for reader := range readers {
			if reader.audience.NowPlayingOnly {
				reader.offer(nowPlaying...)
			} else {
				reader.offer(all...)
			}
		}
	}
}

// tick reports progress, and forgets what nobody has come back for.
func (h *Hub) tick(now time.Time) {
	for _, s := range h.streams {
		if h.hasReaders(s) && s.joined() && wire.PlaybackOf(s.view) == wire.Playing && now.Sub(s.progressAt) >= progressInterval {
			h.publish(s, wire.Progress{Position: s.view.Position(now), Duration: s.view.Player.Current.Entry.Track.Length})
		}
		maps.DeleteFunc(s.inboxes, func(_ queue.UserID, box *inbox) bool { return len(box.readers) == 0 && now.After(box.keepUntil) })
		h.dropIfIdle(s, now)
	}
}
