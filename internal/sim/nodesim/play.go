package nodesim

import (
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// play is a loaded track and its clock. The clock is worked out on demand, and
// one timer waits for the next thing due, so a playing guild costs nothing
// between events.
type play struct {
	Play

	song     time.Duration // the place in the song
	reported time.Duration // output so far, which a timescale sets apart from song
	asOf     time.Time
	// The conditions that have held since asOf.
	running bool
	audible bool
	tempo   float64

	origin  time.Duration // the place in the song that is reported as zero
	seeking *pendingSeek  // nil once audio has followed the latest seek
	opensAt time.Time     // when an Ogg file begins to be decoded; zero once it has

	filters  Filters           // those that are heard
	buffered []bufferedFilters // those that are yet to be, in order

	endTime   time.Duration // on the reported clock; zero for none
	cues      []cue         // in order
	failed    bool          // it has had an exception
	starved   bool          // the source gives no more audio
	outcome   func()        // what starving leads to, at outcomeAt
	outcomeAt time.Time
	unpumped  time.Time // since when nothing has asked for frames

	timer   *time.Timer
	updates *time.Timer
}

// cue is something that happens when the song reaches a place.
type cue struct {
	at  time.Duration
	run func()
}

// advance brings the clock up to now.
func (p *play) advance() {
	now := time.Now()
	if p.running {
		elapsed := now.Sub(p.asOf)
		if !p.Stream {
			elapsed = min(elapsed, p.wallTime(p.Length-p.song))
		}
		p.reported += elapsed
		p.seeking = nil
		p.song += time.Duration(float64(elapsed) * p.tempo)
	}
	if p.audible {
		p.To, p.Until = p.song, now
	}
	p.asOf = now
}

// wallTime converts a stretch of the song to real time, rounding up.
func (p *play) wallTime(stretch time.Duration) time.Duration {
	if stretch <= 0 {
		return 0
	}
	return time.Duration(min(float64(stretch)/p.tempo, float64(forever))) + time.Nanosecond
}

// moveTo sets the clock. A client's seek does more: see [player.seek].
func (p *play) moveTo(position time.Duration) {
	p.advance()
	if !p.Stream {
		p.song = min(position, p.Length)
		p.reported, p.seeking = max(0, p.song-p.origin), nil
	}
}

// setEndTime replaces the marker. One at or behind the position never fires.
func (p *play) setEndTime(endTime time.Duration) {
	p.advance()
	if p.endTime = endTime; endTime <= p.reported {
		p.endTime = 0
	}
}

func (p *play) addCue(at time.Duration, run func()) {
	p.cues = append(p.cues, cue{at, run})
	slices.SortStableFunc(p.cues, func(a, b cue) int { return cmp.Compare(a.at, b.at) })
}

func (p *play) setAudible(audible bool) {
	switch {
	case !audible || p.audible:
	case p.Began.IsZero():
		p.Began, p.Until, p.From, p.To = p.asOf, p.asOf, p.song, p.song
	default:
		p.Gaps++
	}
	p.audible = audible
}

// start loads a track in place of the current one. The caller refreshes.
func (p *player) start(track Track, position, endTime time.Duration, userData json.RawMessage) {
	p.end(Replaced)
	fleet := p.node.fleet
	current := &play{tempo: 1, filters: p.filters, Play: Play{
		Track: fleet.Catalogue.startPlay(track), Guild: p.guild, UserData: userData, Node: p.node, Loaded: time.Now(),
	}}
	if current.Container.isOgg() {
		current.opensAt = current.Loaded.Add(p.node.options.DecodeDelay)
	}
	if position > 0 {
		current.queueSeek(position, p.node.options.DecodeDelay)
	}
	current.setEndTime(endTime)
	current.timer = p.node.hub.After(forever, func() { p.runDue(current) })
	current.updates = p.node.hub.After(p.node.options.UpdateInterval, func() {
		if p.play == current {
			current.updates.Reset(p.node.options.UpdateInterval)
			p.sendUpdate()
		}
	})
	p.play = current
	if !p.node.options.NoLogs {
		fleet.plays[p.guild] = hub.AppendBounded(fleet.plays[p.guild], current, logLimit)
	}
	p.emit(StartEvent())
	p.sendUpdate()
	p.cueLyrics()
	p.cueSegments()
	p.cueFault()
	if !current.Stream {
		current.addCue(current.Length, p.finish)
	}
	if position > 0 {
		p.seekInOgg()
	}
	if fleet.Catalogue.mustFetch(track) {
		p.fetch()
	}
}

func (p *player) cueFault() {
	fault := p.play.Fault
	exception := ExceptionEvent(cmp.Or(fault.Message, "Something broke when playing the track."))
	switch {
	case fault.Kind == FailsToLoad:
		p.emit(exception)
		p.starve(0, func() { p.end(LoadFailed) })
	case fault.Kind == FailsOutOfOrder:
		p.starve(0, func() {
			track := p.wireTrack()
			p.end(Finished)
			p.sendTrackEvent(exception, track)
		})
	case fault.Kind == FailsMidway:
		p.play.addCue(fault.At, func() {
			p.emit(exception)
			p.play.addCue(p.play.song+p.node.options.FaultDelay, func() { p.end(Finished) })
		})
	case fault.Kind == HangsUp:
		p.play.addCue(fault.At, p.finish)
	case fault.Kind == GetsStuck && fault.At <= p.play.song:
		p.stick(p.node.options.FaultDelay)
	case fault.Kind == GetsStuck:
		p.play.addCue(fault.At, func() { p.stick(p.node.options.FaultDelay) })
	}
}

func (p *player) stick(reportAfter time.Duration) {
	p.starve(reportAfter, func() {
		stuck := StuckEvent()
		stuck.threshold = max(1, int(reportAfter.Milliseconds())) // as long as the silence has lasted
		p.emit(stuck)
		p.sendUpdate()
	})
}

// starve stops the audio. The node finds out only while frames are asked for.
func (p *player) starve(delay time.Duration, outcome func()) {
	p.play.starved, p.play.outcome, p.play.outcomeAt = true, outcome, time.Now().Add(delay)
}

// end unloads the track, if there is one.
func (p *player) end(reason EndReason) {
	current := p.play
	if current == nil {
		return
	}
	current.advance()
	if reason != Destroyed && reason != Killed {
		p.emit(EndEvent(reason))
	}
	current.timer.Stop()
	current.updates.Stop()
	current.running, current.audible, current.End = false, false, reason
	current.cues, current.outcome = nil, nil
	p.play = nil
}

// pulled reports whether a voice connection is asking for the track's frames.
func (p *player) pulled() bool { return p.pumping() && !p.paused && !p.node.faults.hung() }

// refresh must follow every change to what the clock depends on. It settles
// the time so far under the old conditions, and sets the timer for the new.
func (p *player) refresh() {
	current := p.play
	if current == nil {
		return
	}
	current.advance()
	if current.asOf.After(current.opensAt) {
		current.opensAt = time.Time{}
	}
	current.running = p.pulled() && !current.starved && current.opensAt.IsZero()
	current.tempo = current.filters.Tempo()
	current.setAudible(current.running && p.carried())
	if p.pumping() {
		current.unpumped = time.Time{}
	} else if current.unpumped.IsZero() {
		current.unpumped = current.asOf
	}
	wait, _ := p.next()
	current.timer.Reset(wait)
}

// next returns the next thing that will happen to the track, and how soon.
func (p *player) next() (wait time.Duration, happen func()) {
	current := p.play
	wait = forever
	consider := func(after time.Duration, run func()) {
		if after < wait {
			wait, happen = after, run
		}
	}
	switch {
	case p.node.faults.hung():
	case !p.pumping():
		consider(time.Until(current.unpumped.Add(p.node.options.CleanupAfter)), func() { p.end(Cleanup) })
	case current.running:
		if current.endTime > 0 {
			consider(current.endTime-current.reported, func() { p.end(Finished) })
		}
		consider(p.untilCrossfade(), p.goOn)
		if len(current.cues) > 0 {
			first := current.cues[0]
			consider(current.wallTime(first.at-current.song), func() {
				current.cues = current.cues[1:]
				first.run()
			})
		}
		if len(current.buffered) > 0 {
			consider(current.wallTime(current.buffered[0].at-current.song), current.hearNextFilters)
		}
	case p.pulled() && !current.opensAt.IsZero():
		consider(time.Until(current.opensAt), func() { current.opensAt = time.Time{} })
	case p.pulled() && current.outcome != nil:
		consider(time.Until(current.outcomeAt), func() {
			outcome := current.outcome
			current.outcome = nil
			outcome()
		})
	}
	return wait, happen
}

func (p *player) runDue(current *play) {
	if p.play != current {
		return
	}
	current.advance()
	if wait, happen := p.next(); wait <= 0 {
		happen()
	}
	p.refresh()
}
