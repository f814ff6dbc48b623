package nodesim

import (
	"cmp"
	"encoding/json"
	"maps"
	"time"

	"segue/internal/sim/internal/hub"
)

// EndReason says how a play ended.
type EndReason string

// The five reasons of a TrackEndEvent, and two ends that send no event.
const (
	Finished   EndReason = "finished"
	LoadFailed EndReason = "loadFailed"
	Stopped    EndReason = "stopped"
	Replaced   EndReason = "replaced"
	Cleanup    EndReason = "cleanup"
	// Destroyed plays ended with their session, and Killed ones with their node.
	Destroyed EndReason = "destroyed"
	Killed    EndReason = "killed"
)

const (
	stuckThresholdMs  = 10_000
	friendlyException = "com.sedmelluq.discord.lavaplayer.tools.FriendlyException"
)

// Event is an event about a track, without the track.
type Event struct {
	kind      string
	reason    EndReason
	exception *wireException
	threshold int
}

// StartEvent is a TrackStartEvent.
func StartEvent() Event { return Event{kind: "TrackStartEvent"} }

// EndEvent is a TrackEndEvent.
func EndEvent(reason EndReason) Event { return Event{kind: "TrackEndEvent", reason: reason} }

// StuckEvent is a TrackStuckEvent.
func StuckEvent() Event { return Event{kind: "TrackStuckEvent", threshold: stuckThresholdMs} }

// ExceptionEvent is a TrackExceptionEvent. An empty message is sent as null.
func ExceptionEvent(message string) Event {
	cause := friendlyException + ": " + cmp.Or(message, "null")
	return Event{kind: "TrackExceptionEvent", exception: &wireException{
		Message:  hub.Nullable(message),
		Severity: "common",
		Cause:    cause,
		Trace:    cause + "\n\tat simulated.Source.process(Source.java:1)\n",
	}}
}

type wireException struct {
	Message  *string `json:"message"`
	Severity string  `json:"severity"`
	Cause    string  `json:"cause"`
	Trace    string  `json:"causeStackTrace"`
}

type wireTrackEvent struct {
	Op        string         `json:"op"`
	Type      string         `json:"type"`
	GuildID   string         `json:"guildId"`
	Track     wireTrack      `json:"track"`
	Reason    EndReason      `json:"reason,omitempty"`
	Exception *wireException `json:"exception,omitempty"`
	Threshold int            `json:"thresholdMs,omitempty"`
}

func (p *player) sendTrackEvent(event Event, track wireTrack) {
	frame := hub.Frame{Data: hub.JSON(wireTrackEvent{
		"event", event.kind, p.guild, track, event.reason, event.exception, event.threshold,
	})}
	if hook := p.node.fleet.hooks.TrackEnd; hook != nil && event.reason != "" {
		frame.Writing = func() { hook(p.guild, event.reason, time.Now()) }
	}
	p.session.send(frame)
}

// emit sends an event about the loaded track.
func (p *player) emit(event Event) {
	p.play.failed = p.play.failed || event.exception != nil
	p.sendTrackEvent(event, p.wireTrack())
}

// sendEvent sends an event that carries no track.
func (p *player) sendEvent(kind string, fields hub.Object) {
	message := hub.Object{"op": "event", "type": kind, "guildId": p.guild}
	maps.Copy(message, fields)
	p.session.sendJSON(message)
}

func (p *player) sendUpdate() {
	if p.session.parked() {
		return
	}
	p.session.sendJSON(struct {
		Op      string    `json:"op"`
		GuildID string    `json:"guildId"`
		State   wireState `json:"state"`
	}{"playerUpdate", p.guild, p.wireState()})
}

func (n *Node) echo(userData json.RawMessage) json.RawMessage {
	if n.faults.dropUserData {
		return noUserData
	}
	return userData
}
