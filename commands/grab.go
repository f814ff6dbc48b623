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
	message := discord.Message{Embed: trackEmbed(r.own, text.Cut(r.actions.Cache.Name(r.Guild), 100), track, songLine(song))}
	addField(message.Embed, r.own.Say("added.length"), r.own.Length(track))
	if err := r.router.options.Discord.DirectMessage(r.ctx, r.actor.User, &message); err != nil {
		message.Content = r.own.Say("grab.here")
		return show(message), nil //nolint:nilerr // the private reply serves as well
	}
	return r.say("grab.sent", "title", cmp.Or(songLine(song), bold(r.own, track))), nil
}
