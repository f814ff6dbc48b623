package commands

import (
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
)

// Definitions returns the commands to register with Discord.
func Definitions() []*discordgo.ApplicationCommand {
	var definitions []*discordgo.ApplicationCommand
	byName := map[string]*discordgo.ApplicationCommand{}
	for _, group := range catalogue() {
		for _, command := range group.commands {
			name, subcommand, _ := strings.Cut(command.path, " ")
			definition := byName[name]
			if definition == nil {
				definition = &discordgo.ApplicationCommand{Type: discordgo.ChatApplicationCommand, Name: name, Description: text.Describe(name, "")}
				byName[name], definitions = definition, append(definitions, definition)
			}
			if subcommand == "" {
				definition.Options = command.describeOptions()
				continue
			}
			definition.Options = append(definition.Options, &discordgo.ApplicationCommandOption{
				Type: discordgo.ApplicationCommandOptionSubCommand, Name: subcommand,
				Description: text.Describe(command.path, ""), Options: command.describeOptions(),
			})
		}
	}
	// This only hides it from those who could not use it. The bot checks for itself.
	byName["settings"].DefaultMemberPermissions = new(int64(discord.ManageGuild))
	return append(definitions, &discordgo.ApplicationCommand{Type: discordgo.MessageApplicationCommand, Name: text.AddToQueue})
}

func (c *command) describeOptions() []*discordgo.ApplicationCommandOption {
	described := make([]*discordgo.ApplicationCommandOption, len(c.options))
	for i, option := range c.options {
		option.Description = text.Describe(c.path, option.Name)
		described[i] = &option.ApplicationCommandOption
	}
	return described
}

// suggester completes what has been typed into an option.
type suggester func(r *request, typed string) ([]discord.Choice, error)

type option struct {
	discordgo.ApplicationCommandOption
	suggest suggester
}

func newOption(kind discordgo.ApplicationCommandOptionType, name string) option {
	return option{ApplicationCommandOption: discordgo.ApplicationCommandOption{Type: kind, Name: name}}
}

func words(name string) option   { return newOption(discordgo.ApplicationCommandOptionString, name) }
func integer(name string) option { return newOption(discordgo.ApplicationCommandOptionInteger, name) }
func number(name string) option  { return newOption(discordgo.ApplicationCommandOptionNumber, name) }
func boolean(name string) option { return newOption(discordgo.ApplicationCommandOptionBoolean, name) }
func role(name string) option    { return newOption(discordgo.ApplicationCommandOptionRole, name) }
func file(name string) option    { return newOption(discordgo.ApplicationCommandOptionAttachment, name) }

func textChannel(name string) option {
	o := newOption(discordgo.ApplicationCommandOptionChannel, name)
	o.ChannelTypes = discord.PanelChannelTypes()
	return o
}

func (o option) required() option {
	o.Required = true
	return o
}

func (o option) atLeast(low float64) option {
	o.MinValue = &low
	return o
}

func (o option) between(low, high float64) option {
	o.MaxValue = high
	return o.atLeast(low)
}

func (o option) suggesting(suggest suggester) option {
	o.Autocomplete, o.suggest = true, suggest
	return o
}

func (o option) oneOf(values ...string) option {
	for _, value := range values {
		o.Choices = append(o.Choices, choice(value, value))
	}
	return o
}

func (o option) labelled(choices ...*discordgo.ApplicationCommandOptionChoice) option {
	o.Choices = choices
	return o
}

func choice(name string, value any) *discordgo.ApplicationCommandOptionChoice {
	return &discordgo.ApplicationCommandOptionChoice{Name: name, Value: value}
}
