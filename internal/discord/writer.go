package discord

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/gorilla/websocket"
)

const (
	// Discord allows a connection 120 frames in any minute.
	sendLimit  = 120
	sendWindow = 61 * time.Second
	// statusLimit is how many of those may ask for statuses. It is small, because a join may be next.
	statusLimit = 10
	// closeResumable is any code but 1000 and 1001, which end the session.
	closeResumable = 4000
	writeTimeout   = 10 * time.Second
)

var errMissedACK = errors.New("a heartbeat went unanswered")

// write sends heartbeats and requests until ctx ends, and then hangs up.
func (c *connection) write(ctx context.Context, interval time.Duration, requests *outbox) error {
	defer c.hangUp()
	const spare = 8 // for the greeting, and heartbeats that Discord asks for
	budget := allowance{size: max(1, sendLimit-spare-int(sendWindow/interval))}
	statusBudget := allowance{size: statusLimit}
	heartbeat := time.NewTimer(rand.N(interval))
	defer heartbeat.Stop()
	c.acked.Store(true)
	for {
		refilled, err := c.flush(requests, &budget, &statusBudget)
		if err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-requests.filled:
		case <-refilled:
		case <-c.beatNow:
			err = c.beat()
		case <-heartbeat.C:
			if !c.acked.Swap(false) {
				return errMissedACK
			}
			heartbeat.Reset(interval)
			err = c.beat()
		}
		if err != nil {
			return err
		}
	}
}

// flush sends what the allowances permit, voice requests first. If one is used
// up, the channel says when there is more.
func (c *connection) flush(requests *outbox, budget, statusBudget *allowance) (<-chan time.Time, error) {
	for c.established.Load() {
		now := time.Now()
		if wait := budget.wait(now); wait > 0 {
			return time.After(wait), nil
		}
		var err error
		if request, ok := requests.take(); ok {
			err = c.requestVoice(request)
		} else if wait := statusBudget.wait(now); wait > 0 {
			return time.After(wait), nil
		} else if guild, ok := requests.takeStatusRequest(); ok {
			statusBudget.spend(now)
			err = c.send(opChannelInfo, map[string]any{"guild_id": guild, "fields": []string{"status"}})
		} else {
			break
		}
		if err != nil {
			return nil, err
		}
		budget.spend(now)
	}
	return nil, nil
}

func (c *connection) requestVoice(request voiceRequest) error {
	request.sent() // even if it is then lost, so that its timeout runs
	return c.send(opVoiceState, map[string]any{
		"guild_id": request.guild, "channel_id": nullIfEmpty(request.channel), "self_mute": false, "self_deaf": true,
	})
}

func (c *connection) beat() error {
	if sequence := c.sequence.Load(); sequence > 0 {
		return c.send(opHeartbeat, sequence)
	}
	return c.send(opHeartbeat, nil)
}

func (c *connection) send(op int, data any) error {
	_ = c.SetWriteDeadline(time.Now().Add(writeTimeout))
	return c.WriteJSON(map[string]any{"op": op, "d": data})
}

func (c *connection) hangUp() {
	_ = c.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(closeResumable, ""), time.Now().Add(time.Second))
	_ = c.Close()
}

// allowance is a rolling window. A token bucket that allowed the same burst
// would go on refilling, and pass the limit within the minute.
type allowance struct {
	size  int
	spent []time.Time
}

func (a *allowance) wait(now time.Time) time.Duration {
	if len(a.spent) < a.size {
		return 0
	}
	return a.spent[0].Add(sendWindow).Sub(now)
}

func (a *allowance) spend(now time.Time) {
	a.spent = append(a.spent[max(0, len(a.spent)-a.size+1):], now)
}
