package discordsim

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"segue/internal/sim/internal/hub"
)

// CommandKind is how a command is invoked.
type CommandKind int

// The kinds of command.
const (
	SlashCommand CommandKind = iota + 1
	UserCommand
	MessageCommand
	// EntryPointCommand launches the application's Activity.
	EntryPointCommand
)

// OptionKind is the type of a command's option.
type OptionKind int

// The kinds of option.
const (
	Subcommand OptionKind = iota + 1
	SubcommandGroup
	StringOption
	IntegerOption
	BooleanOption
	UserOption
	ChannelOption
	RoleOption
	MentionableOption
	NumberOption
	AttachmentOption
)

const (
	maxOptions       = 25
	maxChoices       = 25
	maxStringOption  = 6000
	maxCommandSize   = 8000
	maxDailyCreation = 200
)

var (
	commandLimits = map[CommandKind]int{SlashCommand: 100, UserCommand: 15, MessageCommand: 15, EntryPointCommand: 1}
	namePattern   = regexp.MustCompile(`^[-_'\p{L}\p{N}\p{Devanagari}\p{Thai}]{1,32}$`)
)

// Command is a command as the bot registered it.
type Command struct {
	ID                 string        `json:"id"`
	ApplicationID      string        `json:"application_id"`
	GuildID            string        `json:"guild_id,omitempty"`
	Version            string        `json:"version"`
	Kind               CommandKind   `json:"type"`
	Name               string        `json:"name"`
	Description        string        `json:"description"`
	Descriptions       Localizations `json:"description_localizations,omitempty"`
	Options            []Option      `json:"options,omitempty"`
	DefaultPermissions *string       `json:"default_member_permissions"`
	DMPermission       *bool         `json:"dm_permission,omitempty"`
	Contexts           []int         `json:"contexts"`
	IntegrationTypes   []int         `json:"integration_types,omitempty"`
}

// Option is a parameter, a subcommand or a group of subcommands.
type Option struct {
	Kind         OptionKind    `json:"type"`
	Name         string        `json:"name"`
	Description  string        `json:"description"`
	Descriptions Localizations `json:"description_localizations,omitempty"`
	Required     bool          `json:"required,omitempty"`
	Autocomplete bool          `json:"autocomplete,omitempty"`
	Choices      []Choice      `json:"choices,omitempty"`
	Options      []Option      `json:"options,omitempty"`
	ChannelKinds []ChannelKind `json:"channel_types,omitempty"`
	MinValue     *float64      `json:"min_value,omitempty"`
	MaxValue     *float64      `json:"max_value,omitempty"`
	MinLength    *int          `json:"min_length,omitempty"`
	MaxLength    *int          `json:"max_length,omitempty"`
}

// Choice is a fixed or suggested value of an option: a string or a float64.
type Choice struct {
	Name  string        `json:"name"`
	Names Localizations `json:"name_localizations,omitempty"`
	Value any           `json:"value"`
}

func (o Option) isBranch() bool { return o.Kind == Subcommand || o.Kind == SubcommandGroup }

func (o Option) isNumeric() bool { return o.Kind == IntegerOption || o.Kind == NumberOption }

// Commands lists the global commands.
func (d *Discord) Commands() []Command {
	return hub.Read(d.hub, func() []Command { return slices.Clone(d.commands[""]) })
}

// Commands lists the commands that can be used in the guild.
func (g *Guild) Commands() []Command { return hub.Read(g.discord.hub, g.commands) }

func (g *Guild) commands() []Command {
	return slices.Concat(g.discord.commands[g.ID], g.discord.commands[""])
}

// EnableActivities adds the command that Discord makes when Activities are
// turned on for the application, and that a bulk update must keep.
func (d *Discord) EnableActivities() {
	d.hub.Update(func() {
		launch := Command{ID: d.timedID(), ApplicationID: d.options.Application, Kind: EntryPointCommand, Name: "launch", Description: "Launch an activity"}
		d.commands[""] = append(d.commands[""], launch)
	})
}

func (d *Discord) getCommands(r *request) (any, *apiError) {
	return append([]Command{}, d.commands[r.PathValue("guild")]...), nil
}

func (d *Discord) putCommands(r *request) (any, *apiError) {
	scope := r.PathValue("guild")
	if _, err := d.pathGuild(r); err != nil && scope != "" {
		return nil, errMissingAccess
	}
	var commands []Command
	if err := decode(r.json, &commands); err != nil {
		return nil, err
	}
	created := 0
	for i := range commands {
		c := &commands[i]
		c.Kind = max(c.Kind, SlashCommand)
		c.ApplicationID, c.GuildID, c.Version = d.options.Application, scope, d.timedID()
		if old, exists := findCommand(d.commands[scope], c.Kind, c.Name); exists {
			c.ID = old.ID
		} else {
			c.ID = d.timedID()
			created++
		}
	}
	if err := checkCommands(commands); err != nil {
		return nil, err
	}
	isEntryPoint := func(c Command) bool { return c.Kind == EntryPointCommand }
	if slices.ContainsFunc(d.commands[scope], isEntryPoint) && !slices.ContainsFunc(commands, isEntryPoint) {
		return nil, errEntryPoint
	}
	if d.creations[scope]+created > maxDailyCreation {
		return nil, errTooManyCreations
	}
	d.creations[scope] += created
	d.commands[scope] = commands
	for _, c := range commands {
		if c.Kind == SlashCommand {
			d.readLocalized(c.Description, c.Descriptions)
			d.readOptions(c.Options)
		}
	}
	return d.getCommands(r)
}

