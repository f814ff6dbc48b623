// Package locale holds a catalogue of messages for each language, and finds the
// one nearest to a person's locale. The bot and the dashboard read the same files.
package locale

import (
	"cmp"
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
)

// Each file is named after Discord's code for its language, and is in go-i18n's JSON format.
//
//go:embed catalogues/*.json
var files embed.FS

const englishCode = "en-US"

var (
	// English is the language that the others are translated from, and fall back to.
	English = newLanguage(englishCode)

	languages = sync.OnceValue(func() []*Language {
		all := []*Language{English} // the matcher takes the first for its default
		names, _ := fs.Glob(files, fileOf("*"))
		for _, name := range names {
			if code := strings.TrimSuffix(path.Base(name), ".json"); code != englishCode {
				all = append(all, newLanguage(code))
			}
		}
		return all
	})

	matcher = sync.OnceValue(func() language.Matcher {
		var tags []language.Tag
		for _, each := range languages() {
			tags = append(tags, each.Tag)
		}
		return language.NewMatcher(tags)
	})
)

func fileOf(code string) string { return "catalogues/" + code + ".json" }

// All returns every language: English, and then the others in the order of their codes.
func All() []*Language { return slices.Clone(languages()) }

// Find returns the language nearest to a locale such as es-419, or to the first
// locale of an Accept-Language header that has one. It returns nil if none has.
func Find(locales string) *Language {
	for _, each := range languages() {
		if each.Code == locales {
			return each
		}
	}
	for _, tag := range preferences(locales) {
		_, index, confidence := matcher().Match(tag)
		// The matcher would also offer Russian to a Belarusian, and Dutch for Afrikaans.
		if found := languages()[index]; confidence != language.No && sameLanguage(tag, found.Tag) {
			return found
		}
	}
	return nil
}

// preferences reads a header entry by entry, since the library refuses all of it for one that it cannot read.
func preferences(header string) []language.Tag {
	const longest = 256 // anybody can send one
	var tags []language.Tag
	weightOf := map[language.Tag]float32{}
	for entry := range strings.SplitSeq(strings.ToLower(header[:min(len(header), longest)]), ",") {
		if parsed, weights, err := language.ParseAcceptLanguage(entry); err == nil && len(parsed) == 1 {
			tags, weightOf[parsed[0]] = append(tags, parsed[0]), max(weights[0], weightOf[parsed[0]])
		}
	}
	slices.SortStableFunc(tags, func(a, b language.Tag) int { return cmp.Compare(weightOf[b], weightOf[a]) })
	return tags
}

func sameLanguage(a, b language.Tag) bool {
	baseA, _, _ := a.Raw()
	baseB, _, _ := b.Raw()
	return baseA == baseB
}

// Nearest is [Find], with English in place of nil.
func Nearest(locales string) *Language {
	if found := Find(locales); found != nil {
		return found
	}
	return English
}

// Named returns the language that a person has typed the code or the name of, or nil.
func Named(typed string) *Language {
	for _, each := range languages() {
		if strings.EqualFold(typed, each.Name()) || strings.EqualFold(typed, each.EnglishName()) {
			return each
		}
	}
	if _, err := language.Parse(typed); err != nil { // a list is not a language
		return nil
	}
	return Find(typed)
}
