package nodesim

import (
	"slices"
	"time"
)

// The controls below act on a guild's audible player, or else on its newest one
// with a track loaded. They report whether there was such a player.

// Finish jumps to the end of the guild's track and ends it as finished.
func (f *Fleet) Finish(guild string) bool {
	return f.withTrack(guild, func(p *player) {
		p.play.moveTo(p.play.Length)
		p.finish()
	})
}

// End ends the guild's track where it is, for any reason.
func (f *Fleet) End(guild string, reason EndReason) bool {
	return f.withTrack(guild, func(p *player) { p.end(reason) })
}

// Advance moves the guild's track on, as if that much of it had played.
func (f *Fleet) Advance(guild string, by time.Duration) bool {
	return f.withTrack(guild, func(p *player) {
		p.play.advance()
		p.play.moveTo(p.play.song + by)
		p.sendUpdate()
	})
}

// Stick silences the guild's track and reports it as stuck. No end follows.
func (f *Fleet) Stick(guild string) bool {
	return f.withTrack(guild, func(p *player) { p.stick(0) })
}

// Emit sends an event about the guild's track, and changes nothing.
func (f *Fleet) Emit(guild string, event Event) bool {
	return f.withTrack(guild, func(p *player) { p.emit(event) })
}

func (f *Fleet) withTrack(guild string, act func(*player)) (found bool) {
	f.hub.Update(func() {
		target := f.sounding(guild)
		for _, p := range slices.Backward(f.players[guild]) {
			if target == nil && p.play != nil {
				target = p
			}
		}
		if found = target != nil; found {
			act(target)
			target.refresh()
		}
	})
	return found
}

// Replay sends an event about an earlier play, taken from Plays or Heard, and
// changes nothing. It reports whether the guild has a player to send it from.
func (f *Fleet) Replay(earlier Play, event Event) (found bool) {
	return f.withPlayer(earlier.Guild, func(p *player) {
		p.sendTrackEvent(event, earlier.wire(earlier.To, p.node.echo(earlier.UserData)))
	})
}

// SendEvent sends an event of any type, with the given extra members. It
// reports whether the guild has a player to send it from.
func (f *Fleet) SendEvent(guild, kind string, members map[string]any) bool {
	return f.withPlayer(guild, func(p *player) { p.sendEvent(kind, members) })
}

func (f *Fleet) withPlayer(guild string, act func(*player)) (found bool) {
	f.hub.Update(func() {
		players := f.players[guild]
		if found = len(players) > 0; found {
			act(players[len(players)-1])
		}
	})
	return found
}
