package voice

import (
	"errors"
	"fmt"
)

// Reasons for which the bot leaves a voice channel, or never gets in.
var (
	ErrNoAnswer     = errors.New("no working voice connection could be made")
	ErrNoAudio      = errors.New("the node cannot send audio to Discord")
	ErrDisconnected = errors.New("the bot was disconnected")
	ErrRemoved      = errors.New("the bot is not in this guild")
	ErrNodeTooOld   = errors.New("voice needs Lavalink 4.2 or later")
	ErrIdle         = errors.New("the bot was idle")
	ErrSleep        = errors.New("the sleep timer ran out")
	ErrToldToLeave  = errors.New("the bot was told to leave")
)

// CloseError is a close of the voice connection that rejoining at once would not cure.
type CloseError struct{ Code int }

func (e *CloseError) Error() string {
	return fmt.Sprintf("the voice connection closed with code %d", e.Code)
}
