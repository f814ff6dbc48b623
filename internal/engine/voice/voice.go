// Package voice decides when to join and leave a Discord voice channel, and
// when the credentials that Discord has sent are fit to give to a node.
//
// Only one request is awaited at a time, which is how its answer is told from a
// moderator's doing.
package voice

import (
	"time"

	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/queue"
)

// answerTimeout bounds the wait for Discord's answer to a join or a leave.
const answerTimeout = 4 * time.Second

// State is the bot's standing in voice.
type State int

// The states.
const (
	// Out has no working credentials, and has asked for none.
	Out State = iota
	// Joining waits for the two updates that answer a join.
	Joining
	// Connected has credentials that a node can use.
	Connected
	// Moving has one of the two updates of a move that a moderator made, and waits for the other.
	Moving
	// AwaitingServer waits for Discord to replace the voice server.
	AwaitingServer
	// BackingOff waits before it is Stale.
	BackingOff
	// Stale has credentials that do not work. Only leaving and joining again brings new ones.
	Stale
	// Parting waits for the farewell.
	Parting
	// Parted has said its farewell, and may now move or leave.
	Parted
	// Leaving waits for the answer to a leave.
	Leaving
)

func (s State) String() string {
	return [...]string{"Out", "Joining", "Connected", "Moving", "AwaitingServer", "BackingOff", "Stale", "Parting", "Parted", "Leaving"}[s]
}

// Machine is one player's side of its Discord voice connection.
type Machine struct {
	step   *step.Context
	saving *saving.Machine
	state  State
	// timer ends the present state, if that is one that waits.
	timer step.Timer

	link Link
	// request is the latest one's id, asked the channel of the latest join, and joins their count.
	request int
	asked   queue.ChannelID
	joins   int
	// unansweredLeaves counts the leaves whose answer may still come, and would look like a moderator's doing.
	unansweredLeaves int
	// unaskedServerAt is when a server update last came that answered no join.
	unaskedServerAt time.Time
	// stageTried is set once in each channel: a moderator may want the bot in the audience.
	stageTried bool
	// caughtUp says that the guild has been reachable. Before that, events are replays of another process's time.
	caughtUp bool

	retries    retries
	approaches []approach
}

// New returns a machine that starts from what is known of the link.
func New(context *step.Context, saving *saving.Machine, link Link) *Machine {
	m := &Machine{step: context, saving: saving, link: link}
	m.rest()
	return m
}

// State returns the machine's state.
func (m *Machine) State() State { return m.state }

// Wanted returns where the bot should be: where the guild's state says, or where a request is about to put it.
func (m *Machine) Wanted() queue.ChannelID {
	if player := &m.saving.Guild().Player; player.Joined {
		return player.VoiceChannel
	}
	for _, a := range m.approaches {
		if a.state != following {
			return a.channel
		}
	}
	return ""
}

// Credentials returns those that a node can use now, if there are any.
func (m *Machine) Credentials() (Credentials, bool) {
	return Credentials{m.link.Token, m.link.Endpoint, m.link.Session, m.link.Channel}, m.state == Connected
}

// Joins counts the joins asked for. After each, the credentials are new even if they look the same.
func (m *Machine) Joins() int { return m.joins }

// Cut reports whether the connection that a node had is certain to carry no more sound.
func (m *Machine) Cut() bool { return m.state == Leaving || m.state == AwaitingServer }

// Undisturbed reports whether a connection that another process made may still carry sound.
func (m *Machine) Undisturbed() bool {
	return m.state == Out || m.state == Joining && m.link.Channel != ""
}

// Idle reports whether the bot is out of voice, and wanted nowhere.
func (m *Machine) Idle() bool {
	return m.Wanted() == "" && m.link.Channel == "" && !m.awaitsAnswer()
}

// Deadline returns when [Machine.Reconcile] next has something to do, or zero.
func (m *Machine) Deadline() time.Time { return m.timer.At() }

// GiveUp leaves, keeps the queue, and tells whoever needs to know why.
func (m *Machine) GiveUp(reason error) {
	m.endApproaches(reason)
	if m.saving.Guild().Player.Joined {
		now := m.step.Now
		m.saving.Update(func(s *queue.State) { s.Leave(now) })
		m.step.Log(step.Info, "left voice", "reason", reason)
		m.step.Emit(step.Notice{Kind: step.Left, Reason: reason})
	}
}

