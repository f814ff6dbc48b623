package commands

import (
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
)

// firstTopic is the page that /help opens at. Its commands are in other topics too.
const firstTopic = "start"

var firstCommands = []string{"play", "skip", "pause", "queue", "stop"}

func help(r *request) (answer, error) { return show(helpPage(r.own, firstTopic)), nil }

func pickTopic(r *request) (answer, error) {
	return answer{Message: helpPage(r.own, strings.Join(r.Data.Values, "")), update: true}, nil
}

// helpPage lists one topic's commands, which are few enough for a phone's screen.
func helpPage(p text.Printer, name string) discord.Message {
	topics := catalogue()
	listing, paths := []string{p.Say("help.intro") + "\n"}, firstCommands
	if i := slices.IndexFunc(topics, func(each topic) bool { return each.name == name }); i >= 0 {
		listing, paths = nil, topics[i].paths()
	} else {
		name = firstTopic // a menu outlives the release that made it
	}
	for _, path := range paths {
		listing = append(listing, p.Command(path)+" "+describe(p, path))
	}
	switch {
	case slices.Contains(paths, "playfile"):
		listing = append(listing, p.Say("help.message_menu", "name", strong(addToQueue)))
	case strings.HasPrefix(paths[0], "settings "):
		listing = append(listing, "\n"+p.Say("help.needs_manager"))
	}
	embed := &discordgo.MessageEmbed{Title: p.Say("help.topic." + name), Description: lines(listing...), Color: accentColor}
	return discord.Message{Embed: embed, Rows: []row{topicMenu(p, topics)}}
}

func topicMenu(p text.Printer, topics []topic) row {
	menu := discordgo.SelectMenu{MenuType: discordgo.StringSelectMenu, CustomID: "help", Placeholder: p.Say("help.choose")}
	for _, each := range slices.Insert(topics, 0, topic{name: firstTopic}) {
		menu.Options = append(menu.Options, discordgo.SelectMenuOption{Label: p.Say("help.topic." + each.name), Value: each.name})
	}
	return row{menu}
}
