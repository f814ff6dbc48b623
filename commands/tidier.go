package commands

import (
	"context"
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"segue/internal/discord"
	"segue/internal/process/wait"
	"segue/queue"
)

// untidyMemory is how long people's messages are left alone in a channel where the
// bot may not remove them. Discord bans an address that is refused too often.
const untidyMemory = time.Minute

type posting struct {
	channel queue.ChannelID
	id      queue.MessageID
}

// tidier removes requests, their answers and notices from request channels.
type tidier struct {
	options *Options
	// forbidden holds when each channel last refused to have a person's message removed.
	forbidden *lru.Cache[queue.ChannelID, time.Time]

	// The end of waiting cuts every delay short, and that of sending every request.
	waiting, sending         context.Context
	stopWaiting, stopSending context.CancelFunc
	running                  sync.WaitGroup
}

func newTidier(options *Options) *tidier {
	t := &tidier{options: options}
	t.sending, t.stopSending = context.WithCancel(context.Background())
	t.waiting, t.stopWaiting = context.WithCancel(t.sending)
	t.forbidden, _ = lru.New[queue.ChannelID, time.Time](rememberedReminders) // fails only for a size below 1
	return t
}

// removeOwn removes one of the bot's own messages, which needs no permission.
func (t *tidier) removeOwn(message posting, delay time.Duration) {
	t.after(delay, func() { _ = t.remove(message) })
}

// removeRequest removes a person's message, where the bot has Manage Messages.
func (t *tidier) removeRequest(request posting, delay time.Duration) {
	t.after(delay, func() {
		if refused, _ := t.forbidden.Get(request.channel); time.Since(refused) < untidyMemory {
			return
		}
		if err := t.remove(request); discord.RefusalOf(err).Code == discord.MissingPermissions {
			t.forbidden.Add(request.channel, time.Now())
		}
	})
}

func (t *tidier) after(delay time.Duration, work func()) {
	t.running.Go(func() {
		_ = wait.For(t.waiting, delay)
		if t.options.Actions.Players.Lease.Held() { // or another process may speak for the bot by now
			work()
		}
	})
}

func (t *tidier) remove(message posting) error {
	err := t.options.Discord.Delete(t.sending, message.channel, message.id)
	if err != nil {
		t.options.Log.Debug("cannot tidy a request channel", "channel", message.channel, "error", err)
	}
	return err
}

// close removes at once what was waiting its turn, since no later process will know of it.
func (t *tidier) close() {
	const patience = 500 * time.Millisecond
	defer time.AfterFunc(patience, t.stopSending).Stop()
	t.stopWaiting()
	t.running.Wait()
}
