package commands

import (
	"context"
	"encoding/json"
	"errors"
	"hash/crc32"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/queue"
)

const (
	// Discord limits edits to messages over an hour old, so a panel is replaced before then.
	panelLifetime = 55 * time.Minute
	// refusalMemory is how long a channel that refused the bot is left alone.
	refusalMemory = 10 * time.Minute
)

// display is what the bot has posted in one guild. Apart from its schedule and
// status, it belongs to the worker that is updating it.
type display struct {
	schedule
	*Options
	tidier *tidier
	guild  queue.GuildID
	// latest returns the guild as it is by now. It may have changed since the update began.
	latest func() *player.View

	panel    queue.Panel
	postedAt time.Time
	// shown is a checksum of the panel, and shownPlay is when the play on it began.
	shown     uint32
	shownPlay time.Time
	// scrolledAway says that the panel is from before the bot joined, and so is to be reposted.
	scrolledAway bool
	// deletedIn is where somebody removed the panel. It is not posted there again until the next play.
	deletedIn queue.ChannelID

	// failures holds a line for each track of the present run of failures, in failurePost.
	failures    []string
	failurePost queue.MessageID

	// closed is the channel that last refused the bot, and plain the one that last refused an embed.
	closed, plain refusedChannel

	status voiceStatus
}

type refusedChannel struct {
	id queue.ChannelID
	at time.Time
}

func (r refusedChannel) is(channel queue.ChannelID) bool {
	return channel == r.id && time.Since(r.at) <= refusalMemory
}

func (r *refusedChannel) forget(channel queue.ChannelID) {
	if r.id == channel {
		*r = refusedChannel{}
	}
}

type chatAccess struct {
	chat discord.Chat
	held discord.Permissions
}

// learn takes in the permissions that came with a command, which are newer than any refusal.
func (d *display) learn(seen chatAccess) {
	chat := seen.chat
	if chat.CheckSend(seen.held) != nil {
		return
	}
	if chat.Type != discordgo.ChannelTypeGuildPrivateThread { // which takes an invitation as well
		d.closed.forget(chat.ID)
	}
	if seen.held.Has(discord.EmbedLinks) {
		d.plain.forget(chat.ID)
	} else if chat.ID == d.panelChannel(d.latest()) {
		d.plain = refusedChannel{chat.ID, time.Now()}
	}
}

func newDisplay(options *Options, tidier *tidier, view *player.View) *display {
	return &display{
		Options: options, tidier: tidier, guild: view.Guild,
		panel: view.Player.Panel, postedAt: discord.CreatedAt(string(view.Player.Panel.Message)),
		shownPlay: view.Player.Current.Began, status: voiceStatus{lock: make(chan struct{}, 1)},
	}
}

// update brings Discord up to date. It returns only errors that are worth a retry.
func (d *display) update(ctx context.Context, due schedule) error {
	view := due.view
	if d.Actions.Cache.Standing(d.guild) == discord.Absent { // Discord would refuse everything
		return nil
	}
	d.learn(due.seen)
	if due.overwritten == d.panel.Message {
		d.invalidatePanel()
	}
	d.postNotices(ctx, view, due.notices)
	err := d.showPanel(ctx, due)
	if view.Player.Joined {
		err = errors.Join(err, d.setStatus(ctx, statusOf(d.guildPrinter(view), view.Player.Current.Entry, view.Song)))
	}
	return err
}

// invalidatePanel makes the next update edit the panel, whatever it last showed.
func (d *display) invalidatePanel() { d.shown = 0 }

// panelChannel returns the channel that the panel belongs in, if any.
func (d *display) panelChannel(view *player.View) queue.ChannelID {
	channel := view.Settings.PanelChannel
	if channel == "" && view.Settings.Announce != queue.AnnounceOff {
		channel = view.Player.TextChannel
	}
	if !d.mayPost(channel) {
		return ""
	}
	return channel
}

