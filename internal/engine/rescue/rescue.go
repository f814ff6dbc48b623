// Package rescue decides what follows a play that breaks: loading the track
// afresh, seeking it on another source, waiting for its source, or skipping it.
//
// A track is dropped only for a fault of its own. When its source or station is
// down, the machine backs off, says so once, and keeps trying.
package rescue

import (
	"errors"
	"time"

	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

const (
	// lookupLimit bounds each of a rescue's look-ups.
	lookupLimit = time.Second
	// provenAfter is how much of a rescued play must be heard to earn fresh attempts.
	provenAfter = 60 * queue.Second
	// samePlace is how close two positions must be to count as one.
	samePlace = 2 * queue.Second
)

// The ways to rescue a play, in order, as counted by [queue.Play.Rescues].
const (
	reloaded    = 1
	substituted = 2
)

// State is what is being done about the current play.
type State int

// The states. In all but Idle the play is kept from the node.
const (
	// Idle has no broken play.
	Idle State = iota
	// Reloading waits for the track to be looked up afresh.
	Reloading
	// Substituting waits for the same recording to be found on another source.
	Substituting
	// Waiting backs off from a source that is down.
	Waiting
	// Probing waits for a look-up that shows whether that source is back.
	Probing
)

func (s State) String() string {
	return [...]string{"Idle", "Reloading", "Substituting", "Waiting", "Probing"}[s]
}

// Reload is an effect: look a track up afresh. [Found] answers it.
type Reload struct {
	ID    int
	Track queue.Track
}

// Substitute is an effect: seek the same recording on another source. [Found]
// answers it, unless ID is zero: then the result is only to be kept for later.
type Substitute struct {
	ID    int
	Track queue.Track
}

// Found is an event. It has a Track unless Failure has an error.
type Found struct {
	ID      int
	Track   queue.Track
	Failure Failure
}

// Machine looks after one player's broken plays.
type Machine struct {
	step   *step.Context
	saving *saving.Machine
	state  State
	timer  step.Timer

	// play is the broken one, and lookup the id of the latest look-up for it.
	play   queue.PlayID
	lookup int
	// trouble outlasts the plays of one entry, and outage those of one source.
	trouble   trouble
	outage    outage
	postponed []postponement
}

// trouble is what is known of the latest entry that broke.
type trouble struct {
	entry queue.EntryID
	// track is the entry's own, and failure its own, whatever has stood in for it since.
	track   queue.Track
	failure Failure
	brokeAt queue.Millis
	// endedEarly says that it was last started again after finishing too soon, at brokeAt.
	endedEarly bool
}

// New returns an idle machine.
func New(context *step.Context, saving *saving.Machine) *Machine {
	return &Machine{step: context, saving: saving}
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// Withholds reports whether a play must be kept from the node.
func (m *Machine) Withholds(play queue.PlayID) bool { return m.state != Idle && play == m.play }

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time { return m.timer.At() }

// Broke starts the rescue of the current play. heard is how much of it was
// heard since the node was last given a position.
func (m *Machine) Broke(failure Failure, heard queue.Millis) {
	current := &m.saving.Guild().Player.Current
	if m.Withholds(current.ID()) {
		return
	}
	now, track := m.step.Now, current.Entry.Track
	m.saving.Unload(now)
	if m.retriedInVain() && failure.Blame != Source {
		m.End(queue.Finished)
		return
	}
	m.step.Log(step.Info, "a track failed", "source", track.Source, "title", track.Title, "error", failure.Err)
	m.Heard(heard)
	attempts := m.note(failure, heard)
	m.play = current.ID()
	switch {
	case track.Length > 0 && heard > 0 && current.Position > track.Length-samePlace:
		m.End(queue.Finished) // nothing is left of it to rescue
	case failure.Blame == Link:
		m.skip()
	case attempts < reloaded:
		m.reload(Reloading)
	case attempts < substituted:
		m.substitute()
	default:
		m.giveUp()
	}
}

// Explain gives the reason, which has come late, for the break that is being dealt with.
func (m *Machine) Explain(failure Failure) {
	if m.state != Idle && errors.Is(m.trouble.failure.Err, ErrUnexplained) {
		m.trouble.failure = failure
	}
}

// note records a failure, and returns how many ways to rescue the play are used up.
func (m *Machine) note(failure Failure, heard queue.Millis) (attempts int) {
	current, t := &m.saving.Guild().Player.Current, &m.trouble
	track := &current.Entry.Track
	attempts = current.Rescues
	if heard > provenAfter || track.Live && heard > recoveredAfter {
		attempts = 0
	}
	switch {
	case t.entry != current.Entry.ID || attempts == 0:
		*t = trouble{entry: current.Entry.ID, track: *track, failure: failure}
	case track.Key() == t.track.Key() && (failure.Blame != Unknown || t.failure.Blame == Unknown):
		t.failure = failure
	}
	t.brokeAt, t.endedEarly = current.Position, false
	return attempts
}

// FinishedEarly handles a play that the node says has finished, well before the
// track's end. Either the source hung up or the length was wrong; one more try tells which.
func (m *Machine) FinishedEarly() {
	current, now := &m.saving.Guild().Player.Current, m.step.Now
	m.saving.Unload(now)
	if m.retriedInVain() {
		m.End(queue.Finished)
		return
	}
	m.trouble = trouble{entry: current.Entry.ID, track: current.Entry.Track, brokeAt: current.Position, endedEarly: true}
	m.play = current.ID()
	m.restart(current.Entry.Track, current.Rescues)
}

// CannotSeek starts the current play again from its beginning, as a track that is not asked to seek again.
func (m *Machine) CannotSeek() {
	current := &m.saving.Guild().Player.Current
	track := current.Entry.Track
	track.Seekable = false
	m.play = current.ID()
	m.restart(track, current.Rescues)
}

func (m *Machine) retriedInVain() bool {
	current, t := &m.saving.Guild().Player.Current, &m.trouble
	return t.endedEarly && t.entry == current.Entry.ID && (current.Position-t.brokeAt).Duration().Abs() <= samePlace.Duration()
}

// End closes the current play, once the store has the next one.
func (m *Machine) End(outcome queue.Outcome) bool { return m.end(outcome, m.saving.ApplyAhead) }

// RanOut closes a play that has been heard to its end. The next starts at once:
// whoever takes over after a crash can tell from the position that this one is over.
func (m *Machine) RanOut() { m.end(queue.Finished, m.saving.Apply) }

func (m *Machine) end(outcome queue.Outcome, apply func(saving.Edit) bool) bool {
	guild, now := m.saving.Guild(), m.step.Now
	play, sleeps := guild.Player.Current.ID(), guild.Player.Sleep.AfterTrack
	keep := outcome == queue.Failed && m.mayPass()
	if outcome == queue.Finished {
		m.Heard(provenAfter)
	}
	m.trouble = trouble{}
	if !apply(func(s *queue.State) error { return endPlay(s, play, outcome, keep, now) }) {
		return false
	}
	if outcome == queue.Finished {
		m.step.Emit(step.PlayFinished)
	} else {
		m.step.Emit(step.PlayFailed)
	}
	if sleeps {
		m.step.Emit(step.Notice{Kind: step.Left, Reason: voice.ErrSleep})
	}
	return true
}

// endPlay is [queue.State.End], except that a looping queue keeps a failed track
// if asked to, and that a guild that stays is never left paused for somebody to resume.
func endPlay(s *queue.State, play queue.PlayID, outcome queue.Outcome, keep bool, now time.Time) error {
	failed := s.Player.Current.Entry
	if err := s.End(play, outcome, now); err != nil {
		return err
	}
	if keep && s.Player.Loop == queue.LoopQueue {
		s.Requeue(failed, now)
	}
	if s.Settings.Stay && s.Player.Pause == queue.PausedFailing {
		s.Player.Pause = queue.NotPaused
	}
	return nil
}

// Reconcile ends a rescue that is no longer wanted, and acts on the timer.
func (m *Machine) Reconcile() {
	if m.state == Idle {
		return
	}
	player := &m.saving.Guild().Player
	if m.play != player.Current.ID() || m.state == Waiting && (!player.Joined || player.Pause != queue.NotPaused) {
		m.become(Idle, 0)
	} else if m.timer.Fire(m.step.Now) {
		m.onTimeout()
	}
}

func (m *Machine) become(state State, wait time.Duration) {
	m.state = state
	m.timer.Stop()
	if wait > 0 {
		m.timer.Set(m.step.Now.Add(wait))
	}
}
