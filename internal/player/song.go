package player

import (
	"segue/internal/sources/radio"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// followed is the stream whose songs a guild shows. It is zero while none plays.
type followed struct {
	link     string
	follower *radio.Follower
}

// followSong follows the stream that somebody hears, and no other, and returns its song.
// The engine never hears of songs, so nothing here can disturb the music.
func (g *guild) followSong() string {
	var link string
	if len(g.room.listeners) > 0 { // under stay, a station may play to an empty room for days
		link = playingStream(&g.engine.Guild().Player)
	}
	if link != g.followed.link {
		if g.followed.follower != nil {
			g.followed.follower.Stop()
		}
		g.followed = followed{link: link}
		if link != "" {
			g.followed.follower = g.m.titles.Follow(link, g.wake)
		}
	}
	if g.followed.follower == nil {
		return ""
	}
	return g.followed.follower.Song()
}

// playingStream returns the link of the plain stream that a player plays, or nothing.
func playingStream(player *queue.Player) string {
	entry := player.Current.Entry
	if entry == nil || !player.Joined || player.Pause != queue.NotPaused || !entry.Track.Live || entry.Track.Source != resolve.HTTP {
		return ""
	}
	return entry.Track.URI
}
