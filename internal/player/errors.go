package player

import (
	"errors"

	"segue/queue"
)

// Reasons for which a request is refused.
var (
	ErrNotInVoice  = errors.New("the caller is in no voice channel")
	ErrNeedManager = errors.New("the caller lacks Manage Server")
	ErrNeedVote    = errors.New("vote-skip is on, and the request affects other people's tracks")
	ErrNotCreator  = errors.New("only its creator, DJs and managers may change a server playlist")
	ErrNotOurs     = errors.New("another process owns this guild")
	ErrStopping    = errors.New("the bot is restarting")
)

// ElsewhereError refuses someone who is not in the bot's voice channel.
type ElsewhereError struct{ Channel queue.ChannelID }

func (e *ElsewhereError) Error() string { return "the caller is not in the bot's voice channel" }

// NeedDJError refuses someone who is no DJ. Role is empty if only managers are.
type NeedDJError struct{ Role queue.RoleID }

func (e *NeedDJError) Error() string { return "the caller is not a DJ" }

// ErrCleared is the reason for which a clear cancels the requests under way.
var ErrCleared = errors.New("the queue was cleared")

// CancelledError ends a request that something later has overtaken.
type CancelledError struct{ Reason error }

func (e *CancelledError) Error() string { return "the request was cancelled: " + e.Reason.Error() }
