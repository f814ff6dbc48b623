package commands

import (
	"context"
	"sync"
	"time"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/queue"
)

const (
	// gatherTime delays an update, so that a command's reply is posted first and
	// changes that come together become one edit.
	gatherTime = 250 * time.Millisecond
	// updateSpacing is the least time between two updates of a guild. It keeps a
	// channel well within its 5 requests in 5 seconds.
	updateSpacing = 1500 * time.Millisecond
	// progressInterval is how often the bar moves, while there are requests to spare.
	progressInterval = 15 * time.Second
	// lingerTime is how long a display is kept after the bot has left voice, so that
	// the panel's id reaches the guild's state before a new display reads it there.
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
	tidier  *tidier

	mu       sync.Mutex
	displays map[queue.GuildID]*display
	// ready holds the displays that wait for a worker, and working counts the workers.
	ready   []*display
	working int
}

// updateState is where a display stands on the way from a change to Discord.
type updateState int

const (
	// upToDate has no change to show. Its timer may run for the progress bar, or to drop the display.
	upToDate updateState = iota
	// delayed has a change to show once its timer fires.
	delayed
	// queued waits for a worker, which will show every change made until then.
	queued
	// updating belongs to a worker.
	updating
	// updatingStale belongs to a worker, and has changed since the worker took it.
	updatingStale
)

// schedule is the part of a display that the announcer's lock guards.
type schedule struct {
	view    *player.View
	notices []player.Notice
	state   updateState
	// repost asks for the panel to move to the foot of its channel.
	repost bool
	// overwritten is a message that a button's answer has changed. If it is the
	// panel, that must be edited even though the guild looks the same.
	overwritten queue.MessageID
	// seen is the chat of the latest command, with the bot's permissions there.
	seen      chatAccess
	updatedAt time.Time
	timer     *time.Timer
}

// NewAnnouncer returns an announcer, which follows guilds as a [player.Observer].
func NewAnnouncer(options Options) *Announcer {
	ctx, cancel := context.WithCancel(context.Background())
	return &Announcer{options: options, ctx: ctx, cancel: cancel, tidier: newTidier(&options), displays: map[queue.GuildID]*display{}}
}

// Close stops all work. The panels stay, and the next process takes them on.
func (a *Announcer) Close() {
	a.mu.Lock()
	a.cancel()
	a.mu.Unlock()
	a.running.Wait()
	a.tidier.close()
}

// GuildChanged implements [player.Observer].
func (a *Announcer) GuildChanged(before, after *player.View) {
	a.mu.Lock()
	defer a.mu.Unlock()
	d := a.displays[after.Guild]
	hasPanel := after.Player.Panel != queue.Panel{} || after.Settings.PanelChannel != ""
	if d == nil && !after.Player.Joined && (before == nil || !hasPanel) {
		return
	}
	d = a.displayFor(after)
	if before != nil && after.Player.Joined && after.Settings.PanelChannel == "" && !before.Player.Joined {
		d.repost = true
	}
	a.requestUpdate(d)
}

// Noticed implements [player.Observer].
func (a *Announcer) Noticed(view *player.View, notice player.Notice) {
	const most = 20
	a.mu.Lock()
	defer a.mu.Unlock()
	d := a.displayFor(view)
	d.notices = append(d.notices[max(0, len(d.notices)-most):], notice)
	a.requestUpdate(d)
}

// Farewell clears the voice channel's status, which the bot can do only from inside.
func (a *Announcer) Farewell(ctx context.Context, guild queue.GuildID) {
	a.mu.Lock()
	d := a.displays[guild]
	a.mu.Unlock()
	if d != nil {
		_ = d.setStatus(ctx, "") // from outside, there is no second try
	}
}

// messageOverwritten says that a button's answer has replaced a message, which may be the panel.
func (a *Announcer) messageOverwritten(guild queue.GuildID, message queue.MessageID) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if d := a.displays[guild]; d != nil {
		d.overwritten = message
		a.requestUpdate(d)
	}
}

