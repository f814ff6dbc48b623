package commands

import (
	"segue/internal/discord"
	"segue/internal/text"
)

func grab(r *request) (answer, error) {
	current, err := r.actions.Current(r.Guild)(r.ctx)
	if err != nil {
		return answer{}, err
	}
	track := &current.Tracks[0]
	message := discord.Message{Embed: trackEmbed(text.Cut(r.actions.Cache.Name(r.Guild), 100), track)}
	addField(message.Embed, text.FieldLength, text.Length(track))
	if err := r.router.options.Discord.DirectMessage(r.ctx, r.actor.User, &message); err != nil {
		message.Content = text.GrabbedHere
		return show(message), nil //nolint:nilerr // the private reply serves as well
	}
	return say(text.Grabbed, bold(track)), nil
}
