package discord

import (
	"context"
	"net/http"

	"github.com/bwmarrin/discordgo"
)

// CommandIDs holds the id that Discord has given each slash command, by its name.
type CommandIDs map[string]string

// RegisterCommands replaces the application's commands, for use in servers only.
func (c *Client) RegisterCommands(ctx context.Context, application string, commands []*discordgo.ApplicationCommand) (CommandIDs, error) {
	type guildOnly struct {
		*discordgo.ApplicationCommand
		Contexts         [1]int `json:"contexts"`
		IntegrationTypes [1]int `json:"integration_types"`
	}
	body := make([]any, len(commands))
	for i, command := range commands {
		body[i] = guildOnly{ApplicationCommand: command} // 0 means "guild" in both lists
	}
	path := "/applications/" + application + "/commands"
	ids, err := c.putCommands(ctx, path, body)
	if RefusalOf(err).Code != keepEntryPoint {
		return ids, err
	}
	// The application has Activities turned on, whose command has to stay.
	const entryPoint = 4.0
	var registered []map[string]any
	if err := c.do(ctx, http.MethodGet, path+"?with_localizations=true", nil, &registered); err != nil {
		return nil, err
	}
	for _, command := range registered {
		if command["type"] == entryPoint {
			body = append(body, command)
		}
	}
	return c.putCommands(ctx, path, body)
}

func (c *Client) putCommands(ctx context.Context, path string, commands []any) (CommandIDs, error) {
	var registered []struct {
		ID   string                           `json:"id"`
		Name string                           `json:"name"`
		Type discordgo.ApplicationCommandType `json:"type"`
	}
	if err := c.do(ctx, http.MethodPut, path, commands, &registered); err != nil {
		return nil, err
	}
	ids := CommandIDs{}
	for _, command := range registered {
		if command.Type <= discordgo.ChatApplicationCommand { // which is also the default
			ids[command.Name] = command.ID
		}
	}
	return ids, nil
}

// SetCommandIDs gives [Client.CommandID] its answers.
func (c *Client) SetCommandIDs(ids CommandIDs) { c.commandIDs.Store(&ids) }

// CommandID returns a slash command's id, or nothing while that is unknown.
func (c *Client) CommandID(name string) string {
	if ids := c.commandIDs.Load(); ids != nil {
		return (*ids)[name]
	}
	return ""
}
