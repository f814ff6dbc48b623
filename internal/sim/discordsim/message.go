package discordsim

import (
	"cmp"
	"strings"
)

const (
	flagEphemeral    = 1 << 6
	flagLoading      = 1 << 7
	flagComponentsV2 = 1 << 15
)

// The component types.
const (
	TypeRow         = 1
	TypeButton      = 2
	TypeSelect      = 3
	TypeTextInput   = 4
	TypeTextDisplay = 10
	TypeLabel       = 18

	typeUserSelect    = 5
	typeChannelSelect = 8
)

// Message is a message as it stood when it was read. Treat its slices as read-only.
type Message struct {
	ID        string
	ChannelID string
	AuthorID  string
	// InteractionID is set on replies and follow-ups.
	InteractionID string

	Content    string
	Embeds     []Embed
	Components []Component
	Files      []File

	// Private messages are seen only by the person who caused them.
	Private bool
	// Loading is the placeholder of a deferred reply.
	Loading bool
	Deleted bool
	Edits   int

	otherFlags int
	viewerID   string // who sees a private message
	forwarded  *Message
}

// Embed is a rich block in a message.
type Embed struct {
	Title       string       `json:"title,omitempty"`
	Description string       `json:"description,omitempty"`
	URL         string       `json:"url,omitempty"`
	Timestamp   string       `json:"timestamp,omitempty"`
	Color       int          `json:"color,omitempty"`
	Author      EmbedAuthor  `json:"author,omitzero"`
	Footer      EmbedFooter  `json:"footer,omitzero"`
	Thumbnail   EmbedImage   `json:"thumbnail,omitzero"`
	Image       EmbedImage   `json:"image,omitzero"`
	Fields      []EmbedField `json:"fields,omitempty"`
}

// EmbedAuthor is the line above an embed's title.
type EmbedAuthor struct {
	Name    string `json:"name"`
	URL     string `json:"url,omitempty"`
	IconURL string `json:"icon_url,omitempty"`
}

// EmbedFooter is the line at the foot of an embed.
type EmbedFooter struct {
	Text    string `json:"text"`
	IconURL string `json:"icon_url,omitempty"`
}

// EmbedImage is a picture in an embed.
type EmbedImage struct {
	URL string `json:"url"`
}

// EmbedField is a named value in an embed.
type EmbedField struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Inline bool   `json:"inline"`
}

// Component is a row, a button, a menu, a text input or a layout element.
type Component struct {
	Type        int            `json:"type"`
	CustomID    string         `json:"custom_id,omitempty"`
	Label       string         `json:"label,omitempty"`
	Emoji       *Emoji         `json:"emoji,omitempty"`
	Style       int            `json:"style,omitempty"`
	URL         string         `json:"url,omitempty"`
	Disabled    bool           `json:"disabled,omitempty"`
	Placeholder string         `json:"placeholder,omitempty"`
	Options     []SelectOption `json:"options,omitempty"`
	MinValues   *int           `json:"min_values,omitempty"`
	MaxValues   *int           `json:"max_values,omitempty"`
	Value       string         `json:"value,omitempty"`
	Required    *bool          `json:"required,omitempty"`
	MinLength   int            `json:"min_length,omitempty"`
	MaxLength   int            `json:"max_length,omitempty"`
	Content     string         `json:"content,omitempty"`
	Components  []Component    `json:"components,omitempty"`
	Component   *Component     `json:"component,omitempty"`
	Accessory   *Component     `json:"accessory,omitempty"`
}

// SelectOption is one entry of a menu.
type SelectOption struct {
	Label       string `json:"label"`
	Value       string `json:"value"`
	Description string `json:"description,omitempty"`
	Emoji       *Emoji `json:"emoji,omitempty"`
	Default     bool   `json:"default,omitempty"`
}

// Emoji is a Unicode emoji, or a custom one if it has an id.
type Emoji struct {
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"`
}

func (m Message) flags() int {
	flags := m.otherFlags
	if m.Private {
		flags |= flagEphemeral
	}
	if m.Loading {
		flags |= flagLoading
	}
	return flags
}

// VisibleTo reports whether the message still exists and is not private to someone else.
func (m Message) VisibleTo(member *Member) bool {
	return !m.Deleted && (!m.Private || m.viewerID == member.ID)
}

// flatten lists components depth first.
func flatten(components []Component) (all []Component) {
	for _, c := range components {
		all = append(append(all, c), flatten(c.Components)...)
		for _, child := range []*Component{c.Component, c.Accessory} {
			if child != nil {
				all = append(all, flatten([]Component{*child})...)
			}
		}
	}
	return all
}

func ofType(components []Component, kind int) (found []Component) {
	for _, c := range flatten(components) {
		if c.Type == kind {
			found = append(found, c)
		}
	}
	return found
}

// Buttons lists the message's buttons in order.
func (m Message) Buttons() []Component { return ofType(m.Components, TypeButton) }

// Menus lists the message's select menus in order.
func (m Message) Menus() []Component { return ofType(m.Components, TypeSelect) }

// Button finds a button by its custom id, its label in any case, or its emoji.
func (m Message) Button(name string) (Component, bool) {
	for _, b := range m.Buttons() {
		if name != "" && (b.CustomID == name || strings.EqualFold(b.Label, name) ||
			b.Caption() == name || (b.Emoji != nil && b.Emoji.Name == name)) {
			return b, true
		}
	}
	return Component{}, false
}

// Caption is what a button shows: its emoji and its label.
func (c Component) Caption() string {
	if c.Emoji == nil {
		return c.Label
	}
	return strings.TrimSpace(c.Emoji.Name + " " + c.Label)
}

// Text renders all of the message as lines, with its markup as it was sent, except
// for mentions of commands: content, embeds, [buttons], menus and the names of files.
func (m Message) Text() string {
	lines := []string{showMentions(m.Content)}
	for _, e := range m.Embeds {
		lines = append(lines, e.Author.Name, e.Title, showMentions(e.Description))
		for _, field := range e.Fields {
			lines = append(lines, field.Name+": "+showMentions(field.Value))
		}
		lines = append(lines, e.Footer.Text)
	}
	for _, c := range flatten(m.Components) {
		switch c.Type {
		case TypeButton:
			lines = append(lines, "["+c.Caption()+"]")
		case TypeSelect:
			lines = append(lines, "<"+cmp.Or(c.Placeholder, "menu")+">")
			for _, option := range c.Options {
				lines = append(lines, strings.TrimSpace("- "+option.Label+" "+option.Description))
			}
		default:
			lines = append(lines, c.Content)
		}
	}
	for _, file := range m.Files {
		lines = append(lines, "file: "+file.Name)
	}
	return strings.Join(without(lines, ""), "\n")
}
