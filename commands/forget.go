package commands

import (
	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
)

func askToForget(r *request) (answer, error) {
	confirm := button(r.own.Say("button.erase"), "forget:yes")
	confirm.Style = discordgo.DangerButton
	cancel := button(r.own.Say("button.cancel"), "forget:no")
	return show(discord.Message{Content: r.own.Say("forget.question"), Rows: []row{{confirm, cancel}}}), nil
}

// pressForget acts on whoever pressed. The question is private, so that is who asked.
func pressForget(r *request) (answer, error) {
	outcome := r.own.Say("forget.cancelled")
	if r.argument == "yes" {
		erased, err := r.actions.Forget(r.ctx, r.actor.User)
		if err != nil {
			return answer{}, err
		}
		outcome = r.own.Say("forget.done")
		if len(erased.LeftOut) > 0 {
			outcome = lines(outcome, r.own.Say("forget.left_out"))
		}
	}
	return answer{Message: discord.Message{Content: outcome}, update: true}, nil
}
