package wire

import (
	"encoding/json"

	"segue/queue"
)

// Event is the body of a frame. Its type has at least one field that is always written.
type Event interface {
	// EventType is the frame's "type".
	EventType() string
}

// Events returns a value of each type of event.
func Events() []Event {
	return []Event{
		Player{}, Volume{}, Progress{}, QueueChange{}, ListenerChange{}, Presence{}, Filters{},
		PlaybackError{}, SettingsChange{}, PlaylistChange{}, Notification{}, NotificationCleared{},
	}
}

// Header is what every frame begins with.
type Header struct {
	Type  string        `json:"type"`
	Guild queue.GuildID `json:"guild"`
	Seq   int64         `json:"seq,omitempty" doc:"One more than the guild's previous event. Absent from a frame for one person."`
}

// Encode returns a frame: one object with the header's fields and the event's.
func Encode(guild queue.GuildID, seq int64, event Event) []byte {
	// Only a NaN could fail, and the state admits none.
	head, _ := json.Marshal(Header{Type: event.EventType(), Guild: guild, Seq: seq})
	body, _ := json.Marshal(event)
	head[len(head)-1] = ','
	return append(head, body[1:]...)
}

// Progress is the place in the current track.
type Progress struct {
	Position queue.Millis `json:"position_ms"`
	Duration queue.Millis `json:"duration_ms"`
}

// QueueChange turns the previous queue into the present one.
type QueueChange struct {
	Removed  []queue.EntryID `json:"removed" doc:"Delete these first."`
	Refill   []Entry         `json:"refill" doc:"Entries that have moved up onto the first page. Append them next, if that page is all you hold."`
	Inserted []Insertion     `json:"inserted" doc:"Insert these last, in order."`
	Totals
}

// Insertion puts an entry in the queue.
type Insertion struct {
	Position int           `json:"position" doc:"Counted from 1."`
	ID       queue.EntryID `json:"id"`
	Entry    *Entry        `json:"entry,omitempty" doc:"Absent past the first page if the entry only moved: it is then among the removed."`
}

// ListenerChange says who came, went or changed.
type ListenerChange struct {
	Joined  []Listener `json:"joined"`
	Left    []Listener `json:"left"`
	Changed []Listener `json:"changed" doc:"Those who deafened, undeafened or changed their name."`
}

// PlaybackError says why a track, or the music, stopped unasked.
type PlaybackError struct {
	Message     string `json:"message"`
	Details     string `json:"details"`
	Recoverable bool   `json:"recoverable" doc:"Whether the queue goes on without anybody's help."`
	Track       *Entry `json:"track,omitempty"`
}

// SettingsChange says that the settings have changed.
type SettingsChange struct {
	Fetch string `json:"fetch" doc:"The path to fetch again."`
}

// PlaylistChange says that some playlist has changed.
type PlaylistChange struct {
	Scope string `json:"scope" enum:"me,server"`
	Fetch string `json:"fetch" doc:"The path to fetch again."`
}

// NotificationKind says what has become of a person's track.
type NotificationKind string

// The kinds of notification.
const (
	Queued NotificationKind = "queued"
	Next   NotificationKind = "next"
	Failed NotificationKind = "failed"
)

// Notification tells one person about a track of theirs.
type Notification struct {
	ID       string           `json:"id"`
	Kind     NotificationKind `json:"kind" enum:"queued,next,failed"`
	Message  string           `json:"message"`
	Track    Entry            `json:"track"`
	Position int              `json:"position,omitempty" doc:"Where the track stood in the queue at the time."`
	At       int64            `json:"at_ms" doc:"In Unix time."`
}

// NotificationCleared says that a notification was dismissed, or is out of date.
type NotificationCleared struct {
	ID string `json:"id"`
}

// EventType implements [Event].
func (Player) EventType() string { return "player_changed" }

// EventType implements [Event].
func (Volume) EventType() string { return "volume_changed" }

// EventType implements [Event].
func (Progress) EventType() string { return "progress" }

// EventType implements [Event].
func (QueueChange) EventType() string { return "queue_changed" }

// EventType implements [Event].
func (ListenerChange) EventType() string { return "listener_changed" }

// EventType implements [Event].
func (Presence) EventType() string { return "presence_changed" }

// EventType implements [Event].
func (Filters) EventType() string { return "filters_changed" }

// EventType implements [Event].
func (PlaybackError) EventType() string { return "playback_error" }

// EventType implements [Event].
func (SettingsChange) EventType() string { return "settings_changed" }

// EventType implements [Event].
func (PlaylistChange) EventType() string { return "playlist_changed" }

// EventType implements [Event].
func (Notification) EventType() string { return "notification" }

// EventType implements [Event].
func (NotificationCleared) EventType() string { return "notification_cleared" }

// GuildPath returns the path of a guild's snapshot, below which its other routes lie.
func GuildPath(guild queue.GuildID) string { return "/api/v1/guilds/" + string(guild) }
