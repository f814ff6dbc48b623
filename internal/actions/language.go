package actions

import (
	"strings"

	"segue/internal/locale"
	"segue/internal/player"
	"segue/queue"
)

// AutoLanguage is what people call the empty [queue.Settings.Language].
const AutoLanguage = "auto"

// Language returns the language of a guild's public messages: that of its setting, or
// else the server's own, or else its requesters'. It returns fallback if none shows one.
func (s *Service) Language(view *player.View, fallback *locale.Language) *locale.Language {
	for _, shown := range []string{view.Settings.Language, s.Cache.Locale(view.Guild), view.Player.Language} {
		if language := locale.Find(shown); language != nil {
			return language
		}
	}
	return fallback
}

// languageSetting returns what to store for the code or name that somebody gave.
func languageSetting(given string) (string, error) {
	if given == "" || strings.EqualFold(given, AutoLanguage) {
		return "", nil
	}
	if language := locale.Named(given); language != nil {
		return language.Code, nil
	}
	choices := []string{AutoLanguage}
	for _, language := range locale.All() {
		choices = append(choices, language.Code)
	}
	return "", &queue.ChoiceError{Name: "language", Given: given, Choices: choices}
}
