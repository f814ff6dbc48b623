package text

import (
	"errors"

	"segue/internal/engine/voice"
)

// What is said, once, when a fault is being waited out.
const (
	// SourceDown takes a track and the reason.
	SourceDown = "I cannot play %s just now. %s I keep trying, and nothing is lost."
	// WaitingForSource takes a title.
	WaitingForSource = "Waiting for the source of %s."
)

// VoiceDown says that the bot cannot get into voice, and why.
func VoiceDown(reason error) string {
	const keepTrying = " I keep trying, and nothing is lost."
	if errors.Is(reason, voice.ErrNoAnswer) {
		return "I cannot get a voice connection from Discord just now." + keepTrying
	}
	sentence, _ := Explain(reason)
	return sentence + keepTrying
}
