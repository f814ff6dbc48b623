package node

import (
	"time"

	"segue/internal/engine/step"
	"segue/internal/engine/voice"
)

type requestKind int

const (
	inspection requestKind = iota
	voiceRequest
	segmentsRequest
	playbackRequest
	// planRequest changes nothing but the plan.
	planRequest
	loadRequest
)

// request is the one that is out, in Inspecting and Updating.
type request struct {
	id   int
	kind requestKind
	// outdated says that news has come since it was sent, so the node must be asked afterwards.
	outdated bool
	sentAt   time.Time
	// slow says that the answer took long, and repeated that it was asked again for that reason.
	slow, repeated bool
	// credentials are those of a voice request. before is the label that a playback request replaces.
	credentials voice.Credentials
	before      Label
}

func (m *Machine) call(state State, kind requestKind) Call {
	m.state, m.request = state, request{id: m.request.id + 1, kind: kind, sentAt: m.step.Now}
	return Call{m.request.id, m.placement.node.Name, m.placement.node.Connection}
}

func (m *Machine) inspect() {
	repeated := m.request.kind == inspection && m.request.slow
	m.step.Emit(Inspect{m.call(Inspecting, inspection)})
	m.request.repeated = repeated
}

func (m *Machine) connect(credentials voice.Credentials) {
	m.hearing.reassure()
	m.step.Emit(Connect{m.call(Updating, voiceRequest), credentials})
	m.request.credentials, m.player.joins = credentials, m.voice.Joins()
	m.placement.voiceUnanswered = true
}

// OnResult takes in the answer to a request, unless the player has been given up since.
func (m *Machine) OnResult(result Result) {
	asked := m.request
	if result.ID != asked.id || m.state != Inspecting && m.state != Updating {
		return
	}
	m.state = Synced
	if asked.outdated {
		m.state = Unverified
	}
	slow := m.step.Now.Sub(asked.sentAt) > driftLimit.Duration()
	switch {
	case asked.kind == segmentsRequest:
		if result.Outcome != Done { // not worth holding up the music for
			m.step.Log(step.Warning, "cannot set up SponsorBlock", "error", result.Failure.Err)
		}
	case asked.kind == voiceRequest:
		m.onVoiceResult(asked.credentials, result)
	case asked.kind == loadRequest && result.Outcome == Refused:
		refused := m.player.label.Play
		m.player.label = asked.before
		if refused == m.current().ID() {
			m.rescue.Broke(result.Failure, 0)
		}
	case result.Outcome != Done:
		m.onNoAnswer(result)
	case asked.kind != inspection:
		m.onAccepted(asked.kind)
		if slow { // the node may have hung, with the music
			m.doubt()
		}
	case asked.outdated:
	case slow && !asked.repeated: // the position may be as old
		m.state, m.request.slow = Unverified, true
	case result.Player == nil:
		m.forgetPlayer(m.step.Now)
	default:
		m.adopt(result.Player)
	}
}

func (m *Machine) onAccepted(kind requestKind) {
	m.placement.failures = 0
	if kind == loadRequest && !m.endedAt.IsZero() {
		m.step.Emit(Gap(m.step.Now.Sub(m.endedAt)))
		m.endedAt = time.Time{}
	}
}

func (m *Machine) onVoiceResult(credentials voice.Credentials, result Result) {
	name := m.placement.node.Name
	switch result.Outcome {
	case Done:
		m.player.voice, m.player.connected = credentials, true
		m.placement.failures, m.placement.voiceUnanswered = 0, false
		m.hearing.confirmedAt = m.step.Now
		m.voice.Accepted()
	case Refused, TimedOut:
		// A handshake that hangs blocks that player's voice for good, so it gets a new player.
		fault := voice.Rejected
		if result.Outcome == TimedOut {
			fault = voice.Hung
		}
		m.step.Log(step.Warning, "the node cannot connect to voice", "node", name, "error", result.Failure.Err)
		m.stall(m.heardUntil())
		m.step.Emit(Penalize{name})
		m.voice.Rejoin(fault)
		m.leave()
	default:
		m.onNoAnswer(result)
	}
}

// heardUntil returns when a player whose voice request has failed fell silent. A node drops
// the old connection first, so only a later report shows that just the answer was lost.
func (m *Machine) heardUntil() time.Time {
	if sentAt := m.request.sentAt; m.hearing.confirmedAt.Sub(sentAt) < seekTime {
		return sentAt
	}
	return m.step.Now
}

// onNoAnswer handles a request that may or may not have been carried out.
func (m *Machine) onNoAnswer(result Result) {
	m.distrust()
	if result.Outcome == Disconnected {
		m.pause.Set(m.step.Now.Add(50 * time.Millisecond)) // the facts are about to say so
		return
	}
	p := &m.placement
	p.failures++
	if p.failures == failuresBeforeMoving {
		m.step.Log(step.Warning, "requests to the node keep failing", "node", p.node.Name, "error", result.Failure.Err)
		m.step.Emit(Penalize{p.node.Name})
	}
	m.pause.Set(m.step.Now.Add(time.Duration(min(p.failures, 20)) * 100 * time.Millisecond))
}

// distrust has the player inspected, and given again what an inspection does not show.
func (m *Machine) distrust() {
	m.state, m.player.tuned, m.player.plan = Unverified, false, nil
}

// forgetPlayer records that the node has held nothing for this guild since a time.
func (m *Machine) forgetPlayer(since time.Time) {
	m.state, m.player = Synced, player{}
	m.hearing.reassure()
	m.saving.Unload(since)
}
