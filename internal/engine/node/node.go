// Package node decides what a Lavalink node is told: which node holds the player,
// what it plays, and what its reports mean. It also keeps the stored position
// running exactly while the play is audible.
//
// One request is out at a time, which keeps them in order. After one with no
// answer, nothing is assumed: the node is asked what the player holds.
package node

import (
	"time"

	"segue/internal/engine/rescue"
	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

// State says how much is known of the player.
type State int

// The states.
const (
	// Unplaced has no node.
	Unplaced State = iota
	// Unverified does not know what the player holds.
	Unverified
	// Inspecting waits to be told.
	Inspecting
	// Synced knows, and has no request out.
	Synced
	// Updating waits for a change to be accepted.
	Updating
)

func (s State) String() string {
	return [...]string{"Unplaced", "Unverified", "Inspecting", "Synced", "Updating"}[s]
}

// Machine is one player on its node.
type Machine struct {
	step   *step.Context
	saving *saving.Machine
	voice  *voice.Machine
	rescue *rescue.Machine
	state  State

	placement placement
	// player is what the node holds once any request has landed. It counts only when Synced or Updating.
	player  player
	request request
	// pause holds off the next request.
	pause step.Timer

	hearing hearing
	anchor  anchor
	unseen  unseen
	orphan  orphan
	// vanished is a play that the node was found without, whose end may yet be reported.
	vanished queue.PlayID
	// exception is the latest of the loaded play.
	exception exception
	// endedAt is when the latest track ended, until the next is under way.
	endedAt time.Time
}

type player struct {
	voice     voice.Credentials
	connected bool
	// joins is the voice machine's count when the credentials were sent.
	joins int

	label  Label
	paused bool
	// plan is nil unless the node is known to hold it. planVersion is that of the state which it was last checked against.
	plan        *Plan
	planVersion int
	// opening says that the track is an Ogg file that the node may not have begun to decode.
	opening bool
	// positionedAt is when the node was last given a position, and readAt when it last reported one on request.
	positionedAt, readAt time.Time

	// skippedTo is where SponsorBlock has moved it since.
	skippedTo queue.Millis

	// tuned says that volume has been sent, and sound. buffered is the sound of the audio that the node has ready.
	tuned           bool
	volume          int
	sound, buffered queue.Sound
	skipsSegments   bool
}

type exception struct {
	play    queue.PlayID
	failure rescue.Failure
}

// New returns a machine with no node.
func New(context *step.Context, saving *saving.Machine, voice *voice.Machine, rescue *rescue.Machine) *Machine {
	return &Machine{step: context, saving: saving, voice: voice, rescue: rescue}
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// Audible reports whether the player is known to have voice.
func (m *Machine) Audible() bool { return m.known() && m.player.connected }

// Down reports whether there is no node that works.
func (m *Machine) Down() bool { return m.state == Unplaced || m.placement.node.Down }

// Idle reports whether the guild has no player, and none that is being destroyed.
func (m *Machine) Idle() bool {
	return m.state == Unplaced && len(m.placement.destroying) == 0 && len(m.placement.doomed) == 0
}

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time {
	if m.orphan.play != "" {
		return m.orphan.revisit.At()
	}
	return step.Earliest(m.pause.At(), m.hearing.check.At(), m.saving.SoundHeldUntil())
}

func (m *Machine) known() bool { return m.state == Synced || m.state == Updating }

func (m *Machine) current() *queue.Play { return &m.saving.Guild().Player.Current }

// Reconcile makes at most one request that brings the player closer to the guild's state.
func (m *Machine) Reconcile(facts Facts) {
	if m.leavesOrphanPlaying(&facts) {
		return
	}
	if m.hearing.check.Fire(m.step.Now) {
		m.doubt()
	}
	if m.pause.Fire(m.step.Now) {
		m.onPauseOver()
	}
	if m.voice.Wanted() == "" {
		m.leave()
	} else {
		m.place(&facts)
	}
	m.destroyDoomed()
	if m.state != Unplaced {
		m.sync(&facts)
	}
	m.keepClock()
}

func (m *Machine) sync(facts *Facts) {
	if m.voice.Cut() && m.player.connected {
		m.fallSilent()
	}
	if m.runsOnUnheard() { // so that a successor does not take its end for a real one
		m.saving.Unload(m.step.Now)
	}
	busy := m.state == Inspecting || m.state == Updating || m.pause.Running()
	if busy || m.placement.node.Connection == 0 || m.mustAwaitDestroy(facts) {
		return
	}
	p := &m.player
	credentials, usable := m.voice.Credentials()
	skipsSegments := m.saving.Guild().Settings.SponsorBlock && m.placement.node.SponsorBlock
	switch {
	case m.state == Unverified:
		m.inspect()
	case !m.saving.SoundHeldUntil().IsZero():
	case !p.connected && p.label.Play != "" && !p.paused: // or new voice would begin wherever it has run on to
		m.updatePlayback()
	case usable && (credentials != p.voice || m.voice.Joins() != p.joins):
		m.connect(credentials)
	case usable && !p.connected && !m.hearing.check.Running():
		m.voice.Rejoin(voice.Rejected)
	case p.connected && skipsSegments != p.skipsSegments:
		p.skipsSegments = skipsSegments
		m.step.Emit(SkipSegments{m.call(Updating, segmentsRequest), skipsSegments})
	default:
		m.updatePlayback()
	}
}

func (m *Machine) onPauseOver() {
	play := m.vanished
	m.vanished = ""
	switch current := m.current(); {
	case play != "" && play == current.ID() && current.Loaded:
		m.onEndMissed(m.placement.node.LostAt)
	case m.cueing() && !m.player.paused:
		m.doubt()
	}
}

// doubt has the node asked what the player holds.
func (m *Machine) doubt() {
	switch m.state {
	case Synced:
		m.state = Unverified
	case Inspecting, Updating:
		m.request.outdated = true
	}
}
