package player

import (
	"errors"

	"segue/queue"
)

// Reasons for which a request is refused.
var (
	ErrNotInVoice  = errors.New("the caller is in no voice channel")
	ErrNeedManager = errors.New("the caller lacks Manage Server")
	ErrNotOurs     = errors.New("another process owns this guild")
	ErrStopping    = errors.New("the bot is restarting")
)

// ElsewhereError refuses someone who is not in the bot's voice channel.
type ElsewhereError struct{ Channel queue.ChannelID }

func (e *ElsewhereError) Error() string { return "the caller is not in the bot's voice channel" }

// NeedDJError refuses someone who is no DJ. Role is empty if only managers are.
type NeedDJError struct{ Role queue.RoleID }

func (e *NeedDJError) Error() string { return "the caller is not a DJ" }
