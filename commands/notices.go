package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"segue/internal/discord"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

// postNotices posts one message for a run of failures, however long it gets, and one for all else.
func (d *display) postNotices(ctx context.Context, view *player.View, notices []player.Notice) {
	var others []string
	failed := false
	for _, notice := range notices {
		if notice.Kind != step.TrackFailed {
			others = append(others, noticeLine(view, notice))
			continue
		}
		if notice.Streak == 1 && !failed {
			d.failures, d.failurePost = nil, ""
		}
		line := fmt.Sprintf(text.TrackFailed, bold(&notice.Entry.Track), text.ExplainSkip(&notice.Entry.Track, notice.Reason))
		d.failures, failed = append(d.failures[max(0, len(d.failures)-queue.MaxFailures):], line), true
	}
	channel := cmp.Or(view.Player.TextChannel, view.Settings.PanelChannel)
	if len(notices) == 0 || !d.mayPost(channel) {
		return
	}
	var err error
	if failed {
		message := discord.Message{Content: lines(lines(d.failures...), when(view.Player.Pause == queue.PausedFailing, text.QueuePaused))}
		err = d.showFailures(ctx, channel, &message)
	}
	if content := lines(others[max(0, len(others)-3):]...); content != "" && err == nil {
		_, err = d.Discord.Post(ctx, channel, &discord.Message{Content: content})
	}
	if err := d.handleRefusal(ctx, err, channel); err != nil && ctx.Err() == nil {
		d.Log.Warn("cannot post a notice", "guild", d.guild, "error", err)
	}
}

// showFailures edits the message of the present run of failures, or else posts a new one.
func (d *display) showFailures(ctx context.Context, channel queue.ChannelID, message *discord.Message) (err error) {
	if d.failurePost != "" {
		if err := d.Discord.Edit(ctx, channel, d.failurePost, message); err == nil {
			return nil
		}
	}
	d.failurePost, err = d.Discord.Post(ctx, channel, message)
	return err
}

func noticeLine(view *player.View, notice player.Notice) string {
	kept := hasKept(&view.State)
	switch {
	case notice.Kind == step.AutoplayDry:
		return text.AutoplayDry
	case notice.Kind == step.SourceDown:
		return fmt.Sprintf(text.SourceDown, bold(&notice.Entry.Track), text.ExplainSkip(&notice.Entry.Track, notice.Reason))
	case notice.Kind == step.Unheard:
		return text.ExplainUnheard(notice.Reason)
	case notice.Kind == step.VoiceDown:
		return text.VoiceDown(notice.Reason)
	case errors.Is(notice.Reason, voice.ErrRemoved), errors.Is(notice.Reason, voice.ErrIdle) && !kept:
		return ""
	}
	sentence, _ := text.Explain(notice.Reason)
	return sentences(sentence, when(kept, text.QueueKept))
}
