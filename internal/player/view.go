package player

import (
	"segue/internal/discord"
	"segue/internal/engine"
	"segue/internal/engine/step"
	"segue/queue"
)

// View is a guild at one moment. It never changes, so any goroutine may read it.
type View struct {
	Guild queue.GuildID
	queue.State
	// Listeners are the humans in the bot's voice channel.
	Listeners []discord.Occupant
	// Song is what the current stream says is playing, if it says. It is a stranger's text, and is not stored.
	Song string
	engine.Status
}

// Notice is something that listeners should be told.
type Notice = step.Notice

// Observer follows every guild. It is called inside the guilds' loops, in order
// for each guild, and must not block.
type Observer interface {
	// GuildChanged gets a nil before when the guild has just been loaded.
	GuildChanged(before, after *View)
	// Noticed follows the change that the notice explains.
	Noticed(view *View, notice Notice)
}

// news is what observers have heard, and have yet to.
type news struct {
	view *View
	// version is the engine's at the time of view.
	version int
	// forced says that there is news that the version does not show.
	forced  bool
	notices []Notice
}

func (g *guild) publish() {
	n, before, status := &g.news, g.news.view, g.engine.Status()
	song := g.followSong()
	if before == nil || n.version != g.engine.Version() || n.forced || status != before.Status || song != before.Song {
		n.view, n.version = &View{Guild: g.id, State: *g.engine.Guild(), Status: status, Song: song}, g.engine.Version()
		n.forced = n.forced && before == nil // the first view is no change
		if n.view.Player.Joined {
			n.view.Listeners = g.room.listeners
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
