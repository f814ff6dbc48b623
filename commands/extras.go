package commands

import (
	"fmt"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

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
	if r.router.options.Discord.DirectMessage(r.ctx, r.actor.User, &message) != nil {
		message.Content = text.GrabbedHere
		return show(message), nil //nolint:nilerr // the private reply serves as well
	}
	return say(text.Grabbed, bold(track)), nil
}

func dashboard(r *request) (answer, error) {
	signIn := r.router.options.SignIn
	if signIn == nil {
		return answer{}, text.ErrNoDashboard
	}
	link, valid, err := signIn(r.ctx, r.actor)
	// Not a link button, which Discord refuses for some addresses. The brackets keep a preview away.
	return say(text.DashboardLink, text.Minutes(int(valid/time.Minute)), "<"+link+">"), err
}

func help(*request) (answer, error) {
	embed := &discordgo.MessageEmbed{Title: text.HelpTitle, Description: text.HelpIntro, Color: accentColor}
	for _, group := range catalogue() {
		var listing []string
		for _, command := range group.commands {
			listing = append(listing, "`/"+command.path+"` "+text.Describe(command.path, ""))
		}
		if group.title == text.GroupMore {
			listing = append(listing, fmt.Sprintf(text.HelpMessageMenu, text.AddToQueue))
		}
		addWideField(embed, group.title, strings.Join(listing, "\n"))
	}
	return show(discord.Message{Embed: embed}), nil
}
