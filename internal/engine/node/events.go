package node

import (
	"cmp"

	"segue/internal/engine/rescue"
	"segue/queue"
)

// lengthSlack is how far short of its stated length a whole track may end.
const lengthSlack = 5 * queue.Second

func (m *Machine) isOwn(node string) bool {
	return m.state != Unplaced && node == m.placement.node.Name
}

// concerns reports whether a node's report is about the current play.
func (m *Machine) concerns(node string, track *Track) bool {
	if !m.isOwn(node) {
		return false
	}
	track.Label = m.identify(track)
	return track.Label.Play == m.current().ID()
}

// OnTrackFailed remembers an exception for the end that follows it.
func (m *Machine) OnTrackFailed(failed TrackFailed) {
	if m.concerns(failed.Node, &failed.Track) {
		m.exception = exception{failed.Track.Label.Play, failed.Failure}
		m.rescue.Explain(failed.Failure)
	}
}

// OnTrackStuck has a play rescued that has stopped delivering audio.
func (m *Machine) OnTrackStuck(stuck TrackStuck) {
	if m.concerns(stuck.Node, &stuck.Track) {
		m.rescue.Broke(rescue.Failure{Err: rescue.ErrStuck, Blame: rescue.Source}, m.stopAt(&stuck.Track, stuck.Silence))
	}
}

// OnTrackEnded decides by the reason whether the queue advances.
func (m *Machine) OnTrackEnded(ended TrackEnded) {
	if !m.concerns(ended.Node, &ended.Track) {
		return
	}
	track, now := &ended.Track, m.step.Now
	if m.state == Inspecting {
		m.doubt()
	}
	m.pause.Stop()
	m.vanished = ""
	switch {
	case ended.Continued:
		m.onContinued()
	case ended.Reason == Finished || ended.Reason == LoadFailed:
		m.onTrackOver(track, ended.Reason)
	case m.rescue.Withholds(track.Label.Play): // it was stopped on request
	default:
		// The state still wants this play. The event may be about an earlier
		// loading of it, so the node is asked.
		if ended.Reason == Cleanup {
			m.onCleanup(track)
		}
		m.doubt()
		m.saving.Unload(now)
	}
}

func (m *Machine) onTrackOver(track *Track, reason EndReason) {
	p, current := &m.player, m.current()
	play, length := track.Label.Play, current.Entry.Track.Length
	givenUp := !current.Loaded && current.Seeks == track.Label.Seeks && current.Position > track.Label.Origin
	unheard := m.hearing.silent || !m.hearing.silentSince.IsZero() || track.Label.Adrift || givenUp
	if p.label.Play == play {
		p.label = Label{}
	}
	m.hearing.soundless = false
	place, known := m.placeOf(track.Label, track.Position)
	place = max(place, p.skippedTo) // the last frame sent lies before a segment that ran to the end
	gaveNoAudio := (track.Position == 0 || track.Position == track.Label.Origin) && length > track.Label.Origin+lengthSlack/2

	switch {
	case m.rescue.Withholds(play):
	case m.exception.play == play && m.diedOfSeek(track):
		m.rescue.CannotSeek()
	case m.exception.play == play:
		m.rescue.Broke(m.exception.failure, m.stopAt(track, 0))
	case reason == LoadFailed:
		m.rescue.Broke(rescue.Failure{Err: rescue.ErrUnexplained}, m.stopAt(track, 0))
	case current.Entry.Track.Live:
		m.rescue.Broke(rescue.Failure{Err: rescue.ErrStreamEnded}, m.stopAt(track, 0))
	case gaveNoAudio: // a failed load can end as finished, ahead of its exception
		m.rescue.Broke(rescue.Failure{Err: rescue.ErrUnexplained}, m.stopAt(track, 0))
	case unheard && current.Entry.Track.Seekable: // the node runs on without voice, so the rest is still owed
		m.stall(cmp.Or(m.hearing.silentSince, m.step.Now))
		m.saving.Unload(m.step.Now)
	case known && current.Entry.Track.Seekable && place < length-lengthSlack:
		m.stopAt(track, 0)
		m.rescue.FinishedEarly()
	case known && place < length-driftLimit:
		m.rescue.End(queue.Finished)
	default:
		m.endedAt = m.step.Now
		m.rescue.RanOut()
	}
}

// OnProgress checks the voice connection and the position.
func (m *Machine) OnProgress(progress Progress) {
	p, current, now := &m.player, m.current(), m.step.Now
	if m.isOwn(progress.Node) && progress.Connected && p.connected { // so any close before it was an earlier connection's
		m.hearing.reassure()
		m.hearing.confirmedAt = now
	}
	if !m.isOwn(progress.Node) || m.state != Synced || !p.connected {
		return
	}
	if !progress.Connected {
		m.onDisconnectedReport()
		return
	}
	// A report names no play, so one that follows closely on a change may predate it.
	settled := !current.Since.IsZero() && now.Sub(p.positionedAt) >= seekTime
	if !settled || !m.inStep(p.label) {
		return
	}
	place, known := m.placeOf(p.label, progress.Position)
	m.rescue.Heard(m.saving.Guild().Position(now) - p.label.Origin)
	if drift := place - m.saving.Guild().Position(now); known && max(drift, -drift) > driftLimit {
		m.doubt() // a report may have waited to be read, so the node is asked
	}
}

// OnSegmentSkipped follows a jump that SponsorBlock has made.
func (m *Machine) OnSegmentSkipped(skipped SegmentSkipped) {
	p := &m.player
	if !m.isOwn(skipped.Node) || p.label.Play == "" || p.label.Play != m.current().ID() {
		return
	}
	if m.state == Inspecting { // the answer may predate the jump
		m.doubt()
	}
	// The plugin also "skips" a segment that a play begins after, which is a rewind.
	if skipped.To >= m.saving.Guild().Position(m.step.Now)-driftLimit {
		m.correct(skipped.To)
		p.skippedTo = skipped.To
		if p.label.Speed == 1 {
			return // at any other speed, the label's origin no longer holds
		}
	}
	p.label.Adrift = true
}
