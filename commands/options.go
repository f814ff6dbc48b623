package commands

import (
	"slices"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
)

// suggester completes what has been typed into an option.
type suggester func(r *request, typed string) ([]discord.Choice, error)

type option struct {
	discordgo.ApplicationCommandOption
	suggest suggester
	choices []choice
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

func (o option) offering(choices ...choice) option {
	o.choices = slices.Concat(o.choices, choices)
	return o
}

// oneOf offers values whose names are the messages with a prefix before them.
func (o option) oneOf(prefix string, values ...string) option {
	for _, value := range values {
		o = o.offering(worded(prefix+value, value))
	}
	return o
}

// choice is a fixed value of an option.
type choice struct {
	name  func(text.Printer) string
	value any
}

// worded returns a choice whose name is a message.
func worded(id string, value any) choice {
	return choice{func(p text.Printer) string { return p.Say(id) }, value}
}

// named returns a choice whose name is the same in every language.
func named(name string, value any) choice {
	return choice{func(text.Printer) string { return name }, value}
}
