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

// outbox holds a shard's waiting requests, at most one of each kind for each guild.
type outbox struct {
	filled  chan struct{}
	mu      sync.Mutex
	waiting []voiceRequest
	// statusRequests holds the guilds whose voice channels' statuses are wanted.
	statusRequests []queue.GuildID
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

func (o *outbox) putStatusRequest(guild queue.GuildID) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !slices.Contains(o.statusRequests, guild) {
		o.statusRequests = append(o.statusRequests, guild)
	}
	signal(o.filled)
}

func (o *outbox) takeStatusRequest() (guild queue.GuildID, ok bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.statusRequests) == 0 {
		return "", false
	}
	guild, o.statusRequests = o.statusRequests[0], o.statusRequests[1:]
	return guild, true
}

func (o *outbox) clear() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.waiting, o.statusRequests = nil, nil
}
