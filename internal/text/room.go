package text

import (
	"errors"

	"segue/internal/engine/presence"
	"segue/internal/engine/voice"
	"segue/internal/player"
	"segue/queue"
)

// RequestsCancelled answers a clear that found nothing but requests under way.
const RequestsCancelled = "Nothing was waiting yet, so I cancelled what I was still looking for."

const needVote = "Vote-skip is on, so nobody alone can do that to other people's tracks. " +
	"/skip starts a vote; DJs and holders of Manage Server need none."

// Unheard says why nobody can hear the bot, and what ends that.
var Unheard = map[presence.Silence]string{
	presence.Muted:     "Nobody can hear me, because a moderator has muted me. The music is paused until I am unmuted.",
	presence.AFK:       "Nobody can hear me in the AFK channel. The music is paused until somebody calls me to another.",
	presence.Audience:  "Nobody can hear me from the audience. The music is paused until a stage moderator invites me to speak.",
	presence.Forbidden: "Nobody can hear me, because I lack Speak in this channel. The music is paused until a manager grants it.",
	presence.Deafened:  "Nobody can hear me, because everyone here is deafened. The music is paused until someone is listening.",
}

// ExplainUnheard is [Unheard] for the reason of a notice.
func ExplainUnheard(reason error) string {
	silence, _ := errors.AsType[presence.Silence](reason)
	return Unheard[silence]
}

// UnheardNote is [Unheard] for the reply to a request, which may just have brought the bot onto a stage.
func UnheardNote(silence presence.Silence, stage player.StageAccess) string {
	switch {
	case stage == player.NoStage || silence == presence.Muted:
		return Unheard[silence]
	case stage == player.HandRaised:
		return StageHandRaised
	case stage == player.Audience:
		return StageAudience
	}
	return ""
}

var unheardHeadings = map[presence.Silence]string{
	presence.Muted:     "Paused while I am muted",
	presence.AFK:       "Paused in the AFK channel",
	presence.Audience:  "Paused until I am invited to speak",
	presence.Forbidden: "Paused while I lack Speak",
	presence.Deafened:  "Paused while everyone is deafened",
}

// HeadingOf says whether a guild's track plays, or why not.
func HeadingOf(view *player.View) string {
	if view.Player.Pause == queue.PausedAlone && view.Silence != "" {
		return unheardHeadings[view.Silence]
	}
	return Heading[view.Player.Pause]
}

func explainCancelled(reason error) string {
	switch {
	case errors.Is(reason, voice.ErrToldToLeave):
		return "That request was cancelled, because I was told to stop or leave while I was still working on it."
	case errors.Is(reason, player.ErrCleared):
		return "That request was cancelled, because the queue was cleared while I was still working on it."
	}
	sentence, _ := Explain(reason)
	return "That request was cancelled. " + sentence
}
