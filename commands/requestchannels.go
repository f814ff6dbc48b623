package commands

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/queue"
)

const (
	// panelChannelMemory is how long an unloaded guild's panel channel is trusted without
	// a look at the store, and failedLookMemory how long after a look that failed.
	panelChannelMemory = 10 * time.Minute
	failedLookMemory   = 5 * time.Second
	rememberedGuilds   = 16384
	rememberedChannels = 1024
)

// knownChannel is a guild's panel channel, which may be none, and until when it is trusted.
type knownChannel struct {
	id    queue.ChannelID
	until time.Time
}

func (o *Options) readsMessages() bool { return o.ReadsMessages != nil && o.ReadsMessages() }

// takesRequests reports whether what people post in a channel is a request.
func (o *Options) takesRequests(settings *queue.Settings, channel queue.ChannelID) bool {
	return channel != "" && channel == settings.PanelChannel && o.readsMessages()
}

// withRequestsHint has a panel say that its channel takes requests, if it does.
func (o *Options) withRequestsHint(panel discord.Message, view *player.View, channel queue.ChannelID) discord.Message {
	if o.takesRequests(&view.Settings, channel) {
		panel.Content = firstLines(lines(o.guildPrinter(view).Say("panel.requests_hint"), panel.Content), longestContent)
	}
	return panel
}

// GuildChanged implements [player.Observer].
func (r *Router) GuildChanged(before, after *player.View) {
	if before == nil || before.Settings.PanelChannel != after.Settings.PanelChannel {
		r.panelChannels.Add(after.Guild, knownChannel{after.Settings.PanelChannel, time.Now().Add(panelChannelMemory)})
	}
}

// Noticed implements [player.Observer].
func (r *Router) Noticed(*player.View, player.Notice) {}

// HandleMessage starts to treat a message as a /play, if it is in its guild's
// panel channel. It does not block.
func (r *Router) HandleMessage(message *discord.MessageCreated) {
	// Discord sends the messages of every channel, and chat must not cost a read of the store each time.
	known, _ := r.panelChannels.Get(message.Guild)
	elsewhere := known.id != message.Channel && time.Now().Before(known.until)
	if !elsewhere && r.options.Actions.Cache.Allows(message.Guild) {
		r.running.Go(func() { r.serveMessage(message, known.id) })
	}
}

// HandleReply has the public reply to a command or a button tidied away, if it is in a request channel.
func (r *Router) HandleReply(reply discord.ReplyCreated) {
	known, _ := r.panelChannels.Get(reply.Guild) // the command has just loaded the guild
	switch posted := (posting{reply.Channel, reply.ID}); {
	case known.id != reply.Channel:
	case reply.Finished:
		r.announcer.tidier.removeOwn(posted, readingTime)
	default:
		r.announcer.tidier.removeOwn(posted, lingeringTime)
	}
}

func (r *Router) serveMessage(message *discord.MessageCreated, lastKnown queue.ChannelID) {
	ctx, cancel := context.WithTimeout(r.ctx, workLimit)
	defer cancel()
	view, err := r.options.Actions.Players.View(ctx, message.Guild)
	if errors.Is(err, lease.ErrLost) { // a successor may have the message too
		return
	}
	memory := panelChannelMemory
	if err != nil { // the request meets the same fault, and is refused with the reason
		view, memory = &player.View{Guild: message.Guild}, failedLookMemory
		view.Settings.PanelChannel = lastKnown
	}
	r.panelChannels.Add(message.Guild, knownChannel{view.Settings.PanelChannel, time.Now().Add(memory)})
	play := handlerFor(message.Posted)
	if message.Channel != view.Settings.PanelChannel || play == nil {
		return
	}
	if err == nil {
		r.announcer.refresh(view) // an idle panel from before the host's setting lacks its hint
	}
	result := r.run(&command{path: "request channel", run: play}, r.requestFrom(ctx, message, view))
	r.answerMessage(message, result)
}

// requestFrom dresses a message as a command. A message does not show its writer's
// language, so the guild's stands in, and does not count as a requester's.
func (r *Router) requestFrom(ctx context.Context, message *discord.MessageCreated, view *player.View) *request {
	language := r.options.Actions.Language(view, locale.English)
	request := newRequest(ctx, r, &discord.Interaction{Guild: message.Guild, Member: message.Member, Locale: language.Code})
	request.actor.Language = ""
	if view.Player.Panel.Channel == message.Channel { // so the bot may post there
		request.actor.Text = message.Channel
	}
	return request
}

// handlerFor returns nil for a message that asks for nothing, such as a picture, a document or a sticker.
func handlerFor(message discord.Posted) handler {
	if words := strings.TrimSpace(message.Content); words != "" && len(message.Attachments)+len(message.Forwarded) == 0 {
		return func(r *request) (answer, error) { return enqueue(r, r.actions.Query(r.actor, words, "")) }
	}
	message.Attachments = slices.DeleteFunc(slices.Clone(message.Attachments), func(file discord.Attachment) bool {
		return !strings.HasPrefix(file.ContentType, "audio/") && !resolve.IsAudioOrList(file.URL)
	})
	switch links := playableIn(message); {
	case len(message.Attachments) == 1 && len(resolve.LinksIn(message.Content)) == 0:
		return func(r *request) (answer, error) { return playAttachment(r, message.Attachments[0]) }
	case len(links) > 0:
		return func(r *request) (answer, error) { return playLinks(r, links) }
	}
	return nil
}
