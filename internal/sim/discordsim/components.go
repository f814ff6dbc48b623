package discordsim

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxRows         = 5
	maxRowButtons   = 5
	maxLayoutSize   = 40
	maxCustomID     = 100
	maxMenuOptions  = 25
	maxInputLength  = 4000
	maxModalLabel   = 45
	linkButtonStyle = 5
)

func isMenu(c Component) bool {
	return c.Type == TypeSelect || (c.Type >= typeUserSelect && c.Type <= typeChannelSelect)
}

// rows checks the components of an ordinary message.
func (f *form) rows(rows []Component) {
	f.count("components", len(rows), 0, maxRows)
	ids := map[string]bool{}
	for i, row := range rows {
		f.require(row.Type == TypeRow, at("components", i, "type"), "must be an action row")
		f.row(at("components", i), row, ids)
	}
}

// layout checks a message that has the Components V2 flag.
func (f *form) layout(components []Component) {
	all := flatten(components)
	f.count("components", len(all), 1, maxLayoutSize)
	ids := map[string]bool{}
	for i, c := range all {
		switch {
		case c.Type == TypeRow:
			f.row(at("components", i), c, ids)
		case c.Type == TypeTextDisplay:
			f.text(at("components", i, "content"), c.Content, 1, maxInputLength)
		case c.Accessory != nil && c.Accessory.Type == TypeButton:
			f.button(at("components", i, "accessory"), *c.Accessory, ids)
		}
	}
}

func (f *form) row(path string, row Component, ids map[string]bool) {
	f.count(at(path, "components"), len(row.Components), 1, maxRowButtons)
	for i, c := range row.Components {
		path := at(path, "components", i)
		switch {
		case c.Type == TypeButton:
			f.button(path, c, ids)
		case isMenu(c):
			f.require(len(row.Components) == 1, path, "must be alone in its row")
			f.menu(path, c, ids)
		default:
			f.require(false, at(path, "type"), "must be a button or a menu")
		}
	}
}

func (f *form) customID(path string, c Component, ids map[string]bool) {
	f.text(at(path, "custom_id"), c.CustomID, 1, maxCustomID)
	f.unique(at(path, "custom_id"), c.CustomID, ids)
}

func (f *form) button(path string, c Component, ids map[string]bool) {
	f.count(at(path, "style"), c.Style, 1, linkButtonStyle)
	f.text(at(path, "label"), c.Label, 0, 80)
	f.require(c.Label != "" || c.Emoji != nil, at(path, "label"), "is required without an emoji")
	f.emoji(path, c.Emoji)
	if c.Style == linkButtonStyle {
		f.require(c.URL != "" && c.CustomID == "", path, "is a link, which takes a url and no custom_id")
		f.link(at(path, "url"), c.URL, 512, "discord")
		return
	}
	f.require(c.URL == "", at(path, "url"), "is only for link buttons")
	f.customID(path, c, ids)
}

// emoji has no table of emoji to go by, and catches empty names, words and :codes:.
func (f *form) emoji(path string, e *Emoji) {
	if e == nil || e.ID != "" {
		return
	}
	pictorial := utf8.RuneCountInString(e.Name) < len(e.Name) &&
		!strings.ContainsFunc(e.Name, func(r rune) bool { return r <= unicode.MaxASCII && !strings.ContainsRune("#*0123456789", r) })
	f.require(pictorial, at(path, "emoji.name"), "is not an emoji")
}

func (f *form) menu(path string, c Component, ids map[string]bool) {
	f.customID(path, c, ids)
	f.text(at(path, "placeholder"), c.Placeholder, 0, 150)
	least, most := c.valueRange()
	f.count(at(path, "max_values"), most, 1, maxMenuOptions)
	f.count(at(path, "min_values"), least, 0, most)
	if c.Type != TypeSelect {
		return
	}
	f.count(at(path, "options"), len(c.Options), max(1, most), maxMenuOptions)
	values, defaults := map[string]bool{}, 0
	for i, option := range c.Options {
		path := at(path, "options", i)
		f.text(at(path, "label"), option.Label, 1, 100)
		f.text(at(path, "value"), option.Value, 1, 100)
		f.text(at(path, "description"), option.Description, 0, 100)
		f.unique(at(path, "value"), option.Value, values)
		f.emoji(path, option.Emoji)
		if option.Default {
			defaults++
		}
	}
	f.require(defaults <= most, at(path, "options"), "have more defaults than max_values")
}

// valueRange is how many options may be picked from a menu.
func (c Component) valueRange() (least, most int) {
	least, most = 1, 1
	if c.MinValues != nil {
		least = *c.MinValues
	}
	if c.MaxValues != nil {
		most = *c.MaxValues
	}
	return least, most
}

func checkModal(m *Modal) *apiError {
	var f form
	f.text("data.custom_id", m.CustomID, 1, maxCustomID)
	f.text("data.title", m.Title, 1, maxModalLabel)
	f.count("data.components", len(m.Components), 1, maxRows)
	for i, c := range m.Components {
		holdsInput := len(c.Components) == 1 && c.Components[0].Type == TypeTextInput
		f.require(c.Type == TypeTextDisplay || (c.Type == TypeLabel && c.Component != nil) || (c.Type == TypeRow && holdsInput),
			at("data.components", i), "must be a label, a text, or a row with one text input")
		f.require(c.Component == nil || c.Component.Label == "", at("data.components", i, "component.label"), "belongs on the label around it")
	}
	ids := map[string]bool{}
	for i, input := range m.Inputs() {
		path := at("data.components", i)
		f.customID(path, input, ids)
		f.text(at(path, "label"), input.Label, 1, maxModalLabel)
		f.count(at(path, "style"), input.Style, 1, 2)
		f.text(at(path, "placeholder"), input.Placeholder, 0, 100)
		f.count(at(path, "max_length"), input.MaxLength, 0, maxInputLength)
		f.count(at(path, "min_length"), input.MinLength, 0, input.longest())
		f.text(at(path, "value"), input.Value, 0, input.longest())
	}
	return f.err()
}

// longest is the most that a text input takes.
func (c Component) longest() int {
	if c.MaxLength == 0 {
		return maxInputLength
	}
	return c.MaxLength
}
