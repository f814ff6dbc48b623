// Package presence decides what to do about an empty room: it pauses when the
// last listener goes, resumes when one returns, and leaves when the idle time or
// the sleep timer runs out.
package presence

import (
	"time"

	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

// leastIdle is the wait for an idle time of zero minutes: enough for a request
// that is under way to land.
const leastIdle = 3 * time.Second

// State says whether the bot has a reason to be in its channel.
type State int

// The states. In Alone and Unused the idle time runs.
const (
	// Out is not in voice.
	Out State = iota
	// Wanted has listeners and a track, or is set to stay.
	Wanted
	// Alone has no listener.
	Alone
	// Unused has listeners, and nothing to play.
	Unused
)

func (s State) String() string { return [...]string{"Out", "Wanted", "Alone", "Unused"}[s] }

// Facts are what is known of the bot's voice channel.
type Facts struct {
	// Known is false while the guild cannot be reached: an empty cache is no empty channel.
	Known bool
	// Listeners counts the humans in it.
	Listeners int
}

// Machine watches one player's room.
type Machine struct {
	step   *step.Context
	saving *saving.Machine
	voice  *voice.Machine
	state  State

	channel queue.ChannelID
	// since is when the state or the channel last changed, so a new audience gets the whole idle time.
	since time.Time
	idle  step.Timer
}

// New returns a machine that is out of voice.
func New(context *step.Context, saving *saving.Machine, voice *voice.Machine) *Machine {
	return &Machine{step: context, saving: saving, voice: voice}
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// LeaveAt returns when the idle time runs out, or zero if it is not running.
func (m *Machine) LeaveAt() time.Time { return m.idle.At() }

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time {
	if m.state == Out {
		return time.Time{}
	}
	return step.Earliest(m.idle.At(), m.saving.Guild().Player.Sleep.At)
}

// Reconcile acts on who is listening, and on the timers.
func (m *Machine) Reconcile(facts Facts) {
	player, now := &m.saving.Guild().Player, m.step.Now
	if player.Joined && facts.Known {
		m.follow(facts.Listeners)
	} else if player.Joined && m.state == Out {
		m.state = Wanted
	}
	switch {
	case !player.Joined:
	case !player.Sleep.At.IsZero() && !now.Before(player.Sleep.At):
		m.voice.GiveUp(voice.ErrSleep)
	case m.idle.Fire(now):
		m.voice.GiveUp(voice.ErrIdle)
	}
	if !player.Joined {
		m.state = Out
		m.idle.Stop()
	}
}

func (m *Machine) follow(listeners int) {
	guild, now := m.saving.Guild(), m.step.Now
	player, state := &guild.Player, Wanted
	switch {
	case guild.Settings.Stay:
	case listeners == 0:
		state = Alone
	case player.Current.Entry == nil:
		state = Unused
	}
	if state != m.state || player.VoiceChannel != m.channel {
		m.state, m.channel, m.since = state, player.VoiceChannel, now
	}

	switch {
	case state == Alone && player.Pause == queue.NotPaused && player.Current.Entry != nil:
		m.saving.Apply(func(s *queue.State) error { return s.Pause(queue.PausedAlone, now) })
	case state != Alone && player.Pause == queue.PausedAlone:
		m.saving.Apply(resumeForListener)
	}
	if state == Wanted {
		m.idle.Stop()
	} else {
		m.idle.Set(m.since.Add(max(leastIdle, time.Duration(guild.Settings.IdleMinutes)*time.Minute)))
	}
}

func resumeForListener(s *queue.State) error {
	if s.Player.Pause != queue.PausedAlone {
		return queue.ErrNotPaused
	}
	return s.Resume()
}
