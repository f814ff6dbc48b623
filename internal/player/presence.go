package player

import (
	"slices"
	"time"

	"segue/internal/discord"
	"segue/queue"
)

// leastIdle is the wait for an idle time of zero minutes: enough for a request
// that is under way to land.
const leastIdle = 3 * time.Second

// presence follows who is listening, and the timers that make the bot leave.
type presence struct {
	// listeners are the humans in channel, as of the last look.
	listeners []discord.Occupant
	channel   queue.ChannelID
	stale     bool

	idleSince   time.Time
	idle, sleep alarm
}

func (g *guild) noteOccupants() { g.presence.stale = true }

func (g *guild) reconcilePresence() {
	p, player, settings := &g.presence, &g.state.Player, &g.state.Settings
	g.at(&p.sleep, player.Sleep.At, func() { g.giveUpVoice(ErrSleep) })
	if !player.Joined {
		p.idle.stop()
		p.listeners, p.channel, p.idleSince = nil, "", time.Time{}
		return
	}
	if p.stale || p.channel != player.VoiceChannel {
		if g.Cache.Standing(g.id) != discord.Reachable {
			return // an empty cache is no empty channel
		}
		listeners := g.Cache.Listeners(g.id, player.VoiceChannel)
		if p.channel != player.VoiceChannel || (len(listeners) == 0) != (len(p.listeners) == 0) {
			p.idleSince = time.Time{} // also with nothing to play, a new audience gets the whole wait
		}
		if !slices.Equal(listeners, p.listeners) {
			p.listeners, g.news.changed = listeners, true
		}
		p.channel, p.stale = player.VoiceChannel, false
	}

	now, alone := time.Now(), len(p.listeners) == 0 && !settings.Stay
	switch {
	case alone && player.Pause == queue.NotPaused && player.Current.Entry != nil:
		g.apply(func(s *queue.State) error { return s.Pause(queue.PausedAlone, now) })
	case !alone && player.Pause == queue.PausedAlone:
		g.apply(resumeForListener)
	}

	if settings.Stay || !alone && player.Current.Entry != nil {
		p.idleSince = time.Time{}
		p.idle.stop()
		return
	}
	if p.idleSince.IsZero() {
		p.idleSince = now
	}
	wait := max(leastIdle, time.Duration(settings.IdleMinutes)*time.Minute)
	g.at(&p.idle, p.idleSince.Add(wait), func() { g.giveUpVoice(ErrIdle) })
}

func resumeForListener(s *queue.State) error {
	if s.Player.Pause != queue.PausedAlone {
		return queue.ErrNotPaused
	}
	return s.Resume()
}
