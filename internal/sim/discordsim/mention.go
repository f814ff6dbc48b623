package discordsim

import (
	"regexp"
	"slices"
	"strings"
)

// commandMention matches what an app shows as a command to click, unless a backslash comes before it.
var commandMention = regexp.MustCompile(`(^|[^\\])</([^:<>]+):(\d*)>`)

// Mentioned lists the commands that can be clicked in the message, such as "playlist save".
func (m Message) Mentioned() (paths []string) {
	for _, match := range commandMention.FindAllStringSubmatch(m.markdown(), -1) {
		paths = append(paths, match[2])
	}
	return paths
}

// markdown returns the parts of the message in which an app shows mentions.
func (m Message) markdown() string {
	parts := []string{m.Content}
	for _, e := range m.Embeds {
		parts = append(parts, e.Description)
		for _, field := range e.Fields {
			parts = append(parts, field.Value)
		}
	}
	return strings.Join(parts, "\n")
}

// showMentions writes each command's mention as an app shows it.
func showMentions(markdown string) string { return commandMention.ReplaceAllString(markdown, "$1/$2") }

// checkMentions objects to one that Discord would accept, and that would lead nowhere.
func (d *Discord) checkMentions(m Message) {
	for _, match := range commandMention.FindAllStringSubmatch(m.markdown(), -1) {
		if !d.leadsToCommand(strings.Fields(match[2]), match[3]) {
			d.violate("a message mentions /%s with the id %q, which is no command that can be run", match[2], match[3])
		}
	}
}

func (d *Discord) leadsToCommand(path []string, id string) bool {
	i := slices.IndexFunc(d.commands[""], func(c Command) bool { return c.ID == id })
	if i < 0 || len(path) == 0 || d.commands[""][i].Name != path[0] {
		return false
	}
	options := d.commands[""][i].Options
	for _, name := range path[1:] {
		i := slices.IndexFunc(options, func(o Option) bool { return o.isBranch() && o.Name == name })
		if i < 0 {
			return false
		}
		options = options[i].Options
	}
	return !slices.ContainsFunc(options, Option.isBranch)
}
