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
	// closeResumable is any code but 1000 and 1001, which end the session.
	closeResumable = 4000
	writeTimeout   = 10 * time.Second
)

var errMissedACK = errors.New("a heartbeat went unanswered")

// write sends heartbeats and voice requests until ctx ends, and then hangs up.
func (c *connection) write(ctx context.Context, interval time.Duration, requests *outbox) error {
	defer c.hangUp()
	const spare = 8 // for the greeting, and heartbeats that Discord asks for
	budget := allowance{size: max(1, sendLimit-spare-int(sendWindow/interval))}
	heartbeat := time.NewTimer(rand.N(interval))
	defer heartbeat.Stop()
	c.acked.Store(true)
	for {
		refilled, err := c.flush(requests, &budget)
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

// flush sends what the allowance permits. If that is used up, the channel says
// when there is more.
func (c *connection) flush(requests *outbox, budget *allowance) (<-chan time.Time, error) {
	for c.established.Load() {
		if wait := budget.wait(time.Now()); wait > 0 {
			return time.After(wait), nil
		}
		request, ok := requests.take()
		if !ok {
			break
		}
		budget.spend(time.Now())
		request.sent() // even if it is then lost, so that its timeout runs
		err := c.send(opVoiceState, map[string]any{
			"guild_id": request.guild, "channel_id": nullIfEmpty(request.channel), "self_mute": false, "self_deaf": true,
		})
		if err != nil {
			return nil, err
		}
	}
	return nil, nil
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
