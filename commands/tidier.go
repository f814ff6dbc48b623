package commands

import (
	"context"
	"net/http"
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"segue/internal/discord"
	"segue/internal/process/wait"
	"segue/queue"
)

const (
	// readingTime is how long an answer stands in a request channel. One with
	// buttons stands for lingeringTime, and so does a notice, which nobody is waiting for.
	readingTime   = 10 * time.Second
	lingeringTime = 5 * time.Minute
	// forbiddenMemory is how long something that Discord forbade in a request channel
	// is not tried again. It bans an address that is refused too often.
	forbiddenMemory = time.Minute
)

type posting struct {
	channel queue.ChannelID
	id      queue.MessageID
}

// tidying is the removals of one channel.
type tidying struct {
	// mu lets one go at a time, so that the panel's edits never wait behind more than that.
	mu sync.Mutex
	// forbiddenAt is when Discord last refused to remove a person's message.
	forbiddenAt time.Time
}

// tidier removes requests, their answers and notices from request channels.
type tidier struct {
	options  *Options
	channels *lru.Cache[queue.ChannelID, *tidying]

	// The end of waiting cuts every delay short, and that of sending every request.
	waiting, sending         context.Context
	stopWaiting, stopSending context.CancelFunc
	running                  sync.WaitGroup
}

func newTidier(options *Options) *tidier {
	t := &tidier{options: options}
	t.sending, t.stopSending = context.WithCancel(context.Background())
	t.waiting, t.stopWaiting = context.WithCancel(t.sending)
	t.channels, _ = lru.New[queue.ChannelID, *tidying](rememberedChannels) // fails only for a size below 1
	return t
}

// removeOwn removes one of the bot's own messages, which needs no permission.
func (t *tidier) removeOwn(message posting, delay time.Duration) {
	t.running.Go(func() {
		_ = wait.For(t.waiting, delay) // no later process will know of it
		t.inTurn(message.channel, func(*tidying) { _ = t.remove(message) })
	})
}

// removeRequest removes a person's message, where the bot may. A shutdown during the delay leaves it.
func (t *tidier) removeRequest(request posting, delay time.Duration) {
	t.running.Go(func() {
		if delay > 0 && wait.For(t.waiting, delay) != nil {
			return
		}
		t.inTurn(request.channel, func(channel *tidying) {
			// Besides Manage Messages, a server can demand two-factor authentication of the bot's owner.
			if time.Since(channel.forbiddenAt) >= forbiddenMemory && discord.RefusalOf(t.remove(request)).Status == http.StatusForbidden {
				channel.forbiddenAt = time.Now()
			}
		})
	})
}

func (t *tidier) inTurn(id queue.ChannelID, work func(*tidying)) {
	channel := &tidying{}
	if known, found, _ := t.channels.PeekOrAdd(id, channel); found {
		channel = known
	}
	channel.mu.Lock()
	defer channel.mu.Unlock()
	if t.options.Actions.Players.Lease.Held() { // or another process may speak for the bot by now
		work(channel)
	}
}

func (t *tidier) remove(message posting) error {
	err := t.options.Discord.Delete(t.sending, message.channel, message.id)
	if err != nil {
		t.options.Log.Debug("cannot tidy a request channel", "channel", message.channel, "error", err)
	}
	return err
}

// close removes the bot's own messages at once, or as many as a shutdown has time for.
func (t *tidier) close() {
	const patience = 500 * time.Millisecond
	defer time.AfterFunc(patience, t.stopSending).Stop()
	t.stopWaiting()
	t.running.Wait()
}
