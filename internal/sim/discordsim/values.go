package discordsim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"segue/internal/sim/internal/hub"
)

// maxSafeInteger is the largest magnitude of a numeric option.
const maxSafeInteger = 1<<53 - 1

var booleans = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

// optionValues turns Args into an interaction's options, checking them as
// Discord's client does, and gathers the objects that they refer to.
type optionValues struct {
	interaction *Interaction
	resolved    map[string]hub.Object
}

func (v optionValues) encode(u Usage, args Args, focused string) ([]hub.Object, error) {
	for name := range args {
		if !slices.ContainsFunc(u.Options, func(o Option) bool { return o.Name == name }) {
			return nil, fmt.Errorf("there is no option %q", name)
		}
	}
	completing := v.interaction.kind == autocompleteInteraction
	options := []hub.Object{}
	for _, o := range u.Options {
		option := hub.Object{"name": o.Name, "type": o.Kind}
		switch given, present := args[o.Name]; {
		case o.Name == focused && o.Autocomplete:
			// What is being typed arrives as text, whatever the option's type.
			v.interaction.focus = o.Kind
			option["focused"], option["value"] = true, fmt.Sprint(cmp.Or[any](given, ""))
			v.interaction.discord.options.Reader.Given(fmt.Sprint(option["value"]))
		case present:
			value, err := v.convert(o, given)
			if err != nil {
				return nil, fmt.Errorf("%s %w", o.Name, err)
			}
			option["value"] = value
		case o.Required && !completing:
			return nil, fmt.Errorf("%s is required", o.Name)
		default:
			continue
		}
		options = append(options, option)
	}
	if completing && v.interaction.focus == 0 {
		return nil, fmt.Errorf("option %q does not autocomplete", focused)
	}
	return options, nil
}

func (v optionValues) convert(o Option, given any) (any, error) {
	switch {
	case len(o.Choices) > 0:
		return pickChoice(o.Choices, fmt.Sprint(given))
	case o.Kind == StringOption:
		return checkString(o, v.interaction.discord.typed(o, fmt.Sprint(given)))
	case o.isNumeric():
		return checkNumber(o, fmt.Sprint(given))
	case o.Kind == BooleanOption:
		if value, known := booleans[strings.ToLower(fmt.Sprint(given))]; known {
			return value, nil
		}
		return nil, errors.New("must be true or false")
	}
	name, byName := given.(string)
	if !byName {
		return v.resolve(o, given)
	}
	for _, e := range v.interaction.member.Guild.entities() {
		if e.id == name || strings.EqualFold(strings.TrimLeft(e.name, "@"), strings.TrimLeft(name, "@#")) {
			if id, err := v.resolve(o, e.value); err == nil {
				return id, nil
			}
		}
	}
	return nil, fmt.Errorf("has nothing suitable named %q", name)
}

func pickChoice(choices []Choice, text string) (any, error) {
	i := slices.IndexFunc(choices, func(c Choice) bool { return fmt.Sprint(c.Value) == text })
	if i < 0 {
		i = slices.IndexFunc(choices, func(c Choice) bool { return strings.EqualFold(c.Name, text) })
	}
	if i < 0 {
		return nil, fmt.Errorf("must be one of: %s", strings.Join(each(choices, func(c Choice) string { return c.Name }), ", "))
	}
	return choices[i].Value, nil
}

func checkString(o Option, text string) (any, error) {
	least, most := max(1, *cmp.Or(o.MinLength, new(1))), *cmp.Or(o.MaxLength, new(maxStringOption))
	if length := utf8.RuneCountInString(text); length < least || length > most {
		return nil, fmt.Errorf("must be %d to %d characters long", least, most)
	}
	return text, nil
}

func checkNumber(o Option, text string) (any, error) {
	number, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(number) || math.Abs(number) > maxSafeInteger:
		return nil, errors.New("must be a number")
	case o.Kind == IntegerOption && number != math.Trunc(number):
		return nil, errors.New("must be a whole number")
	case o.MinValue != nil && number < *o.MinValue:
		return nil, fmt.Errorf("must be at least %v", *o.MinValue)
	case o.MaxValue != nil && number > *o.MaxValue:
		return nil, fmt.Errorf("must be at most %v", *o.MaxValue)
	}
	return number, nil
}

// resolve adds an object to the resolved data and returns its id.
func (v optionValues) resolve(o Option, given any) (any, error) {
	switch value := given.(type) {
	case *Member:
		if o.Kind == UserOption || o.Kind == MentionableOption {
			member := with(value.wire(), "permissions", value.permissionsIn(v.interaction.channel).wire())
			delete(member, "user")
			v.add("members", value.ID, member)
			return v.add("users", value.ID, value.wireUser()), nil
		}
	case *Role:
		if o.Kind == RoleOption || o.Kind == MentionableOption {
			return v.add("roles", value.ID, value.wire()), nil
		}
	case *Channel:
		if o.Kind == ChannelOption && (len(o.ChannelKinds) == 0 || slices.Contains(o.ChannelKinds, value.Kind)) {
			channel := with(value.wirePartial(v.interaction.member), "app_permissions", value.botPermissions().wire())
			return v.add("channels", value.ID, channel), nil
		}
	case File:
		if o.Kind == AttachmentOption {
			return v.add("attachments", value.ID, value.wire()), nil
		}
	}
	return nil, fmt.Errorf("does not take this %T", given)
}

func (v optionValues) add(kind, id string, object hub.Object) string {
	if v.resolved[kind] == nil {
		v.resolved[kind] = hub.Object{}
	}
	v.resolved[kind][id] = object
	return id
}
