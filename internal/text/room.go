package text

import (
	"errors"

	"segue/internal/engine/presence"
	"segue/internal/engine/voice"
	"segue/internal/player"
	"segue/queue"
)

// unheard says why nobody can hear the bot, and what ends that.
func (p Printer) unheard(silence presence.Silence) string {
	if silence == "" {
		return ""
	}
	return p.Say("unheard." + string(silence))
}

// ExplainUnheard words the reason of a notice that nobody can hear the bot.
func (p Printer) ExplainUnheard(reason error) string {
	silence, _ := errors.AsType[presence.Silence](reason)
	return p.unheard(silence)
}

// UnheardNote is the same for the reply to a request, which may just have brought the bot onto a stage.
func (p Printer) UnheardNote(silence presence.Silence, stage player.StageAccess) string {
	switch {
	case stage == player.NoStage || silence == presence.Muted:
		return p.unheard(silence)
	case stage == player.HandRaised:
		return p.Say("stage.hand_raised")
	case stage == player.Audience:
		return p.Say("stage.audience")
	}
	return ""
}

// Heading says whether a guild's track plays, or why not.
func (p Printer) Heading(view *player.View) string {
	switch pause := view.Player.Pause; {
	case pause == queue.NotPaused:
		return p.Say("panel.playing")
	case pause == queue.PausedAlone && view.Silence != "":
		return p.Say("panel.unheard." + string(view.Silence))
	default:
		return p.Say("panel.paused." + string(pause))
	}
}

// VoiceDown says that the bot cannot get into voice, and why.
func (p Printer) VoiceDown(reason error) string {
	sentence, _ := p.Explain(reason)
	if errors.Is(reason, voice.ErrNoAnswer) {
		sentence = p.Say("notice.voice_down")
	}
	return p.Sentences(sentence, p.Say("notice.keep_trying"))
}

func (p Printer) explainCancelled(reason error) string {
	switch {
	case errors.Is(reason, voice.ErrToldToLeave):
		return p.Say("error.cancelled_by_leaving")
	case errors.Is(reason, player.ErrCleared):
		return p.Say("error.cancelled_by_clearing")
	}
	sentence, _ := p.Explain(reason)
	return p.Sentences(p.Say("error.cancelled"), sentence)
}