func findCommand(commands []Command, kind CommandKind, name string) (Command, bool) {
	for _, c := range commands {
		if c.Kind == kind && c.Name == name {
			return c, true
		}
	}
	return Command{}, false
}

func checkCommands(commands []Command) *apiError {
	var f form
	f.require(commands != nil, "commands", "must be an array")
	names, counts := map[string]bool{}, map[CommandKind]int{}
	for i, c := range commands {
		path := at("", i)
		counts[c.Kind]++
		f.require(counts[c.Kind] <= commandLimits[c.Kind], at(path, "type"), "has too many commands, or is unknown")
		f.unique(at(path, "name"), fmt.Sprint(c.Name, " of type ", c.Kind), names)
		f.command(path, c)
	}
	return f.err()
}

func (f *form) command(path string, c Command) {
	if c.DefaultPermissions != nil {
		_, err := strconv.ParseUint(*c.DefaultPermissions, 10, 64)
		f.require(err == nil, at(path, "default_member_permissions"), "is not a permission set")
	}
	for _, context := range c.Contexts {
		f.count(at(path, "contexts"), context, 0, 2)
	}
	for _, integration := range c.IntegrationTypes {
		f.count(at(path, "integration_types"), integration, 0, 1)
	}
	if c.Kind == UserCommand || c.Kind == MessageCommand {
		f.text(at(path, "name"), c.Name, 1, 32)
		f.require(c.Description == "" && len(c.Options) == 0, path, "is a menu command, which has no description or options")
		return
	}
	size := f.naming(path, c.Name, c.Description, c.Descriptions) + f.options(path, c.Options, 0)
	f.require(size <= maxCommandSize, path, "holds %d characters, more than %d", size, maxCommandSize)
}

// naming, options and option return the characters that they add to a command's size.
func (f *form) naming(path, name, description string, others Localizations) int {
	f.require(namePattern.MatchString(name) && name == strings.ToLower(name), at(path, "name"), "%q is not a valid name", name)
	return utf8.RuneCountInString(name) + f.localized(at(path, "description"), description, others, 100)
}

// options checks the children of a command, when parent is zero, or of a branch.
func (f *form) options(path string, options []Option, parent OptionKind) (size int) {
	f.count(at(path, "options"), len(options), 0, maxOptions)
	names := map[string]bool{}
	for i, o := range options {
		path := at(path, "options", i)
		f.unique(at(path, "name"), o.Name, names)
		f.require(i == 0 || !o.Required || options[i-1].Required, at(path, "required"), "must come before optional options")
		f.require(o.isBranch() == options[0].isBranch(), at(path, "type"), "mixes subcommands and parameters")
		nests := parent == 0 || (parent == SubcommandGroup && o.Kind == Subcommand) || (parent == Subcommand && !o.isBranch())
		f.require(nests, at(path, "type"), "cannot be nested here")
		size += f.naming(path, o.Name, o.Description, o.Descriptions) + f.option(path, o)
	}
	return size
}

func (f *form) option(path string, o Option) (size int) {
	f.count(at(path, "type"), int(o.Kind), int(Subcommand), int(AttachmentOption))
	suggests := o.Autocomplete || len(o.Choices) > 0
	f.require(!suggests || o.Kind == StringOption || o.isNumeric(), path, "cannot have choices or autocomplete")
	f.require(!o.Autocomplete || len(o.Choices) == 0, at(path, "autocomplete"), "excludes choices")
	f.require(o.isNumeric() || (o.MinValue == nil && o.MaxValue == nil), path, "cannot have a range")
	f.require(o.MinValue == nil || o.MaxValue == nil || *o.MinValue <= *o.MaxValue, at(path, "min_value"), "exceeds max_value")
	f.require(o.Kind == StringOption || (o.MinLength == nil && o.MaxLength == nil), path, "cannot have a length")
	f.require(o.Kind == ChannelOption || len(o.ChannelKinds) == 0, path, "cannot have channel types")
	if o.MinLength != nil {
		f.count(at(path, "min_length"), *o.MinLength, 0, maxStringOption)
	}
	if o.MaxLength != nil {
		f.count(at(path, "max_length"), *o.MaxLength, 1, maxStringOption)
	}
	if o.isBranch() {
		f.require(!o.Required, at(path, "required"), "is not for subcommands")
		return f.options(path, o.Options, o.Kind)
	}
	f.require(len(o.Options) == 0, at(path, "options"), "are only for subcommands")
	return f.choices(at(path, "choices"), o.Choices, o.Kind)
}

func (f *form) choices(path string, choices []Choice, kind OptionKind) (size int) {
	f.count(path, len(choices), 0, maxChoices)
	for i, choice := range choices {
		size += f.localized(at(path, i, "name"), choice.Name, choice.Names, 100)
		fits := false
		switch value := choice.Value.(type) {
		case string:
			fits = kind == StringOption
			f.text(at(path, i, "value"), value, 1, 100)
		case float64:
			fits = kind == NumberOption || (kind == IntegerOption && value == math.Trunc(value))
		}
		f.require(fits, at(path, i, "value"), "is not of the option's type")
		size += utf8.RuneCountInString(fmt.Sprint(choice.Value))
	}
	return size
}
