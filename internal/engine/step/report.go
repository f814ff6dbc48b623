package step

import "segue/queue"

// Notice is an effect: listeners should be told of something that nobody asked for.
type Notice struct {
	Kind   NoticeKind
	Entry  *queue.Entry
	Reason error
	// Streak counts the failures in a row, this one included.
	Streak int
}

// NoticeKind says what a [Notice] is about.
type NoticeKind string

// The things that happen without anybody asking.
const (
	// TrackFailed says that Entry was skipped after every rescue had failed.
	TrackFailed NoticeKind = "track failed"
	// SourceDown says that Entry is being waited for. It comes once in an outage.
	SourceDown NoticeKind = "source down"
	// VoiceDown says that the bot cannot get into voice, and keeps trying. It comes once in an outage.
	VoiceDown NoticeKind = "voice down"
	// Left says that the bot has left voice by itself, or was made to.
	Left NoticeKind = "left"
	// Unheard says that the music is paused until somebody can hear it, and why nobody can.
	Unheard NoticeKind = "unheard"
	// AutoplayDry says that autoplay has found nothing new.
	AutoplayDry NoticeKind = "autoplay dry"
)

// Log is an effect: a line for the host's log.
type Log struct {
	Level   Level
	Message string
	// Details alternate names and values.
	Details []any
	// Shared says that every guild meets this fault at once, so one of them can say it.
	Shared bool
}

// Level says how much a [Log] matters. The numbers are those of log/slog.
type Level int

// The levels.
const (
	Info    Level = 0
	Warning Level = 4
	Error   Level = 8
)

// Log emits a [Log].
func (c *Context) Log(level Level, message string, details ...any) {
	c.Emit(Log{Level: level, Message: message, Details: details})
}

// Count is an effect: one more for a counter of the metrics.
type Count string

// The counters.
const (
	PlayFinished Count = "finished plays"
	PlayFailed   Count = "failed plays"
	Rescued      Count = "rescues"
	FailedOver   Count = "failovers"
	Rejoined     Count = "voice rejoins"
	StoreFailed  Count = "store errors"
)
