package commands

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"segue/internal/discord"
	"segue/internal/text"
	"segue/queue"
)

// rememberedSuggestions covers a few hundred lists of them.
const rememberedSuggestions = 8192

// suggestion is a name that a person was offered for an option. An album, an
// artist and a song may all have one name, so it counts only where it was offered.
type suggestion struct {
	user                  queue.UserID
	command, option, name string
}

func (r *Router) suggest(request *request) []discord.Choice {
	command := r.commands[request.path]
	if command == nil || request.Guild == "" {
		return nil
	}
	request.private = true
	var cancel context.CancelFunc
	request.ctx, cancel = context.WithDeadline(request.ctx, request.Deadline.Add(-suggestMargin))
	defer cancel()
	for _, option := range command.options {
		if given := request.options[option.Name]; given.Focused && option.suggest != nil {
			typed := when(given.Value != nil, strings.TrimSpace(fmt.Sprint(given.Value)))
			// No suggestions is the only way that autocomplete can fail.
			choices, _ := contained(r, request, func() ([]discord.Choice, error) { return option.suggest(request, typed) })
			choices = choices[:min(mostChoices, len(choices))]
			for i := range choices {
				choices[i].Name = text.Cut(choices[i].Name, choiceLimit)
			}
			r.rememberNames(request, option.Name, choices)
			return choices
		}
	}
	return nil
}

func (r *Router) rememberNames(request *request, option string, choices []discord.Choice) {
	for _, choice := range slices.Backward(choices) { // of two with one name, the first counts
		if value, isText := choice.Value.(string); isText && value != choice.Name {
			r.suggested.Add(suggestion{request.actor.User, request.path, option, choice.Name}, value)
		}
	}
}

// restoreValues puts each suggestion's value in place of its name, which is what
// Discord's apps send if the person edits another option, changes channel, or
// pastes the command.
func (r *Router) restoreValues(request *request, command *command) {
	for _, option := range command.options {
		given := suggestion{request.actor.User, request.path, option.Name, request.text(option.Name)}
		if value, offered := r.suggested.Get(given); offered {
			request.options[option.Name] = discord.Option{Value: value}
		}
	}
}
