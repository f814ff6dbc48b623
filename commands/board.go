package commands

import (
	"cmp"
	"context"
	"encoding/json"
	"hash/crc32"
	"net/http"
	"runtime/debug"
	"time"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/queue"
)

const (
	// Discord limits edits to messages over an hour old, so a panel is replaced before then.
	panelLifetime = 55 * time.Minute
	// barTime is how long a channel that refused the bot is left alone.
	barTime = 10 * time.Minute
)

// board is what the bot has posted in one guild. Apart from its schedule and
// status, it belongs to the worker that is visiting it.
type board struct {
	schedule
	*Options
	guild queue.GuildID

	panel queue.Panel
	// shown is a checksum of the panel, and shownPlay is when the play on it began.
	shown     uint32
	shownPlay time.Time
	// deleted says that somebody removed the panel during the play shown.
	deleted bool

	// failures holds a line for each track of the present run of failures, in failurePost.
	failures    []string
	failurePost queue.MessageID

	barred   queue.ChannelID
	barredAt time.Time

	// statusTurn guards status and statusIn. It is a channel so that a wait can end.
	statusTurn chan struct{}
	status     string
	statusIn   queue.ChannelID
}

func newBoard(options *Options, view *player.View) *board {
	return &board{
		Options: options, guild: view.Guild, panel: view.Player.Panel,
		shownPlay: view.Player.Current.Began, statusTurn: make(chan struct{}, 1),
	}
}

// visit brings Discord up to date. An error is one that may pass.
func (b *board) visit(ctx context.Context, due schedule) error {
	defer func() {
		if cause := recover(); cause != nil {
			b.Metrics.Panics.Inc()
			b.Log.Error("recovered from a panic", "guild", b.guild, "panic", cause, "stack", string(debug.Stack()))
		}
	}()
	view := due.view
	if due.overwritten == b.panel.Message {
		b.shown = 0
	}
	b.postNotices(ctx, view, due.notices)
	err := b.showPanel(ctx, due)
	if state := &view.Player; state.Joined && b.Actions.Cache.Link(b.guild).Channel == state.VoiceChannel {
		b.setStatus(ctx, statusOf(state.Current.Entry))
	}
	return err
}

func (b *board) showPanel(ctx context.Context, due schedule) error {
	view, now := due.view, time.Now()
	state, settings := &view.Player, &view.Settings
	home := cmp.Or(settings.PanelChannel, state.TextChannel)
	if settings.Announce == queue.AnnounceOff && settings.PanelChannel == "" || !b.mayPost(home) {
		home = ""
	}
	playing := state.Joined && state.Current.Entry != nil
	newPlay := playing && !state.Current.Began.Equal(b.shownPlay)
	aged := now.Sub(discord.CreatedAt(string(b.panel.Message))) > panelLifetime
	b.shownPlay, b.deleted = state.Current.Began, b.deleted && !newPlay && !due.repost

	moves := playing && due.repost || newPlay && (aged || settings.Announce == queue.AnnounceRepost)
	if b.panel.Message != "" && (home != b.panel.Channel || moves) {
		if b.mayPost(b.panel.Channel) {
			_ = b.Discord.Delete(ctx, b.panel.Channel, b.panel.Message) // if it stays, its buttons still work
		}
		b.remember(queue.Panel{})
	}
	message := panelMessage(view, now)
	encoded, _ := json.Marshal(message)
	checksum := crc32.ChecksumIEEE(encoded)
	var err error
	switch {
	case b.panel.Message != "":
		if checksum == b.shown || aged && !due.dirty {
			return nil
		}
		err = b.Discord.Edit(ctx, home, b.panel.Message, &message)
	case home != "" && !b.deleted && (playing || settings.PanelChannel != ""):
		var posted queue.MessageID
		if posted, err = b.Discord.Post(ctx, home, &message); err == nil {
			b.remember(queue.Panel{Channel: home, Message: posted})
		}
	}
	if err == nil {
		b.shown = checksum
	}
	return b.takeRefusal(err, home)
}

// takeRefusal drops whatever Discord says is gone or closed, so as not to ask
// again. It passes on any other error.
func (b *board) takeRefusal(err error, channel queue.ChannelID) error {
	const unknownChannel, unknownMessage = 10003, 10008
	refusal := discord.RefusalOf(err)
	if refusal.Status < http.StatusBadRequest || refusal.Status >= http.StatusTooManyRequests {
		return err
	}
	if b.panel.Channel == channel {
		b.remember(queue.Panel{})
	}
	if refusal.Code == unknownMessage {
		b.deleted = true
		return nil
	}
	b.Log.Info("cannot post in a channel", "guild", b.guild, "channel", channel, "error", err)
	b.barred, b.barredAt = channel, time.Now()
	b.Actions.Players.Remember(b.guild, func(state *queue.State) error {
		if state.Player.TextChannel == channel {
			state.Player.TextChannel = ""
		}
		if state.Settings.PanelChannel == channel && refusal.Code == unknownChannel {
			state.Settings.PanelChannel = ""
		}
		return nil
	})
	return nil
}

func (b *board) mayPost(channel queue.ChannelID) bool {
	return channel != "" && (channel != b.barred || time.Since(b.barredAt) > barTime)
}

func (b *board) remember(panel queue.Panel) {
	b.panel = panel
	b.Actions.Players.Remember(b.guild, func(state *queue.State) error {
		state.Player.Panel = panel
		return nil
	})
}
