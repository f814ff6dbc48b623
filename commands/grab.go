package commands

import (
	"cmp"

	"segue/internal/discord"
	"segue/internal/text"
)

func grab(r *request) (answer, error) {
	track, song, err := r.actions.Playing(r.ctx, r.Guild)
	if err != nil {
		return answer{}, err
	}
	message := discord.Message{Embed: trackEmbed(text.Cut(r.actions.Cache.Name(r.Guild), 100), track, songLine(song))}
	addField(message.Embed, text.FieldLength, text.Length(track))
	if err := r.router.options.Discord.DirectMessage(r.ctx, r.actor.User, &message); err != nil {
		message.Content = text.GrabbedHere
		return show(message), nil //nolint:nilerr // the private reply serves as well
	}
	return say(text.Grabbed, cmp.Or(songLine(song), bold(track))), nil
}
