package commands

import (
	"time"

	"segue/internal/actions"
	"segue/internal/text"
	"segue/queue"
)

// aboutCurrent answers with a message about the track that a change left playing.
func aboutCurrent(r *request, id string) func(*queue.State, error) (answer, error) {
	return func(state *queue.State, err error) (answer, error) {
		if err != nil {
			return answer{}, err
		}
		return r.say(id, "title", bold(r.printer(), &state.Player.Current.Entry.Track)), nil
	}
}

func pause(r *request) (answer, error) {
	return aboutCurrent(r, "playback.paused")(r.actions.Pause(r.ctx, r.actor))
}

func back(r *request) (answer, error) {
	return aboutCurrent(r, "playback.went_back")(r.actions.Back(r.ctx, r.actor))
}

func replay(r *request) (answer, error) {
	return aboutCurrent(r, "playback.replaying")(r.actions.Replay(r.ctx, r.actor))
}

func resume(r *request) (answer, error) {
	joined, err := r.actions.Resume(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	return plainly(playingNote(r.printer(), joined), unheardNote(r, joined.Stage)), nil
}

func join(r *request) (answer, error) {
	joined, err := r.actions.Join(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	p := r.printer()
	arrived := p.Say("playback.joined", "channel", channelMention(joined.Player.VoiceChannel))
	return plainly(p.Sentences(arrived, playingNote(p, joined)), unheardNote(r, joined.Stage)), nil
}

func playingNote(p text.Printer, joined actions.Joined) string {
	switch current := joined.Player.Current.Entry; {
	case current == nil:
		return p.Say("panel.idle_hint")
	case joined.Player.Pause == queue.PausedByPerson:
		return p.Say("added.still_paused")
	default:
		return p.Say("playback.playing", "title", bold(p, &current.Track))
	}
}

func skip(r *request) (answer, error) {
	skipping := actions.Skipping{AskedAt: r.Created()}
	if r.has("to") {
		skipping.To = actions.Positions(r.integer("to"), r.integer("to"))
	}
	skipped, err := r.actions.Skip(r.ctx, r.actor, skipping)
	if err != nil {
		return answer{}, err
	}
	return skippedAnswer(r.printer(), skipped), nil
}

func skippedAnswer(p text.Printer, skipped *actions.Skipped) answer {
	title := bold(p, &skipped.Entry.Track)
	if skipped.Pending() {
		return plainly(p.Say("playback.voted", "votes", skipped.Tally.Votes, "count", skipped.Tally.Needed, "title", title))
	}
	next := p.Say("playback.queue_ended")
	if skipped.Next != nil {
		next = p.Say("playback.up_now", "title", bold(p, &skipped.Next.Track))
	}
	return plainly(p.Sentences(when(skipped.Tally.Needed > 0, p.Say("playback.vote_passed")), p.Say("playback.skipped", "title", title), next))
}

func seek(r *request) (answer, error) {
	state, err := r.actions.Seek(r.ctx, r.actor, r.text("time"))
	if err != nil {
		return answer{}, err
	}
	current := &state.Player.Current
	return r.say("playback.sought", "time", text.Clock(current.Position), "title", bold(r.printer(), &current.Entry.Track)), nil
}

func volume(r *request) (answer, error) {
	if r.has("level") {
		if _, err := r.actions.SetVolume(r.ctx, r.actor, r.integer("level")); err != nil {
			return answer{}, err
		}
		return r.say("playback.volume", "percent", r.integer("level")), nil
	}
	view, err := r.view()
	if err != nil {
		return answer{}, err
	}
	return r.say("playback.volume", "percent", view.Player.Volume), nil
}

func loop(r *request) (answer, error) {
	mode := queue.Loop(r.text("mode"))
	if _, err := r.actions.SetLoop(r.ctx, r.actor, mode); err != nil {
		return answer{}, err
	}
	return r.say("playback.loop." + string(mode)), nil
}

func nowPlaying(r *request) (answer, error) {
	view, err := r.view()
	if err != nil {
		return answer{}, err
	}
	return show(panelMessage(r.printer(), view, time.Now())), nil
}

func leave(r *request) (answer, error) {
	state, err := r.actions.Leave(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	p := r.printer()
	return plainly(p.Sentences(p.Say("playback.left"), when(hasKept(state), p.Say("playback.queue_kept")))), nil
}

func hasKept(state *queue.State) bool {
	return state.Player.Current.Entry != nil || len(state.Queue) > 0
}

func stop(r *request) (answer, error) {
	if _, err := r.actions.Stop(r.ctx, r.actor); err != nil {
		return answer{}, err
	}
	return r.say("playback.stopped"), nil
}

func autoplay(r *request) (answer, error) {
	switch _, err := r.actions.SetAutoplay(r.ctx, r.actor, r.flag("enabled")); {
	case err != nil:
		return answer{}, err
	case r.flag("enabled"):
		return r.say("playback.autoplay_on"), nil
	}
	return r.say("playback.autoplay_off"), nil
}

func sleep(r *request) (answer, error) {
	state, err := r.actions.Sleep(r.ctx, r.actor, r.text("after"))
	switch {
	case err != nil:
		return answer{}, err
	case state.Player.Sleep.AfterTrack:
		return r.say("sleep.after_track"), nil
	case state.Player.Sleep.At.IsZero():
		return r.say("sleep.off"), nil
	}
	return r.say("sleep.at", "when", relativeTime(state.Player.Sleep.At)), nil
}
