package commands

import (
	"fmt"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
)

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
