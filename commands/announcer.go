package commands

import (
	"context"
	"sync"
	"time"

	"segue/internal/player"
	"segue/queue"
)

const (
	// gatherTime lets a reply go first, and the changes of one moment become one edit.
	gatherTime = 250 * time.Millisecond
	// visitSpacing keeps a channel well within its 5 requests in 5 seconds.
	visitSpacing = 1500 * time.Millisecond
	// progressInterval is how often the bar moves, while there are requests to spare.
	progressInterval = 15 * time.Second
	// lingerTime lets the guild's state catch up with a board before the board goes.
	lingerTime = 5 * time.Second
	retryTime  = 10 * time.Second
	workers    = 8
)

// Announcer keeps each guild's panel and voice channel status current, and
// posts its notices. Only the latest state is ever sent, and guilds take turns,
// so under load panels lag and nothing else does.
type Announcer struct {
	options Options
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup

	mu     sync.Mutex
	boards map[queue.GuildID]*board
	// line holds the boards that are due, and working counts those who serve it.
	line    []*board
	working int
}

// schedule is the part of a board that the announcer's lock guards.
type schedule struct {
	view    *player.View
	notices []player.Notice
	// dirty says that the board needs a visit, and claimed that it is in line or having one.
	dirty, claimed bool
	// repost asks for the panel to move to the foot of its channel.
	repost bool
	// overwritten says that a button's answer has changed the panel.
	overwritten queue.MessageID
	visitedAt   time.Time
	timer       *time.Timer
}

// NewAnnouncer returns an announcer, which follows guilds as a [player.Observer].
func NewAnnouncer(options Options) *Announcer {
	ctx, cancel := context.WithCancel(context.Background())
	return &Announcer{options: options, ctx: ctx, cancel: cancel, boards: map[queue.GuildID]*board{}}
}

// Close stops all work. The panels stay, and the next process takes them on.
func (a *Announcer) Close() {
	a.mu.Lock()
	a.cancel()
	a.mu.Unlock()
	a.running.Wait()
}

// GuildChanged implements [player.Observer].
func (a *Announcer) GuildChanged(before, after *player.View) {
	a.mu.Lock()
	defer a.mu.Unlock()
	b := a.boards[after.Guild]
	hasPanel := after.Player.Panel != queue.Panel{} || after.Settings.PanelChannel != ""
	if b == nil && !after.Player.Joined && (before == nil || !hasPanel) {
		return
	}
	b = a.board(after)
	if before != nil && after.Player.Joined && after.Settings.PanelChannel == "" && !before.Player.Joined {
		b.repost = true
	}
	a.request(b)
}

// Noticed implements [player.Observer].
func (a *Announcer) Noticed(view *player.View, notice player.Notice) {
	const most = 20
	a.mu.Lock()
	defer a.mu.Unlock()
	b := a.board(view)
	b.notices = append(b.notices[max(0, len(b.notices)-most):], notice)
	a.request(b)
}

// Farewell clears the voice channel's status, which the bot can do only from inside.
func (a *Announcer) Farewell(ctx context.Context, guild queue.GuildID) {
	a.mu.Lock()
	b := a.boards[guild]
	a.mu.Unlock()
	if b != nil {
		b.setStatus(ctx, "")
	}
}

// touched says that a message was changed behind the announcer's back.
func (a *Announcer) touched(guild queue.GuildID, message queue.MessageID) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if b := a.boards[guild]; b != nil {
		b.overwritten = message
		a.request(b)
	}
}

func (a *Announcer) board(view *player.View) *board {
	b := a.boards[view.Guild]
	if b == nil {
		b = newBoard(&a.options, view)
		b.latest = func() *player.View {
			a.mu.Lock()
			defer a.mu.Unlock()
			return b.view
		}
		b.timer = time.AfterFunc(time.Hour, func() { a.ring(b) })
		a.boards[view.Guild] = b
	}
	b.view = view
	return b
}

func (a *Announcer) request(b *board) {
	if !b.dirty && !b.claimed {
		b.timer.Reset(max(gatherTime, time.Until(b.visitedAt.Add(visitSpacing))))
	}
	b.dirty = true
}

// ring is a board's timer: for a change, for the progress bar, or to go.
func (a *Announcer) ring(b *board) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case a.ctx.Err() != nil || b.claimed:
	case !b.dirty && !b.view.Player.Joined:
		delete(a.boards, b.view.Guild)
	case !b.dirty && len(a.line) > 0:
		b.timer.Reset(progressInterval)
	default:
		b.claimed, a.line = true, append(a.line, b)
		if a.working < workers {
			a.working++
			a.running.Go(a.work)
		}
	}
}

func (a *Announcer) work() {
	for {
		b, due := a.next()
		if b == nil {
			return
		}
		var err error
		_ = a.options.Metrics.Contain(a.options.Log, b.guild, func() { err = b.visit(a.ctx, due) }) // a retry would panic too
		a.finish(b, err)
	}
}

func (a *Announcer) next() (*board, schedule) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.line) == 0 || a.ctx.Err() != nil {
		a.working--
		return nil, schedule{}
	}
	b := a.line[0]
	a.line[0], a.line = nil, a.line[1:]
	due := b.schedule
	b.notices, b.dirty, b.repost, b.overwritten = nil, false, false, ""
	return b, due
}

func (a *Announcer) finish(b *board, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	b.claimed, b.visitedAt = false, time.Now()
	switch state := &b.view.Player; {
	case err != nil && a.ctx.Err() == nil:
		a.options.Log.Warn("cannot update the panel", "guild", b.view.Guild, "error", err)
		b.dirty = true
		b.timer.Reset(retryTime)
	case b.dirty:
		b.timer.Reset(visitSpacing)
	case !state.Joined:
		b.timer.Reset(lingerTime)
	case !state.Current.Since.IsZero():
		b.timer.Reset(progressInterval)
	}
}
