package discord

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/queue"
)

// Interaction is a command, a press of a button, or the like. It is decoded
// here because discordgo's decoder fails on components newer than it is.
type Interaction struct {
	ID             string                    `json:"id"`
	Application    string                    `json:"application_id"`
	Token          string                    `json:"token"`
	Type           discordgo.InteractionType `json:"type"`
	Guild          queue.GuildID             `json:"guild_id"`
	Channel        queue.ChannelID           `json:"channel_id"`
	AppPermissions Permissions               `json:"app_permissions,string"`
	// Member is the zero value outside a guild.
	Member Member          `json:"member"`
	Data   InteractionData `json:"data"`
	// Message is the one whose component was used.
	Message struct {
		ID queue.MessageID `json:"id"`
	} `json:"message"`

	// Deadline is when Discord stops waiting for the first answer.
	Deadline time.Time `json:"-"`
}

// InteractionData is what the person chose or typed.
type InteractionData struct {
	Name     string   `json:"name"`
	Options  []Option `json:"options"`
	TargetID string   `json:"target_id"`
	Resolved struct {
		Attachments map[string]Attachment `json:"attachments"`
		Channels    map[string]struct {
			// AppPermissions is nil where Discord does not say.
			AppPermissions *Permissions `json:"app_permissions,string"`
		} `json:"channels"`
		Messages map[string]struct {
			Content     string       `json:"content"`
			Attachments []Attachment `json:"attachments"`
			Embeds      []struct {
				URL string `json:"url"`
			} `json:"embeds"`
		} `json:"messages"`
	} `json:"resolved"`

	CustomID string   `json:"custom_id"`
	Values   []string `json:"values"`
	// Fields holds a modal's inputs, each in a row or under a label.
	Fields []struct {
		InRow      []struct{ Value string } `json:"components"`
		UnderLabel struct{ Value string }   `json:"component"`
	} `json:"components"`
}

// Option is a subcommand or an argument. While it is being autocompleted, a
// value of any type may arrive as a string.
type Option struct {
	Name    string                                 `json:"name"`
	Type    discordgo.ApplicationCommandOptionType `json:"type"`
	Value   any                                    `json:"value"`
	Focused bool                                   `json:"focused"`
	Options []Option                               `json:"options"`
}

// Attachment is an uploaded file. Its URL is signed, and expires.
type Attachment struct {
	ContentType string `json:"content_type"`
	Size        int64  `json:"size"`
	URL         string `json:"url"`
}

// Member is a person, or a bot, in a guild.
type Member struct {
	User  User           `json:"user"`
	Nick  string         `json:"nick"`
	Roles []queue.RoleID `json:"roles"`
	// Permissions is set in interactions only.
	Permissions   Permissions `json:"permissions,string"`
	TimedOutUntil time.Time   `json:"communication_disabled_until"`
}

// User is an account.
type User struct {
	ID         queue.UserID `json:"id"`
	Username   string       `json:"username"`
	GlobalName string       `json:"global_name"`
	Bot        bool         `json:"bot"`
}

// Name returns what the guild calls the member.
func (m *Member) Name() string { return cmp.Or(m.Nick, m.User.GlobalName, m.User.Username) }

// Created returns when the person acted, by Discord's clock.
func (i *Interaction) Created() time.Time { return CreatedAt(i.ID) }

// CreatedAt returns the time that is part of every Discord id.
func CreatedAt(id string) time.Time {
	const discordEpoch = 1_420_070_400_000
	number, _ := strconv.ParseInt(id, 10, 64)
	return time.UnixMilli(number>>22 + discordEpoch)
}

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
