package discord

import (
	"context"
	"net/http"

	"github.com/bwmarrin/discordgo"
)

// Choice is one suggestion of an autocompletion.
type Choice struct {
	Name  string `json:"name"`
	Value any    `json:"value"`
}

// Modal is a form that asks for one line of text.
type Modal struct {
	CustomID, Title string
	InputID, Label  string
	MaxLength       int
}

// Responder answers one interaction. Exactly one of Reply, Update, Defer,
// DeferUpdate, Suggest and Ask must come first, before the deadline.
type Responder struct {
	client      *Client
	interaction *Interaction
}

// Responder returns the means to answer an interaction.
func (c *Client) Responder(interaction *Interaction) Responder { return Responder{c, interaction} }

func (r Responder) callback(ctx context.Context, kind discordgo.InteractionResponseType, data any) error {
	body := struct {
		Type discordgo.InteractionResponseType `json:"type"`
		Data any                               `json:"data,omitempty"`
	}{kind, data}
	path := "/interactions/" + r.interaction.ID + "/" + r.interaction.Token + "/callback"
	return r.client.do(ctx, http.MethodPost, path, body, nil)
}

func (r Responder) show(ctx context.Context, kind discordgo.InteractionResponseType, message *Message, flags discordgo.MessageFlags) error {
	return r.client.deliver(message, func(message *Message) error {
		body, _ := message.body(flags)
		return r.callback(ctx, kind, body)
	})
}

// Reply answers with a message. It must have no file, whose upload could outlast the deadline.
func (r Responder) Reply(ctx context.Context, message *Message) error {
	return r.show(ctx, discordgo.InteractionResponseChannelMessageWithSource, message, message.visibility())
}

// Update answers by replacing the message whose component was used.
func (r Responder) Update(ctx context.Context, message *Message) error {
	return r.show(ctx, discordgo.InteractionResponseUpdateMessage, message, 0)
}

// Defer shows a placeholder, whose visibility can never change.
func (r Responder) Defer(ctx context.Context, private bool) error {
	flags := (&Message{Private: private}).visibility()
	return r.callback(ctx, discordgo.InteractionResponseDeferredChannelMessageWithSource, map[string]any{"flags": flags})
}

// DeferUpdate acknowledges a component and shows nothing.
func (r Responder) DeferUpdate(ctx context.Context) error {
	return r.callback(ctx, discordgo.InteractionResponseDeferredMessageUpdate, nil)
}

// Suggest answers an autocompletion.
func (r Responder) Suggest(ctx context.Context, choices []Choice) error {
	data := map[string]any{"choices": append([]Choice{}, choices...)}
	return r.callback(ctx, discordgo.InteractionApplicationCommandAutocompleteResult, data)
}

// Ask answers with a form.
func (r Responder) Ask(ctx context.Context, modal *Modal) error {
	// An input in a row, which is all that discordgo knows, is deprecated.
	const labelComponent = 18
	input := map[string]any{
		"type": discordgo.TextInputComponent, "custom_id": modal.InputID, "style": discordgo.TextInputShort, "max_length": modal.MaxLength,
	}
	label := map[string]any{"type": labelComponent, "label": modal.Label, "component": input}
	data := map[string]any{"custom_id": modal.CustomID, "title": modal.Title, "components": []any{label}}
	return r.callback(ctx, discordgo.InteractionResponseModal, data)
}

func (r Responder) webhook() string {
	return "/webhooks/" + r.interaction.Application + "/" + r.interaction.Token
}

// EditOriginal replaces the placeholder, or the message whose component was used.
func (r Responder) EditOriginal(ctx context.Context, message *Message) error {
	return r.client.send(ctx, http.MethodPatch, r.webhook()+"/messages/@original", message, 0, nil)
}

// DeleteOriginal removes the placeholder.
func (r Responder) DeleteOriginal(ctx context.Context) error {
	return r.client.do(ctx, http.MethodDelete, r.webhook()+"/messages/@original", nil, nil)
}

// FollowUp sends a further message.
func (r Responder) FollowUp(ctx context.Context, message *Message) error {
	return r.client.send(ctx, http.MethodPost, r.webhook(), message, message.visibility(), nil)
}
