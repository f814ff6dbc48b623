package discord

import (
	"slices"
	"sync"

	"segue/queue"
)

type voiceRequest struct {
	guild   queue.GuildID
	channel queue.ChannelID
	sent    func()
}

// outbox holds a shard's waiting voice requests, at most one for each guild.
type outbox struct {
	filled  chan struct{}
	mu      sync.Mutex
	waiting []voiceRequest
}

func newOutbox() *outbox { return &outbox{filled: make(chan struct{}, 1)} }

func (o *outbox) put(request voiceRequest) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if i := slices.IndexFunc(o.waiting, func(other voiceRequest) bool { return other.guild == request.guild }); i >= 0 {
		o.waiting[i] = request
	} else {
		o.waiting = append(o.waiting, request)
	}
	signal(o.filled)
}

func (o *outbox) take() (request voiceRequest, ok bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.waiting) == 0 {
		return voiceRequest{}, false
	}
	request, o.waiting[0] = o.waiting[0], voiceRequest{}
	o.waiting = o.waiting[1:]
	return request, true
}

func (o *outbox) clear() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.waiting = nil
}
