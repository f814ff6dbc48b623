package discordsim

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"segue/internal/sim/internal/hub"
)

// Press presses a button, named as for Message.Button. The button is looked up
// in the given copy of the message, so an old copy is a screen that has not
// caught up.
func (m *Member) Press(message Message, name string) *Interaction {
	return m.interact(componentInteraction, func(i *Interaction) (hub.Object, error) {
		i.label = fmt.Sprintf("button %q", name)
		button, found := message.Button(name)
		switch {
		case !found:
			return nil, fmt.Errorf("there is no %s among: %s", i.label, strings.Join(each(message.Buttons(), Component.Caption), ", "))
		case button.URL != "":
			return nil, fmt.Errorf("%s is a link to %s", i.label, button.URL)
		}
		return i.componentData(message, button)
	})
}

// Pick chooses options, by value or label, from the message's menu that has them.
func (m *Member) Pick(message Message, options ...string) *Interaction {
	return m.interact(componentInteraction, func(i *Interaction) (hub.Object, error) {
		i.label = fmt.Sprintf("pick of %q", options)
		for _, menu := range message.Menus() {
			values := menu.valuesOf(options)
			if len(values) < len(options) {
				continue
			}
			if least, most := menu.valueRange(); len(values) < least || len(values) > most {
				return nil, fmt.Errorf("the menu takes %d to %d options", least, most)
			}
			data, err := i.componentData(message, menu)
			if err != nil {
				return nil, err
			}
			return with(data, "values", values), nil
		}
		return nil, fmt.Errorf("no menu offers %q", options)
	})
}

func (c Component) valuesOf(options []string) []string {
	values := []string{}
	for _, wanted := range options {
		i := slices.IndexFunc(c.Options, func(o SelectOption) bool { return o.Value == wanted })
		if i < 0 {
			i = slices.IndexFunc(c.Options, func(o SelectOption) bool { return strings.EqualFold(o.Label, wanted) })
		}
		if i >= 0 {
			values = append(values, c.Options[i].Value)
		}
	}
	return values
}

func (i *Interaction) componentData(message Message, c Component) (hub.Object, error) {
	channel := i.discord.channels[message.ChannelID]
	if channel == nil || channel.guild != i.member.Guild {
		return nil, errors.New("the message is not in the member's guild")
	}
	i.channel, i.source = channel, channel.message(message.ID)
	switch {
	case i.source == nil:
		return nil, errors.New("the message has been deleted")
	case !i.source.VisibleTo(i.member):
		return nil, errors.New("the message is private to someone else")
	case c.Disabled:
		return nil, fmt.Errorf("%s is disabled", i.label)
	}
	return hub.Object{"custom_id": c.CustomID, "component_type": c.Type}, nil
}

// Submit fills in a modal. Values are keyed by an input's custom id or label,
// and inputs left out keep what the bot put in them.
func (m *Member) Submit(modal *Modal, values map[string]string) *Interaction {
	return m.interact(modalInteraction, func(i *Interaction) (hub.Object, error) {
		if modal == nil {
			return nil, errors.New("there is no modal to submit")
		}
		i.label = fmt.Sprintf("modal %q", modal.Title)
		i.channel, i.source = modal.openedBy.channel, modal.openedBy.source
		filled, err := modal.fill(values)
		if err != nil {
			return nil, err
		}
		for _, text := range values {
			i.discord.options.Reader.Given(text)
		}
		answer := func(input Component) hub.Object {
			return hub.Object{"type": TypeTextInput, "custom_id": input.CustomID, "value": filled[input.CustomID]}
		}
		return hub.Object{"custom_id": modal.CustomID, "components": each(modal.Components, func(c Component) hub.Object {
			if c.Type == TypeLabel {
				return hub.Object{"type": c.Type, "component": answer(*c.Component)}
			}
			return hub.Object{"type": c.Type, "components": each(c.Components, answer)}
		})}, nil
	})
}

// fill returns every input's text by custom id.
func (m *Modal) fill(values map[string]string) (map[string]string, error) {
	filled, unused := map[string]string{}, maps.Clone(values)
	for _, input := range m.Inputs() {
		text := input.Value
		for _, key := range []string{input.Label, input.CustomID} {
			if value, given := values[key]; given {
				text = value
				delete(unused, key)
			}
		}
		optional := input.Required != nil && !*input.Required
		least, length := max(1, input.MinLength), utf8.RuneCountInString(text)
		if (length < least && (!optional || length > 0)) || length > input.longest() {
			return nil, fmt.Errorf("%s must be %d to %d characters long", input.Label, least, input.longest())
		}
		filled[input.CustomID] = text
	}
	if len(unused) > 0 {
		return nil, fmt.Errorf("the modal has no input %q", slices.Sorted(maps.Keys(unused)))
	}
	return filled, nil
}
