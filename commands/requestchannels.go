package commands

import (
	"context"
	"errors"
	"strings"
	"time"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

const (
	// panelChannelMemory is how long an unloaded guild's panel channel is trusted without a look at the store.
	panelChannelMemory = 10 * time.Minute
	rememberedGuilds   = 16384
	// rebukeSpacing is the least time between two answers to a person who is past the limit on requests.
	rebukeSpacing = 10 * time.Second
)

// knownChannel is a guild's panel channel, which may be none, as it was at some time.
type knownChannel struct {
	id queue.ChannelID
	at time.Time
}

// takesRequests reports whether what people post in a channel is a request.
func (o *Options) takesRequests(settings *queue.Settings, channel queue.ChannelID) bool {
	return channel != "" && channel == settings.PanelChannel && o.ReadsMessages != nil && o.ReadsMessages()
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
		r.panelChannels.Add(after.Guild, knownChannel{after.Settings.PanelChannel, time.Now()})
	}
}

// Noticed implements [player.Observer].
func (r *Router) Noticed(*player.View, player.Notice) {}

// HandleMessage starts to treat a message as a /play, if it is in its guild's
// panel channel. It does not block.
func (r *Router) HandleMessage(message *discord.MessageCreated) {
	// Discord sends the messages of every channel, and chat must not cost a read of the store each time.
	known, found := r.panelChannels.Get(message.Guild)
	elsewhere := found && known.id != message.Channel && time.Since(known.at) < panelChannelMemory
	if !elsewhere && r.options.Actions.Cache.Allows(message.Guild) {
		r.running.Go(func() { r.serveMessage(message, known.id) })
	}
}

func (r *Router) serveMessage(message *discord.MessageCreated, lastKnown queue.ChannelID) {
	ctx, cancel := context.WithTimeout(r.ctx, workLimit)
	defer cancel()
	panelChannel, language := lastKnown, locale.English
	view, err := r.options.Actions.Players.View(ctx, message.Guild)
	if errors.Is(err, lease.ErrLost) { // a successor may have the message too
		return
	}
	if err == nil {
		panelChannel, language = view.Settings.PanelChannel, r.options.Actions.Language(view, language)
		r.panelChannels.Add(message.Guild, knownChannel{panelChannel, time.Now()})
	}
	if message.Channel != panelChannel {
		return
	}
	request := r.requestFrom(ctx, message, language)
	if play := handlerFor(message.Posted); play != nil {
		began, command := time.Now(), &command{path: "request channel", run: play}
		result := r.run(command, request)
		r.options.Metrics.CommandLatency.WithLabelValues(command.path).Observe(time.Since(began).Seconds())
		r.answerMessage(message, result)
	}
}

// requestFrom dresses a message as a command. A message does not show its writer's
// language, so the guild's stands in, and does not count as a requester's.
func (r *Router) requestFrom(ctx context.Context, message *discord.MessageCreated, language *locale.Language) *request {
	request := newRequest(ctx, r, &discord.Interaction{Guild: message.Guild, Member: message.Member, Locale: language.Code})
	request.actor.Text, request.actor.Language = message.Channel, ""
	return request
}

// handlerFor returns nil for a message that asks for nothing, such as a picture or a sticker.
func handlerFor(message discord.Posted) handler {
	words, files, links := strings.TrimSpace(message.Content), message.Attachments, playableIn(message)
	switch {
	case len(files) == 0 && len(message.Forwarded) == 0 && words != "":
		return func(r *request) (answer, error) { return enqueue(r, r.actions.Query(r.actor, words, "")) }
	case len(files) == 1 && len(resolve.LinksIn(words)) == 0 && !strings.HasPrefix(files[0].ContentType, "image/"):
		return func(r *request) (answer, error) { return playAttachment(r, files[0]) }
	case len(links) > 0:
		return func(r *request) (answer, error) { return playLinks(r, links) }
	}
	return nil
}

// answerMessage posts an answer for long enough to be read, and clears the channel.
func (r *Router) answerMessage(message *discord.MessageCreated, result answer) {
	const readingTime, pressingTime = 10 * time.Second, time.Minute
	if errors.Is(result.cause, lease.ErrLost) {
		return
	}
	tidier, asked := r.announcer.tidier, posting{message.Channel, message.ID}
	switch {
	case result.refused: // it stays beside the reason, so that a slip can be seen
		result.Content = userMention(message.Member.User.ID) + " " + result.Content
		tidier.removeRequest(asked, readingTime)
	case len(message.Attachments) == 0 && len(message.Forwarded) == 0: // a file's link dies with its message, and the track with it
		tidier.removeRequest(asked, 0)
	}
	if errors.Is(result.cause, actions.ErrTooFast) && !r.mayRebuke(message.Member.User.ID) {
		return
	}
	posted, err := r.options.Discord.Post(r.sending, message.Channel, &result.Message)
	if discord.RefusalOf(err).Code == discord.MissingPermissions && result.Embed != nil {
		posted, err = r.options.Discord.Post(r.sending, message.Channel, withoutEmbed(result.Message))
	}
	switch {
	case err != nil:
		r.options.Log.Warn("cannot answer in a request channel", "guild", message.Guild, "error", err)
	case len(result.Rows) > 0:
		tidier.removeOwn(posting{message.Channel, posted}, pressingTime)
	default:
		tidier.removeOwn(posting{message.Channel, posted}, readingTime)
	}
}

// mayRebuke keeps a flood of messages from becoming a flood of refusals.
func (r *Router) mayRebuke(user queue.UserID) bool {
	r.rebuking.Lock()
	defer r.rebuking.Unlock()
	if last, _ := r.rebuked.Get(user); time.Since(last) < rebukeSpacing {
		return false
	}
	r.rebuked.Add(user, time.Now())
	return true
}

// withoutEmbed is an answer for a channel in which the bot lacks Embed Links.
func withoutEmbed(message discord.Message) *discord.Message {
	embed := message.Embed
	title := text.Literal(embed.Title, 120)
	if title == "" { // it has markup, and so opens the description
		title, _, _ = strings.Cut(embed.Description, "\n")
	}
	message.Content, message.Embed = latestLines([]string{message.Content, dotted(embed.Author.Name, title)}), nil
	return &message
}
