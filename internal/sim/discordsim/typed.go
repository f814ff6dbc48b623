package discordsim

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var wordPattern = regexp.MustCompile(`"[^"]*"|\S+`)

// Type runs a slash command written as a person would, such as "/move 3 1" or
// "/play some words when: next". See Guild.Parse.
func (m *Member) Type(line string) *Interaction {
	u, args, err := m.Guild.Parse(line)
	if err != nil {
		return &Interaction{discord: m.Guild.discord, err: err}
	}
	return m.Run(u.Path, args)
}

// Parse reads a typed slash command against the registered definitions. "name:"
// starts that option's value. Words before the first name fill the other options
// in order, and an option for free text takes as many as it can. Double quotes
// keep words together.
func (g *Guild) Parse(line string) (u Usage, args Args, err error) {
	words := wordPattern.FindAllString(strings.TrimPrefix(strings.TrimSpace(line), "/"), -1)
	g.discord.hub.View(func() { u, err = g.usage(words) })
	if err != nil {
		return Usage{}, nil, err
	}
	unnamed, named := splitNamed(u, words[len(strings.Fields(u.Path)):])
	args = Args{}
	for name, value := range named {
		args[name] = joinWords(value)
	}
	open := slices.DeleteFunc(slices.Clone(u.Options), func(o Option) bool { return args[o.Name] != nil })
	for ; len(open) > 0 && len(unnamed) > 0; open = open[1:] {
		count := wordsFor(open[0], open[1:], unnamed)
		args[open[0].Name], unnamed = joinWords(unnamed[:count]), unnamed[count:]
	}
	if len(unnamed) > 0 {
		return Usage{}, nil, fmt.Errorf("%q is more than the command takes (usage: %s)", joinWords(unnamed), u)
	}
	return u, args, nil
}

func splitNamed(u Usage, words []string) (unnamed []string, named map[string][]string) {
	named = map[string][]string{}
	current := ""
	for _, word := range words {
		name, rest, hasColon := strings.Cut(word, ":")
		switch {
		case hasColon && slices.ContainsFunc(u.Options, func(o Option) bool { return o.Name == name }):
			current, named[name] = name, strings.Fields(rest)
		case current != "":
			named[current] = append(named[current], word)
		default:
			unnamed = append(unnamed, word)
		}
	}
	return unnamed, named
}

// wordsFor returns how many of the words belong to the option.
func wordsFor(o Option, later []Option, words []string) int {
	for count := len(words); count > 1 && len(o.Choices) > 0; count-- {
		if _, err := pickChoice(o.Choices, joinWords(words[:count])); err == nil {
			return count
		}
	}
	takesText := o.Kind == AttachmentOption || o.Kind == RoleOption || (o.Kind == StringOption && len(o.Choices) == 0)
	if !takesText || isQuoted(words[0]) {
		return 1
	}
	count := len(words)
	for _, other := range later {
		if other.Required {
			count--
		}
	}
	return max(count, 1)
}

func isQuoted(text string) bool {
	return len(text) >= 2 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2
}

func joinWords(words []string) string {
	text := strings.Join(words, " ")
	if isQuoted(text) {
		return text[1 : len(text)-1]
	}
	return text
}
