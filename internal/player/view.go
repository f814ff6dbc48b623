package player

import (
	"time"

	"segue/internal/discord"
	"segue/queue"
)

// View is a guild at one moment. It never changes, so any goroutine may read it.
type View struct {
	Guild queue.GuildID
	queue.State
	// Listeners are the humans in the bot's voice channel.
	Listeners []discord.Occupant
	Status
}

// Status is what the loop knows beyond the stored state.
type Status struct {
	// LeaveAt is when the idle timer runs out, if it is running.
	LeaveAt time.Time
	// NodeDown says that the music waits for a node.
	NodeDown bool
	// StoreDown says that changes are being kept in memory.
	StoreDown bool
}

// NoticeKind says what a [Notice] is about.
type NoticeKind int

// The things that happen without anybody asking.
const (
	// TrackFailed says that Entry was skipped after every rescue had failed.
	TrackFailed NoticeKind = iota
	// Left says that the bot has left voice by itself, or was made to.
	Left
	// AutoplayDry says that autoplay has found nothing new.
	AutoplayDry
)

// Notice is something that listeners should be told.
type Notice struct {
	Kind   NoticeKind
	Entry  *queue.Entry
	Reason error
	// Streak counts the failures in a row, this one included.
	Streak int
}

// Observer follows every guild. It is called inside the guilds' loops, in order
// for each guild, and must not block.
type Observer interface {
	// GuildChanged gets a nil before when the guild has just been loaded.
	GuildChanged(before, after *View)
	// Noticed follows the change that the notice explains.
	Noticed(view *View, notice Notice)
}

// news is what observers have yet to hear.
type news struct {
	view    *View
	changed bool
	notices []Notice
}

func (g *guild) announce(notice Notice) { g.news.notices = append(g.news.notices, notice) }

func (g *guild) publish() {
	n := &g.news
	status := Status{
		LeaveAt:   g.presence.idle.at,
		NodeDown:  g.state.Player.Joined && (g.remote.node == nil || g.remote.node.Down()),
		StoreDown: g.ledger.outage != nil,
	}
	if before := n.view; before == nil || n.changed || status != before.Status {
		n.view, n.changed = &View{Guild: g.id, State: g.state, Status: status}, false
		if g.state.Player.Joined {
			n.view.Listeners = g.presence.listeners
		} else {
			n.view.LeaveAt = time.Time{}
		}
		for _, observer := range g.m.observers {
			observer.GuildChanged(before, n.view)
		}
	}
	notices := n.notices
	n.notices = nil
	for _, notice := range notices {
		for _, observer := range g.m.observers {
			observer.Noticed(n.view, notice)
		}
	}
}
