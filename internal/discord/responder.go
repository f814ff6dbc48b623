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

// Modal is a form with one text input.
type Modal struct {
	CustomID, Title string
	Input           discordgo.TextInput
}

// Responder answers one interaction. Exactly one of Reply, Update, Defer,
// DeferUpdate, Suggest and Ask must come first, before the deadline.
type Responder struct {
	client      *Client
	interaction *Interaction
}

// Responder returns the means to answer an interaction.
func (c *Client) Responder(interaction *Interaction) Responder { return Responder{c, interaction} }

func (r Responder) callback(ctx context.Context, kind discordgo.InteractionResponseType, data any, files ...*discordgo.File) error {
	body := struct {
		Type discordgo.InteractionResponseType `json:"type"`
		Data any                               `json:"data,omitempty"`
	}{kind, data}
	path := "/interactions/" + r.interaction.ID + "/" + r.interaction.Token + "/callback"
	return r.client.do(ctx, http.MethodPost, path, body, nil, files...)
}

// Reply answers with a message.
func (r Responder) Reply(ctx context.Context, message *Message) error {
	body, files := message.body(message.visibility())
	return r.callback(ctx, discordgo.InteractionResponseChannelMessageWithSource, body, files...)
}

// Update answers by replacing the message whose component was used.
func (r Responder) Update(ctx context.Context, message *Message) error {
	body, _ := message.body(0)
	return r.callback(ctx, discordgo.InteractionResponseUpdateMessage, body)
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
	row := discordgo.ActionsRow{Components: []discordgo.MessageComponent{modal.Input}}
	data := map[string]any{"custom_id": modal.CustomID, "title": modal.Title, "components": []any{row}}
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
