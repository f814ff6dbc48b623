package commands

import (
	"context"
	"encoding/json"
	"hash/crc32"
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
	// latest returns the guild as it is by now, which a visit's own view may not be.
	latest func() *player.View

	panel    queue.Panel
	postedAt time.Time
	// shown is a checksum of the panel, and shownPlay is when the play on it began.
	shown     uint32
	shownPlay time.Time
	// buried says that the panel is from before the bot joined, and has scrolled away.
	buried bool
	// deletedIn is where somebody removed the panel during the play shown.
	deletedIn queue.ChannelID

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
		Options: options, guild: view.Guild, panel: view.Player.Panel, postedAt: discord.CreatedAt(string(view.Player.Panel.Message)),
		shownPlay: view.Player.Current.Began, statusTurn: make(chan struct{}, 1),
	}
}

// visit brings Discord up to date. An error is one that may pass.
func (b *board) visit(ctx context.Context, due schedule) error {
	view := due.view
	if due.overwritten == b.panel.Message {
		b.shown = 0
	}
	b.postNotices(ctx, view, due.notices)
	err := b.showPanel(ctx, due)
	if view.Player.Joined {
		b.setStatus(ctx, statusOf(view.Player.Current.Entry))
	}
	return err
}

// home returns the channel that the panel belongs in, if any.
func (b *board) home(view *player.View) queue.ChannelID {
	home := view.Settings.PanelChannel
	if home == "" && view.Settings.Announce != queue.AnnounceOff {
		home = view.Player.TextChannel
	}
	if !b.mayPost(home) {
		return ""
	}
	return home
}

func (b *board) showPanel(ctx context.Context, due schedule) error {
	view, now := due.view, time.Now()
	state, home, message := &view.Player, b.home(view), panelMessage(view, now)
	encoded, _ := json.Marshal(message)
	checksum := crc32.ChecksumIEEE(encoded)
	playing := state.Joined && state.Current.Entry != nil
	newPlay := playing && !state.Current.Began.Equal(b.shownPlay)
	b.shownPlay = state.Current.Began
	if newPlay || due.repost {
		b.deletedIn = ""
	}
	aged := checksum != b.shown && now.Sub(b.postedAt) > panelLifetime
	b.buried = b.buried || due.repost
	if home != b.panel.Channel || playing && (b.buried || aged || newPlay && view.Settings.Announce == queue.AnnounceRepost) {
		b.takeDown(ctx)
	}
	var err error
	if b.panel.Message != "" && checksum != b.shown {
		err = b.Discord.Edit(ctx, home, b.panel.Message, &message)
		switch discord.RefusalOf(err).Code {
		case discord.UnknownMessage:
			b.remember(queue.Panel{})
			err = nil
			if !newPlay && !due.visitedAt.IsZero() {
				b.deletedIn = home
			}
		case discord.TooManyOldEdits:
			b.takeDown(ctx)
			err = nil
		}
	}
	if b.panel.Message == "" && home != "" && home != b.deletedIn && (playing || view.Settings.PanelChannel != "") {
		var posted queue.MessageID
		posted, err = b.Discord.Post(ctx, home, &message)
		if err == nil {
			b.postedAt, b.buried = now, false
			b.remember(queue.Panel{Channel: home, Message: posted})
		}
	}
	err = b.takeRefusal(ctx, err, home)
	if err == nil {
		b.shown = checksum
	}
	return err
}

func (b *board) takeDown(ctx context.Context) {
	if b.panel.Message == "" {
		return
	}
	if b.mayPost(b.panel.Channel) {
		_ = b.Discord.Delete(ctx, b.panel.Channel, b.panel.Message) // if it stays, its buttons still work
	}
	b.remember(queue.Panel{})
}

// takeRefusal drops a channel that Discord says is gone or closed, so as not to
// ask again. It passes on an error that may pass.
func (b *board) takeRefusal(ctx context.Context, err error, channel queue.ChannelID) error {
	refusal := discord.RefusalOf(err)
	switch {
	case !refusal.Lasting():
		return err
	case refusal.OfContent():
		b.Log.Warn("Discord refused a message", "guild", b.guild, "error", err)
		return nil
	case refusal.Code == discord.ThreadArchived:
		// A new panel would reopen it. Asking for music there does, so it is not barred.
	default:
		b.Log.Info("cannot post in a channel", "guild", b.guild, "channel", channel, "error", err)
		b.barred, b.barredAt = channel, time.Now()
	}
	if b.panel.Channel == channel {
		b.takeDown(ctx)
	}
	b.Actions.Players.Remember(b.guild, func(state *queue.State) error {
		if state.Player.TextChannel == channel {
			state.Player.TextChannel = ""
		}
		if state.Settings.PanelChannel == channel && refusal.Code == discord.UnknownChannel {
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
