package locale_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/tidwall/gjson"

	"segue/internal/locale"
)

// forms holds a message's text by its plural form.
type forms map[string]string

// messagesOf reads a catalogue as a translation tool would, which is stricter than the bot.
func messagesOf(t *testing.T, language *locale.Language) map[string]forms {
	t.Helper()
	file, err := i18n.ParseMessageFileBytes(language.Catalogue(), language.Code+".json", nil)
	if err != nil {
		t.Fatalf("%s.json: %v", language.Code, err)
	}
	messages := map[string]forms{}
	for _, m := range file.Messages {
		messages[m.ID] = forms{"zero": m.Zero, "one": m.One, "two": m.Two, "few": m.Few, "many": m.Many, "other": m.Other}
		maps.DeleteFunc(messages[m.ID], func(_, text string) bool { return text == "" })
	}
	if written := len(gjson.GetBytes(language.Catalogue(), "@keys").Array()); written != len(messages) {
		t.Fatalf("%s.json has %d keys for %d messages: one is repeated, or nested", language.Code, written, len(messages))
	}
	return messages
}

// pluralForms returns some of the counts that pick each of a language's forms, by CLDR's rules.
func pluralForms(language *locale.Language) map[string][]int {
	bundle := i18n.NewBundle(language.Tag)
	bundle.MustAddMessages(language.Tag, &i18n.Message{ID: "form", Zero: "zero", One: "one", Two: "two", Few: "few", Many: "many", Other: "other"})
	localizer, counts := i18n.NewLocalizer(bundle), map[string][]int{"other": nil}
	for _, count := range []int{0, 1, 2, 3, 5, 11, 21, 22, 100, 101, 1_000_000} {
		form := localizer.MustLocalize(&i18n.LocalizeConfig{MessageID: "form", PluralCount: count})
		counts[form] = append(counts[form], count)
	}
	return counts
}

// fixed matches what no translation may change: values, commands, settings and command lines.
var fixed = regexp.MustCompile("\\{\\{.*?\\}\\}|`.*?`|[A-Z]+(_[A-Z]+)+|segue (up|doctor|plugins|check|users forget)|--[a-z][a-z-]*[a-z]")

func fixedParts(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(fixed.FindAllString(text, -1))))
}

func eachLanguage(t *testing.T, test func(*testing.T, *locale.Language, map[string]forms)) {
	for _, language := range locale.All() {
		t.Run(language.Code, func(t *testing.T) { test(t, language, messagesOf(t, language)) })
	}
}

func TestEveryCatalogueHasTheSameMessagesAndValues(t *testing.T) {
	english := messagesOf(t, locale.English)
	eachLanguage(t, func(t *testing.T, language *locale.Language, messages map[string]forms) {
		for id := range messages {
			if english[id] == nil {
				t.Errorf("%s is not in the English catalogue", id)
			}
		}
		counts := pluralForms(language)
		for id, source := range english {
			wanted := []string{"other"}
			if len(source) > 1 {
				wanted = slices.Sorted(maps.Keys(counts))
			}
			if got := slices.Sorted(maps.Keys(messages[id])); !slices.Equal(got, wanted) {
				t.Errorf("%s has the forms %q, and needs %q", id, got, wanted)
			}
			for form, text := range messages[id] {
				if len(counts[form]) == 1 && form == "one" && slices.Contains(fixedParts(source["other"]), "{{.count}}") {
					text += "{{.count}}" // a form for 1 alone may spell it out
				}
				if got, want := fixedParts(text), fixedParts(source["other"]); !slices.Equal(got, want) {
					t.Errorf("%s (%s) holds %q, and needs %q", id, form, got, want)
				}
			}
		}
	})
}

func TestNoSentenceIsLeftInEnglish(t *testing.T) {
	english, words := messagesOf(t, locale.English), regexp.MustCompile(`\b[a-z]{2,}\b`)
	eachLanguage(t, func(t *testing.T, language *locale.Language, messages map[string]forms) {
		for id, source := range english {
			isSentence := len(words.FindAllString(fixed.ReplaceAllString(source["other"], ""), -1)) >= 3
			if isSentence && language != locale.English && messages[id]["other"] == source["other"] {
				t.Errorf("%s is not translated", id)
			}
		}
	})
}

func TestEveryCatalogueSaysHowToCorrectIt(t *testing.T) {
	eachLanguage(t, func(t *testing.T, language *locale.Language, messages map[string]forms) {
		if note := messages["catalogue.note"]["other"]; !strings.Contains(note, "docs/languages.md") {
			t.Errorf("its note is %q", note)
		}
		if name := language.Name(); locale.Named(name) != language {
			t.Errorf("its name %q does not lead to it", name)
		}
	})
}

// The bot's messages go into Discord's Markdown unescaped.
func TestNoMessageHoldsMarkup(t *testing.T) {
	markup := regexp.MustCompile("[*_~|\\\\<>@`{}]|\\]\\(|^[#-]|^\\s|\\s$|\n")
	eachLanguage(t, func(t *testing.T, _ *locale.Language, messages map[string]forms) {
		for id, message := range messages {
			for _, text := range message {
				words := strings.ReplaceAll(fixed.ReplaceAllString(text, "x"), " > ", "") // a path through menus
				if markup.MatchString(words) && !strings.HasPrefix(id, "page.") {
					t.Errorf("%s: %q", id, text)
				}
			}
		}
	})
}

func TestLabelsAreWithinDiscordsLimits(t *testing.T) {
	limits := map[string]int{"command.": 100, "option.": 100, "choice.": 100, "offer.": 100, "help.topic.": 100, "button.": 80, "form.": 45}
	eachLanguage(t, func(t *testing.T, _ *locale.Language, messages map[string]forms) {
		for id, message := range messages {
			for prefix, limit := range limits {
				if size := len(utf16.Encode([]rune(message["other"]))); strings.HasPrefix(id, prefix) && size > limit {
					t.Errorf("%s has %d characters, and the limit is %d", id, size, limit)
				}
			}
		}
	})
}
