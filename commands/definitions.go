package commands

import (
	"cmp"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/locale"
	"segue/internal/text"
)

// addToQueue is the name of the command in a message's menu. Like the others' names, it is not translated.
const addToQueue = "Add to queue"

// Definitions returns the commands to register with Discord, described in every language.
func Definitions() []*discordgo.ApplicationCommand {
	var definitions []*discordgo.ApplicationCommand
	byName, languages := map[string]*discordgo.ApplicationCommand{}, newTranslator()
	for _, topic := range catalogue() {
		for _, command := range topic.commands {
			name, subcommand, _ := strings.Cut(command.path, " ")
			definition := byName[name]
			if definition == nil {
				english, all := languages.translate(func(p text.Printer) string { return describe(p, name) })
				definition = &discordgo.ApplicationCommand{
					Type: discordgo.ChatApplicationCommand, Name: name, Description: english, DescriptionLocalizations: &all,
				}
				byName[name], definitions = definition, append(definitions, definition)
			}
			if subcommand == "" {
				definition.Options = languages.options(command)
				continue
			}
			english, all := languages.translate(func(p text.Printer) string { return describe(p, command.path) })
			definition.Options = append(definition.Options, &discordgo.ApplicationCommandOption{
				Type: discordgo.ApplicationCommandOptionSubCommand, Name: subcommand,
				Description: english, DescriptionLocalizations: all, Options: languages.options(command),
			})
		}
	}
	// This only hides it from those who could not use it. The bot checks for itself.
	byName["settings"].DefaultMemberPermissions = new(int64(discord.ManageGuild))
	return append(definitions, &discordgo.ApplicationCommand{Type: discordgo.MessageApplicationCommand, Name: addToQueue})
}

func describe(p text.Printer, path string) string {
	return p.Say("command." + strings.ReplaceAll(path, " ", "."))
}

// describeOption prefers the command's own description of an option to the one that commands share.
func describeOption(p text.Printer, path, name string) string {
	return cmp.Or(p.Say("option."+strings.ReplaceAll(path, " ", ".")+"."+name), p.Say("option."+name))
}

// translator holds the part of each catalogue that describes commands.
type translator []text.Printer

func newTranslator() (t translator) {
	for _, language := range locale.All() {
		t = append(t, text.In(language.Part("command.", "option.", "choice.", "unit.")))
	}
	return t
}

// translate gives every language, English too: for one that is left out, Discord
// falls back to another of its family before the default. It cuts what is too
// long, for which Discord would refuse every command in every language.
func (t translator) translate(say func(text.Printer) string) (english string, all map[discordgo.Locale]string) {
	all = map[discordgo.Locale]string{}
	for _, p := range t {
		all[discordgo.Locale(p.Code)] = text.Cut(say(p), choiceLimit)
	}
	return say(text.English), all
}

func (t translator) options(c *command) []*discordgo.ApplicationCommandOption {
	described := make([]*discordgo.ApplicationCommandOption, len(c.options))
	for i, option := range c.options {
		option.Description, option.DescriptionLocalizations = t.translate(func(p text.Printer) string { return describeOption(p, c.path, option.Name) })
		for _, choice := range option.choices {
			english, all := t.translate(choice.name)
			option.Choices = append(option.Choices, &discordgo.ApplicationCommandOptionChoice{Name: english, NameLocalizations: all, Value: choice.value})
		}
		described[i] = &option.ApplicationCommandOption
	}
	return described
}
