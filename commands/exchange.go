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
	interaction *discord.Interaction

	timer    *time.Timer
	deferred chan error
	private  bool
}

func (e *exchange) fromComponent() bool {
	return e.interaction.Type == discordgo.InteractionMessageComponent
}

func (e *exchange) deferAt(when time.Time, private bool) {
	e.deferred, e.private = make(chan error, 1), private
	e.timer = time.AfterFunc(time.Until(when), func() {
		ctx, cancel := sendingContext()
		defer cancel()
		if e.fromComponent() {
			e.deferred <- e.DeferUpdate(ctx)
		} else {
			e.deferred <- e.Defer(ctx, private)
		}
	})
}

// sendingContext outlives the handler's, so that one cut short can still say so.
func sendingContext() (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.Background(), 10*time.Second)
}

func (e *exchange) finish(result answer) error {
	ctx, cancel := sendingContext()
	defer cancel()
	message := &result.Message
	if e.timer.Stop() {
		switch {
		case result.modal != nil:
			return e.Ask(ctx, result.modal)
		case result.update:
			return e.Update(ctx, message)
		}
		return e.Reply(ctx, message)
	}
	switch err := <-e.deferred; {
	case err != nil || result.modal != nil:
		return err
	case e.fromComponent() && !result.update:
		return e.FollowUp(ctx, message)
	case !e.fromComponent() && message.Private && !e.private:
		// A public placeholder cannot turn private, so it makes way for a message that is.
		if err := e.DeleteOriginal(ctx); err != nil {
			return err
		}
		return e.FollowUp(ctx, message)
	}
	return e.EditOriginal(ctx, message)
}