// refresh brings a guild's panel up to date, even if nothing in the guild has changed.
func (a *Announcer) refresh(view *player.View) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.displays[view.Guild] == nil { // one that is there is up to date, and may have a later view
		a.requestUpdate(a.displayFor(view))
	}
}

// sawPermissions passes on what an interaction says of the bot's permissions. It
// returns the guild's latest view, or nil if nothing is on display there.
func (a *Announcer) sawPermissions(interaction *discord.Interaction) *player.View {
	a.mu.Lock()
	defer a.mu.Unlock()
	d := a.displays[interaction.Guild]
	if d == nil {
		return nil
	}
	d.seen = chatAccess{interaction.Chat, interaction.AppPermissions}
	return d.view
}

// VoiceStatusChanged lets a guild's status be set, if it was waiting for that news.
func (a *Announcer) VoiceStatusChanged(guild queue.GuildID) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if d := a.displays[guild]; d != nil && d.status.waiting.Load() {
		a.requestUpdate(d)
	}
}

// displayFor records a guild's latest view, and returns its display. The caller holds mu.
func (a *Announcer) displayFor(view *player.View) *display {
	d := a.displays[view.Guild]
	if d == nil {
		d = newDisplay(&a.options, a.tidier, view)
		d.latest = func() *player.View {
			a.mu.Lock()
			defer a.mu.Unlock()
			return d.view
		}
		d.timer = time.AfterFunc(time.Hour, func() { a.onTimer(d) })
		a.displays[view.Guild] = d
	}
	d.view = view
	return d
}

// requestUpdate makes sure that an update starts after this call. The caller holds mu.
func (a *Announcer) requestUpdate(d *display) {
	switch d.state {
	case upToDate:
		d.state = delayed
		d.timer.Reset(max(gatherTime, time.Until(d.updatedAt.Add(updateSpacing))))
	case updating:
		d.state = updatingStale
	}
}

// onTimer queues a display for an update. One with no change to show is dropped
// if the bot has left, and otherwise moves its progress bar unless others wait.
func (a *Announcer) onTimer(d *display) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case a.ctx.Err() != nil, d.state == queued, d.state == updating, d.state == updatingStale:
	case d.state == upToDate && !d.view.Player.Joined:
		delete(a.displays, d.view.Guild)
	case d.state == upToDate && len(a.ready) > 0:
		d.timer.Reset(progressInterval)
	default:
		d.state, a.ready = queued, append(a.ready, d)
		if a.working < workers {
			a.working++
			a.running.Go(a.work)
		}
	}
}

func (a *Announcer) work() {
	for {
		d, due := a.next()
		if d == nil {
			return
		}
		var err error
		_ = a.options.Metrics.Contain(a.options.Log, d.guild, func() { err = d.update(a.ctx, due) }) // a retry would panic too
		a.finish(d, err)
	}
}

func (a *Announcer) next() (*display, schedule) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.ready) == 0 || a.ctx.Err() != nil {
		a.working--
		return nil, schedule{}
	}
	d := a.ready[0]
	a.ready[0], a.ready = nil, a.ready[1:]
	due := d.schedule
	d.state = updating
	d.notices, d.repost, d.overwritten, d.seen = nil, false, "", chatAccess{}
	return d, due
}

func (a *Announcer) finish(d *display, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	stale := d.state == updatingStale
	d.state, d.updatedAt = upToDate, time.Now()
	switch playback := &d.view.Player; {
	case err != nil && a.ctx.Err() == nil:
		a.options.Log.Warn("cannot update the panel or the voice channel's status", "guild", d.view.Guild, "error", err)
		d.state = delayed
		d.timer.Reset(retryTime)
	case stale:
		d.state = delayed
		d.timer.Reset(updateSpacing)
	case !playback.Joined:
		d.timer.Reset(lingerTime)
	case !playback.Current.Since.IsZero():
		d.timer.Reset(progressInterval)
	}
}
