package discordsim

import "path"

// Reader follows the words that pass between people and the bot. It is called
// under the simulator's lock.
type Reader interface {
	// Given hears of what people type, upload, and call their guilds.
	Given(text string)
	// Shown hears of each text that the bot shows, and returns what is kept in its place.
	Shown(text string) string
}

type noReader struct{}

func (noReader) Given(string)             {}
func (noReader) Shown(text string) string { return text }

func (d *Discord) read(texts ...*string) {
	for _, text := range texts {
		*text = d.options.Reader.Shown(*text)
	}
}

func (d *Discord) readDraft(dr *draft) {
	d.read(&dr.Content)
	for i := range dr.Embeds {
		e := &dr.Embeds[i]
		d.read(&e.Author.Name, &e.Title, &e.Description, &e.Footer.Text)
		for j := range e.Fields {
			d.read(&e.Fields[j].Name, &e.Fields[j].Value)
		}
	}
	for i := range dr.Components {
		d.readComponent(&dr.Components[i])
	}
	for i, file := range dr.files {
		if path.Ext(file.Name) == ".txt" { // the others are for programs
			dr.files[i].Data = []byte(d.options.Reader.Shown(string(file.Data)))
		}
	}
}

func (d *Discord) readComponent(c *Component) {
	if c == nil {
		return
	}
	d.read(&c.Label, &c.Placeholder, &c.Content, &c.Value)
	for i := range c.Options {
		d.read(&c.Options[i].Label, &c.Options[i].Description)
	}
	for i := range c.Components {
		d.readComponent(&c.Components[i])
	}
	d.readComponent(c.Component)
	d.readComponent(c.Accessory)
}

func (d *Discord) readModal(m *Modal) {
	d.read(&m.Title)
	for i := range m.Components {
		d.readComponent(&m.Components[i])
	}
}

// readSuggestions remembers the names that the reader changes, because an app may send a name back.
func (d *Discord) readSuggestions(choices []Choice) {
	for i := range choices {
		sent := choices[i].Name
		if d.read(&choices[i].Name); choices[i].Name != sent {
			d.suggestedAs[choices[i].Name] = sent
		}
	}
}

// typed returns what the bot is sent for the text of an option.
func (d *Discord) typed(o Option, text string) string {
	if sent, suggested := d.suggestedAs[text]; suggested && o.Autocomplete {
		return sent
	}
	d.options.Reader.Given(text)
	return text
}

// readOptions reads descriptions and choices as an app in the default locale shows them.
func (d *Discord) readOptions(options []Option) {
	for _, o := range options {
		d.readLocalized(o.Description, o.Descriptions)
		for _, choice := range o.Choices {
			d.readLocalized(choice.Name, choice.Names)
		}
		d.readOptions(o.Options)
	}
}

func (d *Discord) readLocalized(text string, others Localizations) {
	if localized, found := others[d.options.Locale]; found {
		text = localized
	}
	d.options.Reader.Shown(text)
}
