package player

import (
	"errors"
	"fmt"

	"segue/queue"
)

// Reasons for which a request is refused.
var (
	ErrNotInVoice  = errors.New("the caller is in no voice channel")
	ErrNeedManager = errors.New("the caller lacks Manage Server")
	ErrNotOurs     = errors.New("another process owns this guild")
	ErrStopping    = errors.New("the bot is restarting")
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
)

// ErrStuck is the failure of a play that stopped delivering audio.
var ErrStuck = errors.New("the track stopped delivering audio")

// ElsewhereError refuses someone who is not in the bot's voice channel.
type ElsewhereError struct{ Channel queue.ChannelID }

func (e *ElsewhereError) Error() string { return "the caller is not in the bot's voice channel" }

// NeedDJError refuses someone who is no DJ. Role is empty if only managers are.
type NeedDJError struct{ Role queue.RoleID }

func (e *NeedDJError) Error() string { return "the caller is not a DJ" }

// VoiceCloseError is a close of the voice connection that rejoining would not cure.
type VoiceCloseError struct{ Code int }

func (e *VoiceCloseError) Error() string {
	return fmt.Sprintf("the voice connection closed with code %d", e.Code)
}
