package lavalink

// EventType says what happened to a player.
type EventType string

// The events that a node reports. It may report others, from plugins.
const (
	TrackStart      EventType = "TrackStartEvent"
	TrackEnd        EventType = "TrackEndEvent"
	TrackException  EventType = "TrackExceptionEvent"
	TrackStuck      EventType = "TrackStuckEvent"
	WebSocketClosed EventType = "WebSocketClosedEvent"
	// SegmentSkipped comes from [SponsorBlockPlugin].
	SegmentSkipped EventType = "SegmentSkipped"
	// PlayerUpdate stands for the op of that name, which has no type of its own.
	PlayerUpdate EventType = "playerUpdate"
)

// The reasons of a [TrackEnd].
const (
	EndFinished   = "finished"
	EndLoadFailed = "loadFailed"
	EndStopped    = "stopped"
	EndReplaced   = "replaced"
	EndCleanup    = "cleanup"
)

// Event is a node's report about one player. Type says which fields are set.
type Event struct {
	Type    EventType `json:"type"`
	GuildID string    `json:"guildId"`

	// Track belongs to the four track events.
	Track *Track `json:"track"`
	// Reason is that of a TrackEnd, or the text of a WebSocketClosed.
	Reason      string     `json:"reason"`
	Exception   *Exception `json:"exception"`
	ThresholdMs int64      `json:"thresholdMs"`

	// Code and ByRemote describe how the voice connection closed.
	Code     int  `json:"code"`
	ByRemote bool `json:"byRemote"`

	State   PlayerState `json:"state"`
	Segment struct {
		End int64 `json:"end"`
	} `json:"segment"`
}

// frame is any message on the socket, so that each is decoded once.
type frame struct {
	Op string `json:"op"`
	Event
	Stats
	Resumed   bool   `json:"resumed"`
	SessionID string `json:"sessionId"`
}