func (d *display) showPanel(ctx context.Context, due schedule) error {
	view, now := due.view, time.Now()
	state, channel := &view.Player, d.panelChannel(view)
	message := panelMessage(d.guildPrinter(view), view, now)
	if d.plain.is(channel) {
		message = plainPanelMessage(d.guildPrinter(view), view)
	}
	message = d.withRequestsHint(message, view, channel)
	encoded, _ := json.Marshal(message)
	checksum := crc32.ChecksumIEEE(encoded)
	playing := state.Joined && state.Current.Entry != nil
	newPlay := playing && !state.Current.Began.Equal(d.shownPlay)
	d.shownPlay = state.Current.Began
	if newPlay || due.repost {
		d.deletedIn = ""
	}
	aged := checksum != d.shown && now.Sub(d.postedAt) > panelLifetime
	d.scrolledAway = d.scrolledAway || due.repost
	repost := d.scrolledAway || aged || newPlay && view.Settings.Announce == queue.AnnounceRepost
	if channel != d.panel.Channel || playing && repost {
		d.deletePanel(ctx)
	}
	var err error
	if d.panel.Message != "" && checksum != d.shown {
		err = d.Discord.Edit(ctx, channel, d.panel.Message, &message)
		switch discord.RefusalOf(err).Code {
		case discord.UnknownMessage:
			d.savePanel(queue.Panel{})
			err = nil
			if !newPlay && !due.updatedAt.IsZero() {
				d.deletedIn = channel
			}
		case discord.TooManyOldEdits:
			d.deletePanel(ctx)
			err = nil
		}
	}
	if d.panel.Message == "" && channel != "" && channel != d.deletedIn && (playing || view.Settings.PanelChannel != "") {
		var posted queue.MessageID
		posted, err = d.Discord.Post(ctx, channel, &message)
		if err == nil {
			d.postedAt, d.scrolledAway = now, false
			d.savePanel(queue.Panel{Channel: channel, Message: posted})
		}
	}
	if discord.RefusalOf(err).Code == discord.MissingPermissions && message.Embed != nil { // Discord does not say which
		d.plain = refusedChannel{channel, now}
		return d.showPanel(ctx, due)
	}
	err = d.handleRefusal(ctx, err, channel)
	if err == nil {
		d.shown = checksum
	}
	return err
}

func (d *display) deletePanel(ctx context.Context) {
	if d.panel.Message == "" {
		return
	}
	if d.mayPost(d.panel.Channel) {
		_ = d.Discord.Delete(ctx, d.panel.Channel, d.panel.Message) // if it stays, its buttons still work
	}
	d.savePanel(queue.Panel{})
}

// handleRefusal drops a channel that Discord says is gone or closed, so as not to
// ask again. It returns err only if a retry may succeed.
func (d *display) handleRefusal(ctx context.Context, err error, channel queue.ChannelID) error {
	refusal := discord.RefusalOf(err)
	switch {
	case !refusal.Lasting():
		return err
	case refusal.OfContent():
		d.Log.Warn("Discord refused a message", "guild", d.guild, "error", err)
		return nil
	case refusal.Code == discord.ThreadArchived:
		// A new panel would reopen it. Asking for music there does, so the refusal is not remembered.
	default:
		d.Log.Info("cannot post in a channel", "guild", d.guild, "channel", channel, "error", err)
		d.closed = refusedChannel{channel, time.Now()}
	}
	if d.panel.Channel == channel {
		d.deletePanel(ctx)
	}
	d.Actions.Players.Remember(d.guild, func(state *queue.State) error {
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

func (d *display) mayPost(channel queue.ChannelID) bool {
	return channel != "" && !d.closed.is(channel)
}

// savePanel also puts the panel's id in the guild's state, for the next process.
func (d *display) savePanel(panel queue.Panel) {
	d.panel = panel
	d.Actions.Players.Remember(d.guild, func(state *queue.State) error {
		state.Player.Panel = panel
		return nil
	})
}
