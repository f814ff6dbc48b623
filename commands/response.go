package commands

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
)

// answer is what a handler has to show.
type answer struct {
	discord.Message
	// update replaces the message whose component was used, in place of replying.
	update bool
	// refused marks a refusal, which is private only so as not to clutter the channel.
	refused bool
	// cause is the error behind a refusal, if there is one.
	cause error
	// modal is shown in place of a message. A handler that returns one must not wait for anything.
	modal *discord.Modal
}

func plainly(content ...string) answer { return show(discord.Message{Content: lines(content...)}) }

func show(message discord.Message) answer { return answer{Message: message} }

func refusal(reason string, cause error) answer {
	return answer{Message: discord.Message{Content: text.Fit(reason, longestRefusal), Private: true}, refused: true, cause: cause}
}

// deferral is how an interaction is acknowledged if its answer is late.
type deferral int

const (
	// deferPublic and deferPrivate show a placeholder, which the answer replaces.
	deferPublic deferral = iota
	deferPrivate
	// deferUpdate shows nothing. It is for buttons and menus.
	deferUpdate
)

func deferralFor(interaction *discord.Interaction, command *command) deferral {
	switch {
	case interaction.Type == discordgo.InteractionMessageComponent:
		return deferUpdate
	case command.private:
		return deferPrivate
	}
	return deferPublic
}

// response gets an answer to Discord: in one call if it is ready in time, and
// otherwise by deferring first.
type response struct {
	discord.Responder
	// own speaks the caller's language.
	own      text.Printer
	deferral deferral
	// timer defers the interaction shortly before its deadline, and deferred receives the outcome.
	timer    *time.Timer
	deferred chan error
}

func beginResponse(ctx context.Context, client *discord.Client, request *request, command *command) *response {
	interaction := request.Interaction
	r := &response{
		Responder: client.Responder(interaction), own: request.own, deferred: make(chan error, 1),
		deferral: deferralFor(interaction, command),
	}
	r.timer = time.AfterFunc(time.Until(interaction.Deadline)-deferMargin, func() { r.acknowledge(ctx) })
	return r
}

func (r *response) acknowledge(ctx context.Context) {
	if r.deferral == deferUpdate {
		r.deferred <- r.DeferUpdate(ctx)
	} else {
		r.deferred <- r.Defer(ctx, r.deferral == deferPrivate)
	}
}

func (r *response) finish(ctx context.Context, result answer) error {
	message := &result.Message
	inTime := r.timer.Stop()
	switch {
	case !inTime: // the timer has deferred it
	case message.File != nil: // on a home connection, the upload alone can outlast the deadline
		r.acknowledge(ctx)
	case result.modal != nil:
		return r.Ask(ctx, result.modal)
	case result.update:
		return r.Update(ctx, message)
	default:
		return r.deliver(ctx, r.Reply, message)
	}
	// After an error that is not a refusal, the placeholder may be there all the same.
	err := <-r.deferred
	switch {
	case discord.RefusalOf(err).Lasting() || result.modal != nil:
		return err
	case r.deferral == deferUpdate && !result.update:
		return r.deliver(ctx, r.FollowUp, message)
	case r.deferral == deferPublic && message.Private:
		return r.finishPrivately(ctx, result)
	case result.update:
		return r.EditOriginal(ctx, message)
	}
	return r.deliver(ctx, r.EditOriginal, message)
}

// finishPrivately replaces a public placeholder, which cannot turn private, with a
// message that is. The placeholder is filled first, since Discord takes the first
// follow-up for an edit of it. It goes last, so that something shows whichever step fails.
func (r *response) finishPrivately(ctx context.Context, result answer) error {
	standIn := &discord.Message{Content: r.own.Say("answer.private")}
	if result.refused {
		standIn.Content = result.Content
	}
	if err := r.EditOriginal(ctx, standIn); err != nil {
		return r.FollowUp(ctx, standIn)
	}
	if err := r.deliver(ctx, r.FollowUp, &result.Message); err != nil {
		return err
	}
	return r.DeleteOriginal(ctx)
}

// deliver sends an answer. If Discord refuses what it holds, it sends what it
// can, so that the person is not left with a placeholder or with nothing.
func (r *response) deliver(ctx context.Context, send func(context.Context, *discord.Message) error, message *discord.Message) error {
	err := send(ctx, message)
	switch cause := discord.RefusalOf(err); {
	case cause.Code == discord.MissingPermissions && message.File != nil:
		bare, note := *message, r.own.Say("setup.cannot_attach", "file", r.own.Quote(message.File.Name, 100))
		bare.Content, bare.File = lines(firstLines(message.Content, longestContent-text.Size(note)-1), note), nil
		return r.deliver(ctx, send, &bare)
	case cause.OfContent(), cause.Status == http.StatusRequestEntityTooLarge:
		return errors.Join(err, send(ctx, &discord.Message{Content: r.own.Say("answer.refused"), Private: message.Private}))
	}
	return err
}
