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

// exchange gets an answer to Discord: in one call if it is ready in time, and
// otherwise by deferring first.
type exchange struct {
	discord.Responder
	fromComponent, private bool

	timer    *time.Timer
	deferred chan error
}

func openExchange(ctx context.Context, client *discord.Client, interaction *discord.Interaction, private bool) *exchange {
	e := &exchange{
		Responder: client.Responder(interaction), deferred: make(chan error, 1),
		fromComponent: interaction.Type == discordgo.InteractionMessageComponent, private: private,
	}
	e.timer = time.AfterFunc(time.Until(interaction.Deadline)-deferMargin, func() { e.acknowledge(ctx) })
	return e
}

func (e *exchange) acknowledge(ctx context.Context) {
	if e.fromComponent {
		e.deferred <- e.DeferUpdate(ctx)
	} else {
		e.deferred <- e.Defer(ctx, e.private)
	}
}

func (e *exchange) finish(ctx context.Context, result answer) error {
	message := &result.Message
	switch {
	case !e.timer.Stop():
	case message.File != nil: // on a home connection, the upload alone can outlast the deadline
		e.acknowledge(ctx)
	case result.modal != nil:
		return e.Ask(ctx, result.modal)
	case result.update:
		return e.Update(ctx, message)
	default:
		return e.Reply(ctx, message)
	}
	// After an error that is not a refusal, the placeholder may be there all the same.
	switch err := <-e.deferred; {
	case discord.RefusalOf(err).Lasting() || result.modal != nil:
		return err
	case e.fromComponent && !result.update:
		return e.FollowUp(ctx, message)
	case !e.fromComponent && message.Private && !e.private:
		// A public placeholder cannot turn private, so it makes way for a message that is.
		if err := e.DeleteOriginal(ctx); err != nil {
			return err
		}
		return e.FollowUp(ctx, message)
	}
	return e.EditOriginal(ctx, message)
}
