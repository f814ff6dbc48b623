// Package presence decides what to do about the room: it pauses while nobody can
// hear the bot, resumes when somebody can, and leaves when the idle time or the
// sleep timer runs out.
package presence

import (
	"time"

	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

const (
	// leastIdle is the wait for an idle time of zero minutes: enough for a request to be made.
	leastIdle = 3 * time.Second
	// noticeDelay lets a silence pass unannounced that ends at once, as when the bot takes a stage.
	noticeDelay = 2 * time.Second
)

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
	// Unheard has a track, and a [Silence] keeps it from being heard.
	Unheard
)

func (s State) String() string { return [...]string{"Out", "Wanted", "Alone", "Unused", "Unheard"}[s] }

// Silence says why nobody would hear the bot, even in a channel full of people. It is empty if they would.
type Silence string

// The silences.
const (
	// Muted is a moderator's doing.
	Muted Silence = "muted"
	// AFK is the channel in which Discord lets nobody speak.
	AFK Silence = "afk"
	// Audience is the part of a stage that only listens.
	Audience Silence = "audience"
	// Forbidden is the lack of the Speak permission.
	Forbidden Silence = "forbidden"
	// Deafened is what every listener is.
	Deafened Silence = "deafened"
)

// Error makes a silence the reason of a [step.Notice].
func (s Silence) Error() string { return "nobody can hear the bot: " + string(s) }

// Facts are what is known of the bot's voice channel.
type Facts struct {
	// Known is false while the guild cannot be reached: an empty cache is no empty channel.
	Known bool
	// Listeners counts the humans in it.
	Listeners int
	Silence   Silence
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

	silence Silence
	// notice runs until a silence is announced, and announced is the last one that was.
	notice    step.Timer
	announced announcement
}

// announcement is made once for each play, however often a listener deafens.
type announcement struct {
	play    queue.PlayID
	silence Silence
}

// New returns a machine that is out of voice.
func New(context *step.Context, saving *saving.Machine, voice *voice.Machine) *Machine {
	return &Machine{step: context, saving: saving, voice: voice}
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// LeaveAt returns when the idle time runs out, or zero if it is not running.
func (m *Machine) LeaveAt() time.Time { return m.idle.At() }

// Silence returns why nobody would hear the bot in its channel, if that is so.
func (m *Machine) Silence() Silence { return m.silence }

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time {
	if m.state == Out {
		return time.Time{}
	}
	deadline := step.Earliest(m.notice.At(), m.saving.Guild().Player.Sleep.At)
	if m.voice.Approached() {
		return deadline
	}
	return step.Earliest(deadline, m.idle.At())
}

// Reconcile acts on who is listening, and on the timers.
func (m *Machine) Reconcile(facts Facts) {
	player, now := &m.saving.Guild().Player, m.step.Now
	if player.Joined && facts.Known {
		m.follow(facts)
	} else if player.Joined && m.state == Out {
		m.state = Wanted
	}
	switch {
	case !player.Joined:
	case !player.Sleep.At.IsZero() && !now.Before(player.Sleep.At):
		m.voice.GiveUp(voice.ErrSleep)
	case !m.voice.Approached() && m.idle.Fire(now): // a request under way may bring something to play
		m.voice.GiveUp(voice.ErrIdle)
	case m.notice.Fire(now):
		m.announce()
	}
	if !player.Joined {
		m.state, m.silence = Out, ""
		m.idle.Stop()
		m.notice.Stop()
	}
}

func (m *Machine) follow(facts Facts) {
	guild, now := m.saving.Guild(), m.step.Now
	player, stay := &guild.Player, guild.Settings.Stay
	m.silence = facts.Silence
	if stay && m.silence == Deafened { // it would play to an empty room too
		m.silence = ""
	}
	state := Wanted
	switch {
	case !stay && facts.Listeners == 0:
		state = Alone
	case !stay && player.Current.Entry == nil:
		state = Unused
	case m.silence != "" && player.Current.Entry != nil:
		state = Unheard
	}
	if state == Unheard && (m.state == Alone || player.Pause == queue.NotPaused) {
		m.notice.Set(now.Add(noticeDelay))
	}
	if state != m.state || player.VoiceChannel != m.channel {
		m.state, m.channel, m.since = state, player.VoiceChannel, now
	}

	switch heard := state != Alone && state != Unheard; {
	case !heard && player.Pause == queue.NotPaused && player.Current.Entry != nil:
		m.saving.Apply(func(s *queue.State) error { return s.Pause(queue.PausedAlone, now) })
	case heard && player.Pause == queue.PausedAlone:
		m.saving.Apply(resumeForListener)
	}
	if state == Alone || state == Unused {
		m.idle.Set(m.since.Add(max(leastIdle, time.Duration(guild.Settings.IdleMinutes)*time.Minute)))
	} else {
		m.idle.Stop()
	}
}

// announce says why the music is paused, if a silence is still the reason.
func (m *Machine) announce() {
	player := &m.saving.Guild().Player
	news := announcement{player.Current.ID(), m.silence}
	if m.state == Unheard && player.Pause == queue.PausedAlone && news != m.announced {
		m.announced = news
		m.step.Emit(step.Notice{Kind: step.Unheard, Reason: m.silence})
	}
}

func resumeForListener(s *queue.State) error {
	if s.Player.Pause != queue.PausedAlone {
		return queue.ErrNotPaused
	}
	return s.Resume()
}
