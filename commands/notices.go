package commands

import (
	"cmp"
	"context"
	"errors"
	"slices"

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
	p, failed := d.guildPrinter(view), false
	for _, notice := range notices {
		if notice.Kind != step.TrackFailed {
			others = append(others, noticeLine(p, view, notice))
			continue
		}
		if notice.Streak == 1 && !failed {
			d.failures, d.failurePost = nil, ""
		}
		d.failures, failed = append(d.failures[max(0, len(d.failures)-queue.MaxFailures):], noticeLine(p, view, notice)), true
	}
	channel := cmp.Or(view.Player.TextChannel, view.Settings.PanelChannel)
	if len(notices) == 0 || !d.mayPost(channel) {
		return
	}
	var err error
	if failed {
		paused := when(view.Player.Pause == queue.PausedFailing, p.Say("notice.queue_paused"))
		message := discord.Message{Content: latestLines(append(slices.Clip(d.failures), paused))}
		err = d.showFailures(ctx, channel, &message)
	}
	if content := latestLines(others[max(0, len(others)-3):]); content != "" && err == nil {
		_, err = d.postNotice(ctx, channel, &discord.Message{Content: content})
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
	d.failurePost, err = d.postNotice(ctx, channel, message)
	return err
}

// postNotice posts a message that stays, except in a request channel.
func (d *display) postNotice(ctx context.Context, channel queue.ChannelID, message *discord.Message) (queue.MessageID, error) {
	posted, err := d.Discord.Post(ctx, channel, message)
	if err == nil && d.takesRequests(&d.latest().Settings, channel) {
		d.tidier.removeOwn(posting{channel, posted}, lingeringTime)
	}
	return posted, err
}

// latestLines joins as many of the last lines as fit in a message.
func latestLines(all []string) string {
	for len(all) > 1 && text.Size(lines(all...)) > longestContent {
		all = all[1:]
	}
	return text.Fit(lines(all...), longestContent)
}

func noticeLine(p text.Printer, view *player.View, notice player.Notice) string {
	kept := hasKept(&view.State)
	switch {
	case notice.Kind == step.TrackFailed:
		track := &notice.Entry.Track
		return p.Say("notice.track_failed", "title", bold(p, track), "reason", p.ExplainSkip(track, notice.Reason))
	case notice.Kind == step.AutoplayDry:
		return p.Say("notice.autoplay_dry")
	case notice.Kind == step.SourceDown:
		track := &notice.Entry.Track
		return p.Sentences(p.Say("notice.source_down", "title", bold(p, track)), p.ExplainSkip(track, notice.Reason), p.Say("notice.keep_trying"))
	case notice.Kind == step.Unheard:
		return p.ExplainUnheard(notice.Reason)
	case notice.Kind == step.VoiceDown:
		return p.VoiceDown(notice.Reason)
	case errors.Is(notice.Reason, voice.ErrRemoved), errors.Is(notice.Reason, voice.ErrIdle) && !kept:
		return ""
	}
	sentence, _ := p.Explain(notice.Reason)
	return p.Sentences(sentence, when(kept, p.Say("playback.queue_kept")))
}
