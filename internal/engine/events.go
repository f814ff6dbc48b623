package engine

import (
	"segue/internal/engine/node"
	"segue/internal/engine/presence"
	"segue/internal/engine/saving"
	"segue/internal/engine/voice"
	"segue/queue"
)

// Event is one of the types below, or of the events that the machines' packages declare.
// Any but [Facts] has the guild loaded, and waits until it is.
type Event any

// Facts is what is known of the world outside. It is given to [Engine.Step] as a pointer, which is not kept.
type Facts struct {
	// LeaseHeld says that no other process can have taken over.
	LeaseHeld bool
	Voice     voice.Facts
	Room      presence.Facts
	Nodes     node.Facts
}

type (
	// Open loads the guild. Unlike other events it does not outlast a failure, which [saving.Opened] reports.
	Open struct{}
	// Restore loads the guild, and keeps trying for as long as the store is down.
	Restore struct{}
	// Check says that the store may hold something other than what was last seen there.
	Check struct{}

	// Request is a change that somebody waits for. [saving.Answer] says what became of it.
	Request struct {
		ID     saving.RequestID
		Policy saving.Policy
		Edit   saving.Edit
	}
	// Remember is a change that nobody waits for.
	Remember struct{ Edit saving.Edit }
	// Flush is answered like a [Request], once the changes so far are saved or cannot be.
	Flush struct{ ID saving.RequestID }

	// Approach brings the bot into a channel ahead of the change that will keep it there.
	Approach struct {
		ID      voice.ApproachID
		Channel queue.ChannelID
	}
	// Release ends an [Approach].
	Release struct{ ID voice.ApproachID }
	// HandOver says that the process is stopping, and that another will resume its sessions.
	HandOver struct{}
)
