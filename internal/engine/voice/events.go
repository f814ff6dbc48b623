package voice

import (
	"time"

	"segue/queue"
)

const (
	// pairWindow is how far apart the two updates of one move may arrive.
	pairWindow = 2 * time.Second
	// channelLag is the wait for a state update behind a server update that may belong to a move.
	channelLag = 100 * time.Millisecond
	// serverWait is how long a voice server may take to be replaced.
	serverWait = 10 * time.Second
	// longestLag is how long a connection must work to show that no answer to an earlier request is still to come.
	longestLag = time.Minute
)

// OnRequestSent starts the wait for Discord's answer.
func (m *Machine) OnRequestSent(sent RequestSent) {
	if sent.ID == m.request && (m.state == Joining || m.state == Leaving) {
		m.become(m.state, answerTimeout)
	}
}

// OnFarewellDone lets the bot go.
func (m *Machine) OnFarewellDone() {
	if m.state == Parting {
		m.become(Parted, 0)
	}
}

// FallBehind says that the events to come may be those of another process's time.
func (m *Machine) FallBehind() { m.caughtUp = false }

// OnGuildArrived starts over: a new session has dropped any request, and voided any credentials.
func (m *Machine) OnGuildArrived(arrived GuildArrived) {
	m.link, m.retries.attempts, m.unansweredLeaves = arrived.Link, 0, 0
	m.rest()
}

// OnServerUpdated takes in a token and an endpoint.
func (m *Machine) OnServerUpdated(update ServerUpdated) {
	m.link.Token, m.link.Endpoint = update.Token, update.Endpoint
	switch {
	case m.awaitsAnswer():
		m.finishJoin()
	case update.Endpoint == "":
		m.become(AwaitingServer, serverWait)
	case m.state == Moving || m.state == AwaitingServer:
		m.rest()
	default:
		m.unaskedServerAt = m.step.Now
		m.become(Moving, channelLag)
	}
}

// OnStateUpdated takes in a channel and a session.
func (m *Machine) OnStateUpdated(update StateUpdated) {
	if update.Channel == "" {
		m.onOutOfVoice()
		return
	}
	moved := m.link.Channel != "" && m.link.Channel != update.Channel
	m.link.Channel, m.link.Session, m.link.Suppressed = update.Channel, update.Session, update.Suppressed
	switch {
	case m.awaitsAnswer():
		m.finishJoin()
	case moved && m.saving.Guild().Player.Joined:
		m.followMove()
	case m.state == Out:
		m.rest()
	}
}

func (m *Machine) finishJoin() {
	if m.state == Joining && m.link.Channel == m.asked && m.link.complete() {
		m.rest()
	}
}

// followMove makes the channel to which a moderator has dragged the bot the wanted one.
func (m *Machine) followMove() {
	now, channel := m.step.Now, m.link.Channel
	m.saving.Update(func(s *queue.State) { s.Join(channel, now) })
	m.stageTried = false
	if now.Sub(m.unaskedServerAt) < pairWindow {
		m.unaskedServerAt = time.Time{}
		m.rest()
	} else {
		m.become(Moving, pairWindow) // the old token is no good in the new channel
	}
}

func (m *Machine) onOutOfVoice() {
	if since := m.retries.acceptedAt; m.state == Connected && !since.IsZero() && m.step.Now.Sub(since) > longestLag {
		m.unansweredLeaves = 0
	}
	asked := m.unansweredLeaves > 0
	if asked {
		m.unansweredLeaves--
	}
	if m.state == Joining && m.link.Session == "" {
		m.link.Channel = "" // the end of an earlier connection; the new server update may already be here
		return
	}
	if m.caughtUp && !asked && m.link.Channel != "" {
		m.GiveUp(ErrDisconnected)
	}
	m.link = Link{}
	if m.state != BackingOff {
		m.rest()
	}
}
