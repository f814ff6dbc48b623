// Package text turns what has happened into sentences, from the catalogues of
// package locale, and shows other people's text safely.
package text

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"segue/internal/locale"
)

// Printer says things in one language, as plain text or as Discord's Markdown.
type Printer struct {
	*locale.Language
	// commandID is nil for plain text.
	commandID func(name string) string
}

// English is for the command line, and for what programs read.
var English = In(locale.English)

// In returns a printer of plain text.
func In(language *locale.Language) Printer { return Printer{Language: language} }

// Markdown returns a printer for the body of a Discord message. A command that it
// names can be clicked, once commandID knows the id that Discord has given it.
func Markdown(language *locale.Language, commandID func(name string) string) Printer {
	return Printer{language, commandID}
}

// placeholders matches {{.value}}, and `/command` with or without a subcommand.
var placeholders = regexp.MustCompile("\\{\\{\\.\\w+\\}\\}|`/[a-z ]+`")

// Say returns a message of the catalogue. Values come in pairs of a name and a
// string or a number, and the one named "count" picks the plural form. Strings go
// in as they are, so pass other people's text through [Printer.Quote].
func (p Printer) Say(id string, values ...any) string {
	template := p.Template(id, valueNamed("count", values))
	if !strings.ContainsAny(template, "{`") {
		return template
	}
	// One pass, so that nothing in a value is taken for a placeholder.
	return placeholders.ReplaceAllStringFunc(template, func(placeholder string) string {
		if path, isCommand := strings.CutPrefix(placeholder, "`/"); isCommand {
			return p.Command(strings.TrimSuffix(path, "`"))
		}
		return p.format(valueNamed(strings.Trim(placeholder, "{.}"), values))
	})
}

func valueNamed(name string, values []any) any {
	for pair := range slices.Chunk(values, 2) {
		if pair[0] == name {
			return pair[1]
		}
	}
	return nil
}

func (p Printer) format(value any) string {
	switch value := value.(type) {
	case int:
		return p.Number(value)
	case float64:
		return p.Decimal(value)
	}
	return fmt.Sprint(value)
}

// Command names a slash command, such as "playlist save".
func (p Printer) Command(path string) string {
	if p.commandID != nil {
		name, _, _ := strings.Cut(path, " ")
		if id := p.commandID(name); id != "" {
			return "</" + path + ":" + id + ">"
		}
	}
	return "/" + path
}

// Quote makes other people's text fit to be a value: [Literal] in Markdown, and [Cut] otherwise.
func (p Printer) Quote(text string, limit int) string {
	if p.commandID != nil {
		return Literal(text, limit)
	}
	return Cut(text, limit)
}

// Sentences joins those that are not empty.
func (p Printer) Sentences(sentences ...string) string { return p.join("format.sentences", sentences) }

// And joins names, as in "Connect and Speak".
func (p Printer) And(names ...string) string { return p.join("format.and", names) }

// Commas joins the items of a list.
func (p Printer) Commas(items ...string) string { return p.join("format.comma", items) }

func (p Printer) join(id string, parts []string) (joined string) {
	for _, part := range parts {
		if joined == "" || part == "" {
			joined += part
			continue
		}
		joined = p.Say(id, "first", joined, "second", part)
	}
	return joined
}

// OnOff writes the state of a switch.
func (p Printer) OnOff(on bool) string {
	if on {
		return p.Say("word.on")
	}
	return p.Say("word.off")
}