// HandOver prepares for the next process, which would take the answer to a
// leave that is part of a rejoin for a moderator's doing.
func (m *Machine) HandOver() {
	if m.state != Connected && m.Wanted() != "" {
		m.step.Emit(ForgetLink{})
	}
}

// Reconcile takes the next step towards the wanted channel.
func (m *Machine) Reconcile(facts Facts) {
	if m.timer.Fire(m.step.Now) {
		m.onTimeout(facts)
	}
	m.cancelLeftBehind()
	m.caughtUp = m.caughtUp || facts.Standing == Reachable
	switch {
	case facts.Standing == Absent:
		m.GiveUp(ErrRemoved)
		m.link = Link{}
		m.rest()
	case facts.Standing == Unreachable || m.awaitsAnswer():
	case m.Wanted() == "":
		m.leave()
	default:
		m.enter(m.Wanted(), facts)
		if m.Wanted() == "" {
			m.leave()
		}
	}
}

func (m *Machine) leave() {
	m.retries = retries{}
	switch {
	case m.link.Channel == "":
		m.rest()
	case m.state != Parted:
		m.part()
	default:
		m.send("")
	}
}

func (m *Machine) enter(channel queue.ChannelID, facts Facts) {
	inside := m.link.Channel == channel
	if inside && m.state == Parted { // it is wanted here after all
		m.rest()
	}
	switch {
	case facts.Deleted:
		m.GiveUp(facts.Obstacle)
	case m.state == BackingOff && channel == m.asked:
	case !inside && m.link.Channel != "" && m.state != Parted:
		m.part()
	case m.state == Moving || m.state == AwaitingServer || m.state == BackingOff && inside:
	case m.state == Connected:
		m.tend(facts)
	case m.state == Stale && inside:
		m.send("")
	default:
		m.join(channel, facts.Obstacle)
	}
}

func (m *Machine) part() {
	m.become(Parting, 0)
	m.step.Emit(Farewell{})
}

func (m *Machine) join(channel queue.ChannelID, obstacle error) {
	if channel != m.asked {
		m.asked, m.retries = channel, retries{hasWorked: m.retries.hasWorked}
	}
	if obstacle != nil {
		m.Fail(obstacle)
		return
	}
	m.retries.attempts++
	m.joins++
	m.stageTried = false
	m.link.Session, m.link.Token = "", "" // a join is answered when both are back
	m.send(channel)
}

func (m *Machine) send(channel queue.ChannelID) {
	if channel == "" {
		m.become(Leaving, 0)
		m.unansweredLeaves++
	} else {
		m.become(Joining, 0)
	}
	m.request++
	m.step.Emit(Request{m.request, channel})
}

// tend looks after a connection that is where it should be.
func (m *Machine) tend(facts Facts) {
	m.admitApproaches()
	if facts.Stage && m.link.Suppressed && !m.stageTried {
		m.stageTried = true
		m.step.Emit(TakeStage{m.link.Channel})
	}
}

func (m *Machine) onTimeout(facts Facts) {
	switch {
	case m.awaitsAnswer() && facts.Congested: // asking again would only use up the send limit
		m.become(m.state, time.Second)
	case m.state == Leaving:
		m.link = Link{}
		m.rest()
	case m.state == Joining:
		if m.joins == 1 { // Discord may be as late with a leave of the previous process's
			m.unansweredLeaves++
		}
		m.retry(Unanswered)
	case m.state == AwaitingServer:
		m.Rejoin(Rejected)
	case m.state == BackingOff:
		m.become(Stale, 0)
	default:
		m.rest()
	}
}

func (m *Machine) awaitsAnswer() bool {
	return m.state == Joining || m.state == Leaving || m.state == Parting
}

// become enters a state, which times out after wait unless that is zero.
func (m *Machine) become(state State, wait time.Duration) {
	m.state = state
	m.timer.Stop()
	if wait > 0 {
		m.timer.Set(m.step.Now.Add(wait))
	}
}

// rest enters the state that the link alone implies.
func (m *Machine) rest() {
	if m.link.complete() {
		m.become(Connected, 0)
	} else {
		m.become(Out, 0)
	}
}
