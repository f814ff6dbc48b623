package console

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
)

const embedBar = "│ "

// renderMessage returns a message's lines. Authors, footers and components are
// shown as sent, because Discord reads no markup in them.
func (p plainer) renderMessage(m discordsim.Message) (lines []string) {
	add := func(prefix, text string) {
		for line := range strings.Lines(text) {
			lines = append(lines, prefix+strings.TrimSuffix(line, "\n"))
		}
	}
	add("", p.plain(m.Content))
	for _, e := range m.Embeds {
		add(embedBar, e.Author.Name)
		add(embedBar, p.plain(e.Title))
		add(embedBar, p.plain(e.Description))
		for _, field := range e.Fields {
			separator := ": "
			if strings.Contains(field.Value, "\n") {
				separator = ":\n"
			}
			add(embedBar, p.plain(field.Name)+separator+p.plain(field.Value))
		}
		add(embedBar, e.Footer.Text)
	}
	for _, file := range m.Files {
		add("", fmt.Sprintf("file %s (%d bytes)", file.Name, file.Size))
	}
	for _, menu := range m.Menus() {
		add("", cmp.Or(menu.Placeholder, "Menu")+" (answer with pick)")
		for i, option := range menu.Options {
			add("", fmt.Sprintf("%3d. %s  %s", i+1, option.Label, option.Description))
		}
	}
	add("", renderButtons(m.Buttons()))
	return lines
}

func renderButtons(buttons []discordsim.Component) string {
	captions := make([]string, len(buttons))
	for i, button := range buttons {
		switch {
		case button.URL != "":
			captions[i] = "[" + button.Caption() + ": " + button.URL + "]"
		case button.Disabled:
			captions[i] = "(" + button.Caption() + ")"
		default:
			captions[i] = "[" + button.Caption() + "]"
		}
	}
	return strings.Join(captions, " ")
}

func renderChoices(choices []discordsim.Choice) []string {
	if len(choices) == 0 {
		return []string{"  No suggestions."}
	}
	lines := make([]string, len(choices))
	for i, choice := range choices {
		if lines[i] = "  " + choice.Name; choice.Value != choice.Name {
			lines[i] += fmt.Sprintf("  → %v", choice.Value)
		}
	}
	return lines
}

func renderModal(modal *discordsim.Modal) []string {
	lines := []string{"Form: " + modal.Title + " (answer with fill)"}
	for i, input := range modal.Inputs() {
		lines = append(lines, fmt.Sprintf("%3d. %s: %s", i+1, input.Label, cmp.Or(input.Value, input.Placeholder)))
	}
	return lines
}

// renderSettings describes how a sound differs from the plain track. Silence,
// the zero Sound, does not.
func renderSettings(sound nodesim.Sound) string {
	settings := ""
	if sound.Identifier != "" && sound.Volume != 100 {
		settings += fmt.Sprintf(", volume %d", sound.Volume)
	}
	if names := sound.Filters.Names(); len(names) > 0 {
		settings += ", filters " + strings.Join(names, " + ")
	}
	return settings
}

func lengthOf(track nodesim.Track) string {
	if track.Stream {
		return "live"
	}
	return clock(track.Length)
}

func clock(duration time.Duration) string {
	seconds := int(duration.Seconds())
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}
