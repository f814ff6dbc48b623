package commands

import (
	"fmt"
	"time"

	"segue/internal/actions"
	"segue/internal/text"
	"segue/queue"
)

// aboutCurrent answers with a sentence about the track that a change left playing.
func aboutCurrent(format string) func(*queue.State, error) (answer, error) {
	return func(state *queue.State, err error) (answer, error) {
		if err != nil {
			return answer{}, err
		}
		return say(format, bold(&state.Player.Current.Entry.Track)), nil
	}
}

func pause(r *request) (answer, error) {
	return aboutCurrent(text.Paused)(r.actions.Pause(r.ctx, r.actor))
}

func back(r *request) (answer, error) {
	return aboutCurrent(text.WentBack)(r.actions.Back(r.ctx, r.actor))
}

func replay(r *request) (answer, error) {
	return aboutCurrent(text.Replaying)(r.actions.Replay(r.ctx, r.actor))
}

func resume(r *request) (answer, error) {
	joined, err := r.actions.Resume(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	return say("%s", lines(playingNote(joined), unheardNote(r, joined.Stage))), nil
}

func join(r *request) (answer, error) {
	joined, err := r.actions.Join(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	arrived := fmt.Sprintf(text.Joined, channelMention(joined.Player.VoiceChannel))
	return say("%s", lines(sentences(arrived, playingNote(joined)), unheardNote(r, joined.Stage))), nil
}

func playingNote(joined actions.Joined) string {
	switch current := joined.Player.Current.Entry; {
	case current == nil:
		return text.IdleHint
	case joined.Player.Pause == queue.PausedByPerson:
		return text.StillPaused
	default:
		return fmt.Sprintf(text.Resumed, bold(&current.Track))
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
	return skippedAnswer(skipped), nil
}

func skippedAnswer(skipped *actions.Skipped) answer {
	title := bold(&skipped.Entry.Track)
	if skipped.Pending() {
		return say(text.Voted, skipped.Tally.Votes, skipped.Tally.Needed, title)
	}
	next := text.QueueEnded
	if skipped.Next != nil {
		next = fmt.Sprintf(text.UpNow, bold(&skipped.Next.Track))
	}
	return say("%s", sentences(when(skipped.Tally.Needed > 0, text.VotePassed), fmt.Sprintf(text.Skipped, title), next))
}

func seek(r *request) (answer, error) {
	state, err := r.actions.Seek(r.ctx, r.actor, r.text("time"))
	if err != nil {
		return answer{}, err
	}
	current := &state.Player.Current
	return say(text.Sought, text.Clock(current.Position), bold(&current.Entry.Track)), nil
}

func volume(r *request) (answer, error) {
	if r.has("level") {
		_, err := r.actions.SetVolume(r.ctx, r.actor, r.integer("level"))
		return say(text.VolumeIs, r.integer("level")), err
	}
	view, err := r.view()
	if err != nil {
		return answer{}, err
	}
	return say(text.VolumeIs, view.Player.Volume), nil
}

func loop(r *request) (answer, error) {
	mode := queue.Loop(r.text("mode"))
	_, err := r.actions.SetLoop(r.ctx, r.actor, mode)
	return say("%s", text.LoopIs[mode]), err
}

func nowPlaying(r *request) (answer, error) {
	view, err := r.view()
	if err != nil {
		return answer{}, err
	}
	return show(panelMessage(view, time.Now())), nil
}

func leave(r *request) (answer, error) {
	state, err := r.actions.Leave(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	return say("%s", sentences(text.Left, when(hasKept(state), text.QueueKept))), nil
}

func hasKept(state *queue.State) bool {
	return state.Player.Current.Entry != nil || len(state.Queue) > 0
}

func stop(r *request) (answer, error) {
	_, err := r.actions.Stop(r.ctx, r.actor)
	return say(text.Stopped), err
}

func autoplay(r *request) (answer, error) {
	_, err := r.actions.SetAutoplay(r.ctx, r.actor, r.flag("enabled"))
	if r.flag("enabled") {
		return say(text.AutoplayOn), err
	}
	return say(text.AutoplayOff), err
}

func sleep(r *request) (answer, error) {
	state, err := r.actions.Sleep(r.ctx, r.actor, r.text("after"))
	switch {
	case err != nil:
		return answer{}, err
	case state.Player.Sleep.AfterTrack:
		return say(text.SleepAfter), nil
	case state.Player.Sleep.At.IsZero():
		return say(text.SleepOff), nil
	}
	return say(text.SleepAt, relativeTime(state.Player.Sleep.At)), nil
}
