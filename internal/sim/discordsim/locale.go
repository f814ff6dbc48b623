package discordsim

import (
	"cmp"
	"slices"
	"unicode/utf8"
)

const defaultLocale = "en-US"

var locales = []string{
	"bg", "cs", "da", "de", "el", "en-GB", "en-US", "es-419", "es-ES", "fi", "fr", "hi", "hr", "hu", "id", "it",
	"ja", "ko", "lt", "nl", "no", "pl", "pt-BR", "ro", "ru", "sv-SE", "th", "tr", "uk", "vi", "zh-CN", "zh-TW",
}

// Locales lists those that Discord's apps can be set to.
func Locales() []string { return slices.Clone(locales) }

// Localizations holds a name or a description by locale.
type Localizations map[string]string

// SetLocale sets the language of the member's app.
func (m *Member) SetLocale(locale string) { m.Guild.update(func() { m.locale = locale }) }

// SetLocale makes the guild a Community server, and sets its preferred language.
func (g *Guild) SetLocale(locale string) {
	g.update(func() {
		g.locale = locale
		g.dispatch("GUILD_UPDATE", g.wireBrief)
	})
}

func (m *Member) wireLocale() string { return cmp.Or(m.locale, m.Guild.discord.options.Locale) }

func (g *Guild) wireLocale() string { return cmp.Or(g.locale, g.discord.options.Locale) }

func (g *Guild) wireFeatures() []string {
	if g.locale == "" {
		return []string{}
	}
	return []string{"COMMUNITY"}
}

// localized checks a text and its localizations, and returns the length of the
// longest, which is all that counts towards a command's size.
func (f *form) localized(path, text string, others Localizations, most int) (longest int) {
	f.text(path, text, 1, most)
	longest = utf8.RuneCountInString(text)
	for locale, other := range others {
		path := at(path+"_localizations", locale)
		f.require(slices.Contains(locales, locale), path, "is not a locale")
		f.text(path, other, 1, most)
		longest = max(longest, utf8.RuneCountInString(other))
	}
	return longest
}
