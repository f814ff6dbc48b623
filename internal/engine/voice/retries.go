package voice

import (
	"time"

	"segue/internal/engine/step"
)

const (
	// Joins are tried this often for a person who waits, and to bring music back.
	firstJoinAttempts = 2
	rejoinAttempts    = 5
	// steadyAfter is how long a connection must last to earn fresh attempts.
	steadyAfter = 10 * time.Second

	// The pause between attempts once an outage is being waited out.
	firstPause   = 5 * time.Second
	longestPause = 20 * time.Second
	// Each handshake that hangs costs the node a thread for good, so those come far apart.
	longestPauseAfterHang = 5 * time.Minute
)

// Fault says why credentials are given up.
type Fault int

// The faults.
const (
	// Rejected credentials were refused or closed by the voice server.
	Rejected Fault = iota
	// Hung ones left the node's handshake without an answer.
	Hung
	// Unanswered is a join for which Discord sent none.
	Unanswered
)

// retries is the run of failures since the last steady connection.
type retries struct {
	attempts int
	// pauses counts the long ones, the first of which was announced.
	pauses int
	// hasWorked says that there has been a steady connection since the bot was called.
	hasWorked bool
	// acceptedAt is when a node connected with the present credentials.
	acceptedAt time.Time
}

// Accepted records that a node is connected with the present credentials.
func (m *Machine) Accepted() {
	if m.retries.acceptedAt.IsZero() {
		m.retries.acceptedAt = m.step.Now
	}
}

// Rejoin gives up the present credentials, and gets new ones unless that has
// failed too often. It does nothing if new ones are already being sought.
func (m *Machine) Rejoin(fault Fault) {
	if m.state == Connected || m.state == Moving || m.state == AwaitingServer {
		m.step.Emit(step.Rejoined)
		m.retry(fault)
	}
}

// Fail ends a connection that rejoining at once would not mend. Under the stay
// setting nobody may be there to call the bot back, so it waits and tries again.
func (m *Machine) Fail(reason error) {
	m.endConnection()
	if m.staying() {
		m.waitOut(reason, longestPause)
	} else {
		m.GiveUp(reason)
	}
}

// endConnection starts a new run of failures if the connection that has ended was steady.
func (m *Machine) endConnection() {
	r := &m.retries
	if !r.acceptedAt.IsZero() && m.step.Now.Sub(r.acceptedAt) > steadyAfter {
		*r = retries{hasWorked: true}
	}
	r.acceptedAt = time.Time{}
}

func (m *Machine) retry(fault Fault) {
	r := &m.retries
	m.endConnection()
	longest := longestPause
	if fault == Hung {
		r.attempts, longest = r.attempts+rejoinAttempts/2, longestPauseAfterHang
	}
	joined, limit := m.saving.Guild().Player.Joined, firstJoinAttempts
	if joined {
		limit = rejoinAttempts
	}
	switch {
	case r.attempts < limit && (fault == Unanswered || r.attempts <= 1):
		m.become(Stale, 0)
	case r.attempts < limit:
		m.become(BackingOff, time.Duration(r.attempts-1)*500*time.Millisecond)
	case m.staying() || joined && (fault == Unanswered || r.hasWorked): // so it is no fault of the host's set-up
		m.waitOut(ErrNoAnswer, longest)
	default:
		m.become(Stale, 0)
		m.GiveUp(ErrNoAnswer)
	}
}

func (m *Machine) staying() bool {
	guild := m.saving.Guild()
	return guild.Player.Joined && guild.Settings.Stay
}

func (m *Machine) waitOut(reason error, longest time.Duration) {
	if m.retries.pauses == 0 {
		m.step.Log(step.Warning, "cannot get into voice; still trying", "reason", reason)
		m.step.Emit(step.Notice{Kind: step.VoiceDown, Reason: reason})
	}
	m.become(BackingOff, step.Backoff(m.retries.pauses, firstPause, longest))
	m.retries.pauses++
}
