package commands

import (
	"strings"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

// printerFor returns a printer whose commands can be clicked.
func (o *Options) printerFor(language *locale.Language) text.Printer {
	return text.Markdown(language, o.Discord.CommandID)
}

// guildPrinter is for what the bot posts unprompted.
func (o *Options) guildPrinter(view *player.View) text.Printer {
	return o.printerFor(o.Actions.Language(view, locale.English))
}

// printer speaks the caller's language in a private answer, and the guild's in a public one.
func (r *request) printer() text.Printer {
	if r.private {
		return r.own
	}
	return r.guildPrinter()
}

// guildPrinter looks at the guild when it is first called, which is after the
// request has had its effect: that may be what decides the language.
func (r *request) guildPrinter() text.Printer {
	if r.shared == nil {
		r.shared = &r.own
		if view, err := r.view(); err == nil {
			r.shared = new(r.router.options.printerFor(r.actions.Language(view, r.own.Language)))
		}
	}
	return *r.shared
}

// say answers with one message of the catalogue.
func (r *request) say(id string, values ...any) answer {
	return plainly(r.printer().Say(id, values...))
}

func setLanguage(r *request, s *queue.Settings) { s.Language = r.text("name") }

// suggestLanguages takes the place of fixed choices, of which Discord allows too few for all of its languages.
func suggestLanguages(r *request, typed string) ([]discord.Choice, error) {
	var choices []discord.Choice
	if automatic := r.own.Say("offer.language_auto"); contains(actions.AutoLanguage+" "+automatic, typed) {
		choices = append(choices, discord.Choice{Name: automatic, Value: actions.AutoLanguage})
	}
	for _, language := range locale.All() {
		choice := discord.Choice{Name: dotted(language.Name(), language.Code), Value: language.Code}
		switch {
		case strings.EqualFold(language.Code, typed): // Enter takes the first
			choices = append([]discord.Choice{choice}, choices...)
		case contains(choice.Name+" "+language.EnglishName(), typed):
			choices = append(choices, choice)
		}
	}
	return choices, nil
}
