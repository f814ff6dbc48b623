package commands

import (
	"context"
	"fmt"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
)

// answer is what a handler has to show.
type answer struct {
	discord.Message
	// update replaces the message whose component was used, in place of replying.
	update bool
	// modal is shown in place of a message. A handler that returns one must not wait for anything.
	modal *discord.Modal
}

func say(format string, arguments ...any) answer {
	return answer{Message: discord.Message{Content: fmt.Sprintf(format, arguments...)}}
}

func show(message discord.Message) answer { return answer{Message: message} }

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
	deferral deferral
	// timer defers the interaction shortly before its deadline, and deferred receives the outcome.
	timer    *time.Timer
	deferred chan error
}

func beginResponse(ctx context.Context, client *discord.Client, interaction *discord.Interaction, command *command) *response {
	r := &response{
		Responder: client.Responder(interaction), deferred: make(chan error, 1),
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
		return r.Reply(ctx, message)
	}
	// After an error that is not a refusal, the placeholder may be there all the same.
	err := <-r.deferred
	switch {
	case discord.RefusalOf(err).Lasting() || result.modal != nil:
		return err
	case r.deferral == deferUpdate && !result.update:
		return r.FollowUp(ctx, message)
	case r.deferral == deferPublic && message.Private:
		// A public placeholder cannot turn private, so it makes way for a message that is.
		if err := r.DeleteOriginal(ctx); err != nil {
			return err
		}
		return r.FollowUp(ctx, message)
	}
	return r.EditOriginal(ctx, message)
}
