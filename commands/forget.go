package commands

import (
	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
)

func askToForget(*request) (answer, error) {
	confirm := button(text.ForgetConfirm, "forget:yes")
	confirm.Style = discordgo.DangerButton
	return show(discord.Message{Content: text.ForgetQuestion, Rows: []row{{confirm, button(text.ForgetCancel, "forget:no")}}}), nil
}

// pressForget acts on whoever pressed. The question is private, so that is who asked.
func pressForget(r *request) (answer, error) {
	outcome := text.ForgetCancelled
	if r.argument == "yes" {
		erased, err := r.actions.Forget(r.ctx, r.actor.User)
		if err != nil {
			return answer{}, err
		}
		outcome = text.ForgetDone
		if len(erased.LeftOut) > 0 {
			outcome = lines(outcome, text.ForgetLeftOut)
		}
	}
	return answer{Message: discord.Message{Content: outcome}, update: true}, nil
}
