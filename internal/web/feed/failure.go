package feed

import (
	"errors"

	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/text"
	"segue/internal/web/wire"
)

// failure is a notice of something going wrong, which each reader gets in their own language.
type failure struct {
	player.Notice
	// paused says that it was one too many, and has paused the queue.
	paused bool
}

func isFailure(notice player.Notice) bool {
	return !errors.Is(notice.Reason, voice.ErrIdle) && !errors.Is(notice.Reason, voice.ErrSleep)
}

func (f failure) in(p text.Printer) wire.PlaybackError {
	switch f.Kind {
	case step.TrackFailed:
		details := p.ExplainSkip(&f.Entry.Track, f.Reason)
		if f.paused {
			details = p.Sentences(details, p.Say("feed.queue_paused"))
		}
		return wire.PlaybackError{
			Message: p.Say("feed.track_failed", "title", p.Title(&f.Entry.Track)), Details: details, Recoverable: !f.paused, Track: wire.EntryOf(f.Entry),
		}
	case step.SourceDown:
		return wire.PlaybackError{
			Message: p.Say("feed.source_down", "title", p.Title(&f.Entry.Track)), Details: p.ExplainSkip(&f.Entry.Track, f.Reason),
			Recoverable: true, Track: wire.EntryOf(f.Entry),
		}
	case step.VoiceDown:
		return wire.PlaybackError{Message: p.Say("feed.stopped"), Details: p.VoiceDown(f.Reason), Recoverable: true}
	case step.Unheard:
		return wire.PlaybackError{Message: p.Say("feed.stopped"), Details: p.ExplainUnheard(f.Reason), Recoverable: true}
	case step.AutoplayDry:
		return wire.PlaybackError{Message: p.Say("feed.stopped"), Details: p.Say("feed.autoplay_dry")}
	}
	details, _ := p.Explain(f.Reason)
	return wire.PlaybackError{Message: p.Say("feed.stopped"), Details: details}
}

// publishFailure gives a failure one seq, and encodes it once for each language that is being read.
func (h *Hub) publishFailure(s *stream, failed failure) {
	s.seq++
	frames := map[*locale.Language][]byte{}
	for _, readers := range []map[*Reader]bool{s.readers, h.everywhere} {
		for reader := range readers {
			if reader.audience.NowPlayingOnly {
				continue
			}
			language := reader.audience.Language
			if frames[language] == nil {
				frames[language] = wire.Encode(s.guild, s.seq, failed.in(text.In(language)))
			}
			reader.offer(frames[language])
		}
	}
	if failed.Kind == step.TrackFailed || failed.Kind == step.SourceDown {
		s.notify(wire.Failed, failed.Entry, 0, func(p text.Printer) string {
			worded := failed.in(p)
			return p.Sentences(worded.Message, worded.Details)
		})
	}
}
