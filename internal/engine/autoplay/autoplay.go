// Package autoplay decides when to look for a related track. It asks while the
// last track still plays, so that there is no gap, and once more if that came to nothing.
package autoplay

import (
	"slices"
	"time"

	"segue/internal/engine/rescue"
	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/queue"
)

// The pause before asking again when the node or the source is down.
const (
	firstPause   = 2 * time.Second
	longestPause = 30 * time.Second
)

// State says how far the search for the next track has got.
type State int

// The states.
const (
	// Idle needs no track, or cannot ask yet.
	Idle State = iota
	// Asking waits for a suggestion.
	Asking
	// BackingOff waits to ask again.
	BackingOff
	// Dry has found nothing, and waits for the music to move on.
	Dry
)

func (s State) String() string { return [...]string{"Idle", "Asking", "BackingOff", "Dry"}[s] }

// Ask is an effect: find a track related to those heard, newest first. [Suggested] answers it.
type Ask struct {
	ID    int
	Heard []queue.Track
}

// Suggested is an event. It has an Entry unless Failure has an error.
type Suggested struct {
	ID      int
	Entry   *queue.Entry
	Failure rescue.Failure
}

// Machine finds what one player plays when its queue runs out.
type Machine struct {
	step   *step.Context
	saving *saving.Machine
	state  State
	timer  step.Timer

	request int
	pauses  int
	// failures is the count of failed plays that has been waited out.
	failures int
	// after is the play that the suggestion is to follow, and plays the count of plays by then.
	after queue.PlayID
	plays int64
}

// New returns an idle machine.
func New(context *step.Context, saving *saving.Machine) *Machine {
	return &Machine{step: context, saving: saving}
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time { return m.timer.At() }

// Reconcile asks for a track if one is needed. audible says that the player has a node and voice.
func (m *Machine) Reconcile(audible bool) {
	guild := m.saving.Guild()
	player := &guild.Player
	if !player.Autoplay || !player.Joined || len(guild.Queue) > 0 || player.Suggestion != nil {
		m.state, m.pauses = Idle, 0
		m.timer.Stop()
		return
	}
	if m.timer.Fire(m.step.Now) || m.after != player.Current.ID() || m.plays != player.Plays {
		m.state = Idle
		m.timer.Stop()
	}
	if m.state != Idle || !audible {
		return
	}
	if player.Failures >= queue.MaxFailures && player.Failures != m.failures {
		// Its choices keep failing. Where nobody may be there to ask for more, it tries again later.
		if guild.Settings.Stay {
			m.state, m.failures, m.after, m.plays = BackingOff, player.Failures, player.Current.ID(), player.Plays
			m.timer.Set(m.step.Now.Add(longestPause))
		}
		return
	}
	var heard []queue.Track
	if current := player.Current.Entry; current != nil {
		heard = append(heard, current.Track)
	}
	for _, played := range slices.Backward(guild.History) {
		heard = append(heard, played.Entry.Track)
	}
	if len(heard) > 0 {
		m.request++
		m.state, m.after, m.plays = Asking, player.Current.ID(), player.Plays
		m.step.Emit(Ask{m.request, heard})
	}
}

// OnSuggested takes in the answer to an [Ask].
func (m *Machine) OnSuggested(answer Suggested) {
	if m.state != Asking || answer.ID != m.request {
		return
	}
	after, now := m.after, m.step.Now
	switch failure := answer.Failure; {
	case failure.Err == nil:
		m.state, m.pauses = Dry, 0 // which lasts only if the state does not take the suggestion
		m.saving.ApplyAhead(func(s *queue.State) error { return s.Suggest(after, answer.Entry, now) })
	case failure.Blame == rescue.Node || failure.Blame == rescue.Source:
		m.state = BackingOff
		m.timer.Set(now.Add(step.Backoff(m.pauses, firstPause, longestPause)))
		m.pauses++
	default:
		m.state = Dry
		if after == "" {
			m.step.Emit(step.Notice{Kind: step.AutoplayDry, Reason: failure.Err})
		}
	}
}
