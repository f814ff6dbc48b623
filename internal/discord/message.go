package discord

import (
	"bytes"
	"context"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"segue/queue"
)

// Message is the whole of a message: an edit replaces every part. It never
// mentions anyone, whatever its text.
type Message struct {
	Content string
	Embed   *discordgo.MessageEmbed
	// Rows holds up to five rows of buttons, or of one menu each.
	Rows [][]discordgo.MessageComponent
	File *File
	// Private shows a reply to the caller alone.
	Private bool
}

// File is an attachment to upload.
type File struct {
	Name    string
	Content []byte
}

type messageBody struct {
	Content         string                    `json:"content"`
	Embeds          []*discordgo.MessageEmbed `json:"embeds"`
	Components      []discordgo.ActionsRow    `json:"components"`
	Attachments     []map[string]any          `json:"attachments,omitempty"`
	Flags           discordgo.MessageFlags    `json:"flags,omitempty"`
	AllowedMentions struct {
		Parse [0]string `json:"parse"`
	} `json:"allowed_mentions"`
}

func (m *Message) body(flags discordgo.MessageFlags) (*messageBody, []*discordgo.File) {
	// Empty lists, not nulls, so that an edit clears what was there.
	body := &messageBody{Content: m.Content, Flags: flags, Embeds: []*discordgo.MessageEmbed{}, Components: []discordgo.ActionsRow{}}
	if m.Embed != nil {
		body.Embeds = append(body.Embeds, m.Embed)
	}
	for _, row := range m.Rows {
		body.Components = append(body.Components, discordgo.ActionsRow{Components: row})
	}
	if m.File == nil {
		return body, nil
	}
	body.Attachments = []map[string]any{{"id": 0, "filename": m.File.Name}}
	return body, []*discordgo.File{{Name: m.File.Name, Reader: bytes.NewReader(m.File.Content)}}
}

func (m *Message) visibility() discordgo.MessageFlags {
	if m.Private {
		return discordgo.MessageFlagsEphemeral
	}
	return 0
}

func (c *Client) send(ctx context.Context, method, path string, message *Message, flags discordgo.MessageFlags, into any) error {
	return c.deliver(message, func(message *Message) error {
		body, files := message.body(flags)
		return c.do(ctx, method, path, body, into, files...)
	})
}

func messagesPath(channel queue.ChannelID) string {
	return "/channels/" + string(channel) + "/messages"
}

// Post sends a message to a channel, without a notification.
func (c *Client) Post(ctx context.Context, channel queue.ChannelID, message *Message) (queue.MessageID, error) {
	var posted struct{ ID queue.MessageID }
	err := c.send(ctx, http.MethodPost, messagesPath(channel), message, discordgo.MessageFlagsSuppressNotifications, &posted)
	return posted.ID, err
}

// Edit replaces a message that the bot posted.
func (c *Client) Edit(ctx context.Context, channel queue.ChannelID, id queue.MessageID, message *Message) error {
	return c.send(ctx, http.MethodPatch, messagesPath(channel)+"/"+string(id), message, 0, nil)
}

// Delete removes a message that the bot posted.
func (c *Client) Delete(ctx context.Context, channel queue.ChannelID, id queue.MessageID) error {
	return c.do(ctx, http.MethodDelete, messagesPath(channel)+"/"+string(id), nil, nil)
}

// DirectMessage sends a message to one person.
func (c *Client) DirectMessage(ctx context.Context, user queue.UserID, message *Message) error {
	var channel struct{ ID queue.ChannelID }
	if err := c.do(ctx, http.MethodPost, "/users/@me/channels", map[string]any{"recipient_id": user}, &channel); err != nil {
		return err
	}
	return c.send(ctx, http.MethodPost, messagesPath(channel.ID), message, 0, nil)
}
