package queue

import (
	"strconv"
	"time"
)

// Limits of a guild's state.
const (
	// MaxTracks is the most tracks that a queue or a playlist accepts.
	MaxTracks = 10_000
	// MaxVolume is the highest volume, in percent.
	MaxVolume = 200
	// MaxFailures is the number of failed plays in a row that pauses the queue.
	MaxFailures = 5

	defaultVolume = 100
	maxHistory    = 50
	maxUndos      = 10
)

// State says what should be heard in a guild. Start from [NewState].
type State struct {
	Player   Player
	Settings Settings
	// Queue holds the entries after the current one, in rising rank.
	Queue []*Entry
	// History holds the latest plays, oldest first.
	History []*Played
	// Undos holds the latest destructive changes, oldest first.
	Undos []*Undo
	// Unread holds the guild's stored fields that this release does not know, each as a string.
	Unread Unread
}

// NewState returns the state of a guild that has never used the bot.
func NewState() State {
	return State{Player: Player{Volume: defaultVolume, Loop: LoopOff}, Settings: defaultSettings()}
}

// Blank reports whether s holds nothing worth keeping.
func (s *State) Blank() bool {
	return s.Player.ActiveAt.IsZero() && !s.Player.Joined && s.Player.Current.Entry == nil &&
		len(s.Queue) == 0 && len(s.History) == 0 && len(s.Undos) == 0 && s.Settings == defaultSettings() &&
		s.Unread == "" && s.Player.Unread == ""
}

// Player is the part of a guild's state whose size does not depend on the queue.
type Player struct {
	// GuildName is kept for tools that run without Discord.
	GuildName string `json:"guild_name,omitempty"`
	// ActiveAt is when the guild was last used.
	ActiveAt time.Time `json:"active_at,omitzero"`

	// Joined says that the bot belongs in VoiceChannel.
	Joined       bool      `json:"joined,omitempty"`
	VoiceChannel ChannelID `json:"voice_channel,omitempty"`
	// TextChannel is where the bot speaks unprompted.
	TextChannel ChannelID `json:"text_channel,omitempty"`
	Panel       Panel     `json:"panel,omitzero"`
	// Language is that of most recent requesters, and LanguageLead how many more have used it than others.
	Language     string `json:"language,omitempty"`
	LanguageLead int    `json:"language_lead,omitempty"`
	// Node names the Lavalink node that holds the guild's player.
	Node string `json:"node,omitempty"`

	Current  Play        `json:"current,omitzero"`
	Pause    PauseReason `json:"pause,omitempty"`
	Volume   int         `json:"volume"`
	Loop     Loop        `json:"loop"`
	Sound    Sound       `json:"sound,omitzero"`
	Sleep    Sleep       `json:"sleep,omitzero"`
	Autoplay bool        `json:"autoplay,omitempty"`
	// Suggestion plays when the queue is empty at the end of the current play.
	Suggestion *Entry `json:"suggestion,omitempty"`
	// Failures counts the failed plays since the last good one.
	Failures int `json:"failures,omitempty"`

	// Plays is the number of the latest play.
	Plays int64 `json:"plays,omitempty"`
	// Serial is the number of the latest history or undo record.
	Serial int64 `json:"serial,omitempty"`

	Unread Unread `json:"-"`
}

// Panel locates the guild's now-playing message.
type Panel struct {
	Channel ChannelID `json:"channel"`
	Message MessageID `json:"message"`

	Unread Unread `json:"-"`
}

// Sleep says when the bot leaves by itself. The zero value is never.
type Sleep struct {
	At         time.Time `json:"at,omitzero"`
	AfterTrack bool      `json:"after_track,omitempty"`

	Unread Unread `json:"-"`
}

// Play is one playing of an entry. Entry is nil when nothing is playing.
type Play struct {
	Entry  *Entry `json:"entry"`
	Number int64  `json:"number"`
	// Began is when this play became the current one.
	Began time.Time `json:"began"`
	// Position is the place in the track at Since. While nothing is audible,
	// Since is zero and the position stands still.
	Position Millis    `json:"position_ms"`
	Since    time.Time `json:"since,omitzero"`
	// Loaded says that the node was given this play. If that node's player is
	// later found empty, the play has ended.
	Loaded bool `json:"loaded,omitempty"`
	// Warped says that a speed change has parted the node's position, which
	// counts output time, from the position in the track.
	Warped bool `json:"warped,omitempty"`
	// Seeks counts the seeks, so that each reaches the node once.
	Seeks int `json:"seeks,omitempty"`
	// Rescues counts the attempts made to revive the entry after a failure.
	Rescues int      `json:"rescues,omitempty"`
	Votes   []UserID `json:"votes,omitempty"`

	Unread Unread `json:"-"`
}

// PlayID tells one play from every other, the same entry's included.
type PlayID string

// ID returns the play's id, which is empty when nothing is playing.
func (p *Play) ID() PlayID {
	if p.Entry == nil {
		return ""
	}
	return PlayID(strconv.FormatInt(p.Number, 10) + "-" + string(p.Entry.ID))
}

// PauseReason says why playback is paused, which decides what may resume it.
type PauseReason string

// The reasons for a pause. PausedAlone stands for every reason why nobody can hear
// the bot, and ends by itself when somebody can.
const (
	NotPaused      PauseReason = ""
	PausedByPerson PauseReason = "person"
	PausedAlone    PauseReason = "alone"
	PausedFailing  PauseReason = "failures"
)

// Loop says what repeats.
type Loop string

// The loop modes.
const (
	LoopOff   Loop = "off"
	LoopTrack Loop = "track"
	LoopQueue Loop = "queue"
)

// Played is one record of the history.
type Played struct {
	Serial  int64     `json:"serial"`
	Entry   *Entry    `json:"entry"`
	EndedAt time.Time `json:"ended_at"`
	Outcome Outcome   `json:"outcome"`

	Unread Unread `json:"-"`
}

// Outcome says how a play ended.
type Outcome string

// The ways a play ends.
const (
	Finished Outcome = "finished"
	Skipped  Outcome = "skipped"
	Failed   Outcome = "failed"
)

func (s *State) nextSerial() int64 {
	s.Player.Serial++
	return s.Player.Serial
}

// appendCapped returns a new slice of the last limit items, ending in item.
func appendCapped[T any](items []T, item T, limit int) []T {
	kept := items[max(0, len(items)-limit+1):]
	return append(append(make([]T, 0, len(kept)+1), kept...), item)
}
