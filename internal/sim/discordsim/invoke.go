package discordsim

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"segue/internal/sim/internal/hub"
)

// ErrHidden means that the command's default permissions hide it from the member.
var ErrHidden = errors.New("the command is hidden from this member")

// Args are a command's options by name. A value is a string, a number, a bool,
// a *Member, a *Role, a *Channel or a File. Text is converted as Discord's
// client would: "3" for a number, a choice's name, "@DJ" for a role.
type Args map[string]any

// Usage is a runnable slash command: a command or one of its subcommands.
type Usage struct {
	// Path is the command's name and its subcommand's, as in "filter preset".
	Path        string
	Description string
	Options     []Option

	command  Command
	branches []Option
}

// String shows how the command is typed.
func (u Usage) String() string {
	words := []string{"/" + u.Path}
	for _, o := range u.Options {
		if o.Required {
			words = append(words, "<"+o.Name+">")
		} else {
			words = append(words, "["+o.Name+"]")
		}
	}
	return strings.Join(words, " ")
}

// Usages lists the slash commands that can be run in the guild.
func (g *Guild) Usages() (usages []Usage) {
	for _, c := range g.Commands() {
		usages = append(usages, c.usages()...)
	}
	return usages
}

func (c Command) usages() []Usage {
	if c.Kind != SlashCommand {
		return nil
	}
	return Usage{Path: c.Name, Description: c.Description, Options: c.Options, command: c}.leaves()
}

func (u Usage) leaves() (leaves []Usage) {
	if len(u.Options) == 0 || !u.Options[0].isBranch() {
		return []Usage{u}
	}
	for _, o := range u.Options {
		branch := Usage{u.Path + " " + o.Name, o.Description, o.Options, u.command, append(slices.Clip(u.branches), o)}
		leaves = append(leaves, branch.leaves()...)
	}
	return leaves
}

// usage finds the command with which the words begin.
func (g *Guild) usage(words []string) (Usage, error) {
	if len(words) == 0 {
		return Usage{}, errors.New("no command was given")
	}
	command, found := findCommand(g.commands(), SlashCommand, words[0])
	if !found {
		return Usage{}, fmt.Errorf("there is no command /%s", words[0])
	}
	var paths []string
	for _, u := range command.usages() {
		if path := strings.Fields(u.Path); len(path) <= len(words) && slices.Equal(path, words[:len(path)]) {
			return u, nil
		}
		paths = append(paths, strings.TrimPrefix(u.Path, command.Name+" "))
	}
	return Usage{}, fmt.Errorf("/%s needs one of: %s", command.Name, strings.Join(paths, ", "))
}

// Run uses a slash command, such as "play" or "filter preset". What Discord's
// client would not send, such as a value out of range, is an error from Wait.
func (m *Member) Run(path string, args Args) *Interaction {
	return m.interact(commandInteraction, func(i *Interaction) (hub.Object, error) {
		return i.slashData(path, args, "")
	})
}

// Autocomplete asks for suggestions for the focused option, whose text so far is in args.
func (m *Member) Autocomplete(path, focused string, args Args) *Interaction {
	return m.interact(autocompleteInteraction, func(i *Interaction) (hub.Object, error) {
		return i.slashData(path, args, focused)
	})
}

// RunOnMessage uses a message command on a message.
func (m *Member) RunOnMessage(name string, target Message) *Interaction {
	return m.interact(commandInteraction, func(i *Interaction) (hub.Object, error) {
		i.label = name
		command, found := findCommand(m.Guild.commands(), MessageCommand, name)
		if !found {
			return nil, fmt.Errorf("there is no message command %q", name)
		}
		data, err := i.commandData(command)
		if err != nil {
			return nil, err
		}
		data["target_id"] = target.ID
		data["resolved"] = hub.Object{"messages": hub.Object{target.ID: i.discord.wireMessage(&target)}}
		return data, nil
	})
}

func (i *Interaction) commandData(c Command) (hub.Object, error) {
	if c.DefaultPermissions != nil && i.channel.guild != nil && !i.member.Guild.openCommands {
		needed, _ := strconv.ParseUint(*c.DefaultPermissions, 10, 64)
		if needed == 0 {
			needed = uint64(Administrator)
		}
		if !i.member.permissionsIn(i.channel).has(Permissions(needed)) {
			return nil, fmt.Errorf("%s: %w", i.label, ErrHidden)
		}
	}
	data := hub.Object{"id": c.ID, "name": c.Name, "type": c.Kind}
	if c.GuildID != "" {
		data["guild_id"] = c.GuildID
	}
	return data, nil
}

func (i *Interaction) slashData(path string, args Args, focused string) (hub.Object, error) {
	path = strings.TrimPrefix(path, "/")
	i.label = "/" + path
	u, err := i.member.Guild.usage(strings.Fields(path))
	if err != nil {
		return nil, err
	}
	if u.Path != path {
		return nil, fmt.Errorf("/%s has no subcommands", u.Path)
	}
	data, err := i.commandData(u.command)
	if err != nil {
		return nil, err
	}
	values := optionValues{interaction: i, resolved: map[string]hub.Object{}}
	options, err := values.encode(u, args, focused)
	if err != nil {
		return nil, fmt.Errorf("%w (usage: %s)", err, u)
	}
	for _, branch := range slices.Backward(u.branches) {
		options = []hub.Object{{"name": branch.Name, "type": branch.Kind, "options": options}}
	}
	if len(options) > 0 {
		data["options"] = options
	}
	if len(values.resolved) > 0 {
		data["resolved"] = values.resolved
	}
	return data, nil
}
