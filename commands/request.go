package commands

import (
	"context"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/text"
)

// request is an interaction, made convenient for a handler.
type request struct {
	*discord.Interaction
	ctx     context.Context
	router  *Router
	actions *actions.Service
	actor   player.Actor
	// path is the command's name, and then its subcommand's.
	path    string
	options map[string]discord.Option
	// argument is what follows the verb in a component's id.
	argument string
	// private says that the answer is for the caller alone.
	private bool
	// own speaks the caller's language, and shared the guild's once that has been looked up.
	own    text.Printer
	shared *text.Printer
}

func newRequest(ctx context.Context, router *Router, interaction *discord.Interaction) *request {
	service := router.options.Actions
	r := &request{
		Interaction: interaction, ctx: ctx, router: router, actions: service,
		actor: service.Actor(interaction.Guild, &interaction.Member), path: interaction.Data.Name,
		own: router.options.printerFor(locale.Nearest(interaction.Locale)),
	}
	r.actor.Language = r.own.Code
	if interaction.Chat.CheckSend(interaction.AppPermissions) == nil {
		r.actor.Text = interaction.Chat.ID
	}
	given := interaction.Data.Options
	if len(given) == 1 && given[0].Type == discordgo.ApplicationCommandOptionSubCommand {
		r.path, given = r.path+" "+given[0].Name, given[0].Options
	}
	r.options = make(map[string]discord.Option, len(given))
	for _, option := range given {
		r.options[option.Name] = option
	}
	return r
}

// An option that is absent, or of another type, reads as the zero value.

func (r *request) has(name string) bool { return r.options[name].Value != nil }

func (r *request) text(name string) string {
	value, _ := r.options[name].Value.(string)
	return strings.TrimSpace(value)
}

func (r *request) number(name string) float64 {
	value, _ := r.options[name].Value.(float64)
	return value
}

func (r *request) integer(name string) int { return int(r.number(name)) }

func (r *request) flag(name string) bool {
	value, _ := r.options[name].Value.(bool)
	return value
}

func (r *request) attachment(name string) discord.Attachment {
	return r.Data.Resolved.Attachments[r.text(name)]
}

func (r *request) view() (*player.View, error) { return r.actions.Players.View(r.ctx, r.Guild) }
