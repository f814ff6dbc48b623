package voice

import "segue/queue"

// Link is the bot's voice connection in a guild, as far as Discord has told of it.
type Link struct {
	Channel         queue.ChannelID
	Session         string
	Token, Endpoint string
	// Suppressed says that the bot is in a stage's audience.
	Suppressed bool
}

func (l Link) complete() bool {
	return l.Channel != "" && l.Session != "" && l.Token != "" && l.Endpoint != ""
}

// Credentials admit a node to a voice server.
type Credentials struct {
	Token, Endpoint, Session string
	Channel                  queue.ChannelID
}

// Standing says whether the bot can act in a guild.
type Standing int

// The standings.
const (
	// Unreachable guilds are in an outage, or on a shard that is not connected.
	Unreachable Standing = iota
	Reachable
	// Absent guilds do not have the bot as a member.
	Absent
)

// Facts are what is known of the guild, and of the channel that [Machine.Wanted] names.
type Facts struct {
	Standing Standing
	// Congested says that so many guilds have asked Discord at once that answers may be waiting to be read.
	Congested bool
	// Obstacle is why the bot could not join the channel now, if it could not.
	Obstacle error
	// Deleted says that the obstacle is that the channel no longer exists.
	Deleted bool
	Stage   bool
}

// Request is an effect: ask Discord to put the bot in Channel, or in none if that
// is empty. It may wait under the gateway's send limit; [RequestSent] says when it has left.
type Request struct {
	ID      int
	Channel queue.ChannelID
}

// Farewell is an effect: do, briefly, what can only be done from inside the
// channel that the bot is about to leave. [FarewellDone] answers it.
type Farewell struct{}

// TakeStage is an effect: become a speaker on a stage, or ask to.
type TakeStage struct{ Channel queue.ChannelID }

// ForgetLink is an effect: leave the guild's link out of what the next process is told.
type ForgetLink struct{}

// Arrived is an effect: an approach has got the bot in, or has failed to.
type Arrived struct {
	Approach ApproachID
	Err      error
}

// Cancelled is an effect: the bot has left since an approach arrived, so the request behind it must make no change.
type Cancelled struct {
	Approach ApproachID
	Reason   error
}

// The events.
type (
	// RequestSent says that a [Request] has left.
	RequestSent struct{ ID int }
	// FarewellDone answers a [Farewell].
	FarewellDone struct{}
	// GuildArrived says that Discord has sent the guild afresh, perhaps on a new session.
	GuildArrived struct{ Link Link }
	// StateUpdated is Discord's voice state update. Channel is empty if the bot is out of voice.
	StateUpdated struct {
		Channel    queue.ChannelID
		Session    string
		Suppressed bool
	}
	// ServerUpdated is Discord's voice server update. Endpoint is empty while the server is being replaced.
	ServerUpdated struct{ Token, Endpoint string }
)
