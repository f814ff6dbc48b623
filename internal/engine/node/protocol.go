package node

import (
	"time"

	"segue/internal/engine/rescue"
	"segue/internal/engine/voice"
	"segue/queue"
)

// Status is what is known of one node.
type Status struct {
	Name string
	// Connection numbers the node's socket, and is zero while it has none. A node
	// whose socket has just dropped is not Down: it usually resumes at once.
	Connection int
	// Resumed says that the players of the connection before are still there.
	Resumed bool
	// Down says that the latest attempt to connect failed.
	Down bool
	// LostAt is when the node was last heard before its latest disconnection.
	LostAt time.Time
	// Draining says that the host wants its players moved away.
	Draining bool
	// SponsorBlock says that it has that plugin.
	SponsorBlock bool
	// Gapless says that it has Segue's own plugin, and so takes a [Plan].
	Gapless bool
	// OggSeeksCountFromZero says that after a seek in an Ogg file, the node reports positions from there.
	OggSeeksCountFromZero bool
}

// Facts are what is known of the nodes.
type Facts struct {
	Nodes []Status
	// Best names the connected node on which to place a player, if there is one.
	Best string
}

func (f *Facts) named(name string) (Status, bool) {
	for _, status := range f.Nodes {
		if status.Name == name {
			return status, true
		}
	}
	return Status{}, false
}

// Label is kept by the node with a track, and comes back with every report of
// it. It lets any process make sense of a player, whichever process set it up.
type Label struct {
	Play queue.PlayID
	// Seeks is the count of the play's seeks that the node has been given.
	Seeks int
	// Adrift says that the node is not where listeners are, and must be given a position.
	Adrift bool
	// Origin is the position that the node was last given, and Speed the speed
	// since then. The node counts what it has sent, which is not the track's time.
	// Speed is zero if it has changed since, or if the label has only a Play.
	Origin queue.Millis
	Speed  float64
}

// Track is a track as a node reports it.
type Track struct {
	Label      Label
	Identifier string
	Position   queue.Millis
	// Follows is empty unless the node started the track by itself, from a [Plan]. It then
	// holds the plays that had finished, in order, since the node was last given a label.
	Follows []queue.PlayID
}

// Player is a player as a node reports it.
type Player struct {
	// Track is nil if none is loaded.
	Track             *Track
	Paused, Connected bool
	Voice             voice.Credentials
}

// Call names a request, and the node's connection on which to make it. [Result] answers it.
type Call struct {
	ID         int
	Node       string
	Connection int
}

// The effects.
type (
	// Inspect asks what the player holds.
	Inspect struct{ Call }
	// Connect gives the player voice credentials.
	Connect struct {
		Call
		Credentials voice.Credentials
	}
	// SkipSegments turns SponsorBlock on or off.
	SkipSegments struct {
		Call
		Skip bool
	}
	// Update changes what the player plays, and how.
	Update struct {
		Call
		Change
	}
	// Destroy removes the player, after any request that is under way, which would
	// create it again. [Destroyed] answers it, whether or not it succeeds.
	Destroy struct {
		Node string
		// Session is empty for the node's present one.
		Session string
	}
	// Revisit asks what a player holds that was [Found], and left to play. [Revisited] answers it, if it succeeds.
	Revisit struct{ Node, Session string }
	// Placed says that the guild's player now counts on another node. Either name may be empty.
	Placed struct{ From, To string }
	// Penalize steers new players away from a node.
	Penalize struct{ Node string }
	// Gap is the time from a track's end until the node had accepted the next.
	Gap time.Duration
)

// Change is the body of an [Update]. A nil field changes nothing.
type Change struct {
	// Load starts a track, and Stop ends the one that is loaded.
	Load *queue.Track
	Stop bool
	// Label goes with Load, or replaces that of the loaded track.
	Label *Label
	// Plan goes with Label to a node that takes one, and replaces the plan before.
	Plan     *Plan
	Position *queue.Millis
	Paused   *bool
	Volume   *int
	Sound    *queue.Sound
}

// Outcome says how a request went.
type Outcome int

// The outcomes. After any but Done and Refused, the request may or may not have been carried out.
const (
	Done Outcome = iota
	// Refused means that the node understood it, and could not carry it out.
	Refused
	TimedOut
	// Disconnected means that the node's socket closed meanwhile.
	Disconnected
	Failed
)

// EndReason is why a node has ended a track.
type EndReason string

// The reasons, as Lavalink names them.
const (
	Finished   EndReason = "finished"
	LoadFailed EndReason = "loadFailed"
	Stopped    EndReason = "stopped"
	Replaced   EndReason = "replaced"
	Cleanup    EndReason = "cleanup"
)

// The events.
type (
	// Result answers a [Call]. For an [Inspect] that is Done, Player is nil if there is none.
	Result struct {
		ID      int
		Outcome Outcome
		Player  *Player
		Failure rescue.Failure
	}
	// Destroyed answers a [Destroy].
	Destroyed struct{ Node string }
	// Found says that a node has a player for the guild. It comes when the node
	// connects, before the connection shows in [Facts].
	Found struct {
		Node, Session string
		Player        Player
		// Orphaned says that the session could not be resumed. Nobody can hear of
		// the player again, and it plays on until it is destroyed.
		Orphaned bool
		// LostAt is as in [Status].
		LostAt time.Time
	}
	// Revisited answers a [Revisit].
	Revisited struct {
		Revisit
		Player Player
	}
	// TrackEnded is the node's TrackEndEvent.
	TrackEnded struct {
		Node   string
		Track  Track
		Reason EndReason
		// Continued says that the node has gone on to the next track of its [Plan].
		Continued bool
	}
	// TrackStarted is the node's TrackStartEvent, for a track that it has started by itself.
	TrackStarted struct {
		Node  string
		Track Track
	}
	// TrackFailed is the node's TrackExceptionEvent. An end follows, perhaps labelled as finished.
	TrackFailed struct {
		Node    string
		Track   Track
		Failure rescue.Failure
	}
	// TrackStuck is the node's TrackStuckEvent. No end follows.
	TrackStuck struct {
		Node    string
		Track   Track
		Silence time.Duration
	}
	// Progress is the node's playerUpdate. It names no play.
	Progress struct {
		Node      string
		Position  queue.Millis
		Connected bool
	}
	// VoiceClosed is the node's WebSocketClosedEvent. It does not say which connection closed.
	VoiceClosed struct {
		Node     string
		Code     int
		ByRemote bool
	}
	// SegmentSkipped says that SponsorBlock has moved the track on to a position.
	SegmentSkipped struct {
		Node string
		To   queue.Millis
	}
)
