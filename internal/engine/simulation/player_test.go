package simulation_test

import (
	"errors"
	"slices"
	"time"

	"segue/internal/engine/node"
	"segue/internal/engine/rescue"
	"segue/internal/engine/voice"
	"segue/queue"
)

var sourceFailure = rescue.Failure{Err: errors.New("429"), Blame: rescue.Source}

// playerModel is a Lavalink player.
type playerModel struct {
	session *nodeSession
	track   *queue.Track
	label   node.Label
	paused  bool
	speed   float64
	// next is the rest of the plugin's plan, and follows what the node has finished since it was last given a label.
	next    []node.Planned
	follows []queue.PlayID

	voice voice.Credentials
	// pumping stays set after a close, which is why a track then runs on unheard.
	connected, pumping bool

	// place is where the track is, and reported what the node says: that counts what has been sent.
	place, reported float64
	// running says that both have been advancing since a time.
	running bool
	since   time.Duration
	audible bool
	// changes voids the timer for the track's end.
	changes int
}

func (p *playerModel) node() *nodeModel { return p.session.node }

// change brings the position up to date, makes a change, and tells the oracle what listeners now hear.
func (p *playerModel) change(apply func()) {
	n := p.node()
	w := n.w
	p.advance()
	if p.audible {
		w.oracle.stopped(p)
	}
	apply()
	p.changes++
	p.running = p.track != nil && !p.paused && p.pumping && n.hung == 0
	p.audible = p.running && p.connected
	if p.audible {
		w.oracle.started(p)
	}
	if changes := p.changes; p.running && !p.track.Live {
		left := time.Duration((float64(p.track.Length) - p.place) / p.speed * float64(time.Millisecond))
		if len(p.next) > 0 {
			w.people.actLate(left)
		}
		w.after(max(0, left), func() {
			if p.changes == changes {
				w.oracle.ranOut(p)
				p.change(p.finish)
			}
		})
	}
}

func (p *playerModel) advance() {
	now := p.node().w.now
	if p.running {
		elapsed := float64(now-p.since) / float64(time.Millisecond)
		p.place, p.reported = p.place+elapsed*p.speed, p.reported+elapsed
	}
	p.since = now
}

func (p *playerModel) describeTrack() node.Track {
	return node.Track{Label: p.label, Identifier: p.track.Identifier, Position: queue.Millis(p.reported), Follows: p.follows}
}

func (p *playerModel) describe() node.Player {
	p.advance()
	described := node.Player{Paused: p.paused, Connected: p.connected, Voice: p.voice}
	if p.track != nil {
		described.Track = new(p.describeTrack())
	}
	return described
}

func (p *playerModel) end(reason node.EndReason) {
	if p.track != nil {
		p.session.emit(node.TrackEnded{Node: p.node().name, Track: p.describeTrack(), Reason: reason})
		p.track = nil
	}
}

// finish is a whole track's end, after which the plugin goes on to the next if it has voice.
func (p *playerModel) finish() {
	if len(p.next) == 0 || !p.connected {
		p.end(node.Finished)
		return
	}
	name, next := p.node().name, p.next[0]
	p.node().w.oracle.wentOn(p, &next.Track)
	p.session.emit(node.TrackEnded{Node: name, Track: p.describeTrack(), Reason: node.Finished, Continued: true})
	p.follows = append(slices.Clone(p.follows), p.label.Play)
	p.track, p.label, p.next = &next.Track, next.Label, p.next[1:]
	p.place, p.reported = float64(next.Label.Origin), float64(next.Label.Origin)
	p.session.emit(node.TrackStarted{Node: name, Track: p.describeTrack()})
	p.failIfSourceIsDown()
}

func (p *playerModel) failIfSourceIsDown() {
	if p.node().w.sourceDown > 0 {
		p.reported = 0
		p.fail(node.LoadFailed)
	}
}

// settleRace leaves out of a change what the plugin would, having changed tracks while it was on its way.
func (p *playerModel) settleRace(change node.Change) node.Change {
	if change.Plan == nil || p.track == nil {
		return change
	}
	samePlay := change.Label.Play == p.label.Play
	switch {
	case change.Load == nil && !samePlay:
		change.Label, change.Position = nil, nil
	case change.Load != nil && samePlay && change.Label.Seeks == p.label.Seeks && len(p.follows) > 0:
		change.Load, change.Position = nil, nil
	}
	return change
}

func (p *playerModel) fail(reason node.EndReason) {
	o := p.node().w.oracle
	o.broken, o.brokeAt = o.record(p.track), o.w.now
	o.broken.broke = true
	p.session.emit(node.TrackFailed{Node: p.node().name, Track: p.describeTrack(), Failure: sourceFailure})
	p.end(reason)
}

func (p *playerModel) update(change node.Change) {
	if change.Plan != nil && !p.node().gapless {
		p.node().w.oracle.fail("a stock node was given a plan")
	}
	change = p.settleRace(change)
	p.change(func() {
		switch {
		case change.Stop:
			p.end(node.Stopped)
			p.paused = false
		case change.Load != nil:
			p.end(node.Replaced)
			p.track = change.Load
		}
		if change.Paused != nil {
			p.paused = *change.Paused
		}
		if change.Sound != nil {
			p.speed = change.Sound.Speed()
		}
		if change.Label != nil && p.track != nil {
			p.label, p.follows, p.next = *change.Label, nil, nil
			if change.Plan != nil {
				p.next = change.Plan.Next
			}
		}
		if change.Position != nil && p.track != nil {
			p.place, p.reported = float64(*change.Position), float64(*change.Position)
		}
		if change.Load != nil {
			p.failIfSourceIsDown()
		}
	})
	if change.Position != nil && p.audible { // whoever gives the position knows it
		p.node().w.oracle.regainSight()
	}
}

func (p *playerModel) connect(credentials voice.Credentials) {
	if p.connected && credentials == p.voice {
		return
	}
	p.disconnect()
	p.voice = credentials
	if !p.node().w.discord.admit(p) {
		p.session.emit(node.VoiceClosed{Node: p.node().name, Code: 4006, ByRemote: true})
		return
	}
	p.change(func() { p.connected, p.pumping = true, true })
	w := p.node().w
	owner := w.oracle.owner
	w.after(15*time.Second, func() {
		if w.oracle.owner == owner && w.discord.peer == p && p.voice == credentials && w.oracle.unseenSince == never {
			w.oracle.voiceHasWorked = true
		}
	})
}

func (p *playerModel) disconnect() {
	if discord := p.node().w.discord; discord.peer == p {
		discord.peer = nil
		p.session.emit(node.VoiceClosed{Node: p.node().name, Code: 1000})
	}
	p.change(func() { p.connected, p.pumping = false, false })
}

// closed is the voice server's doing.
func (p *playerModel) closed(code int) {
	p.change(func() { p.connected = false })
	p.session.emit(node.VoiceClosed{Node: p.node().name, Code: code, ByRemote: true})
}

func (p *playerModel) destroy() {
	p.change(func() { p.end(node.Stopped) })
	p.disconnect()
	p.session.player = nil
}
