package radio

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"

	"segue/internal/locale"

	"golang.org/x/text/unicode/norm"
)

// countries holds the codes of countries by their folded names, in every language in which they are shown.
var countries = sync.OnceValue(func() map[string]string {
	codes := map[string]string{
		"us": "US", "usa": "US", "america": "US", "uk": "GB", "britain": "GB", "great britain": "GB", "england": "GB",
		"holland": "NL", "korea": "KR", "czech republic": "CZ", "turkiye": "TR", "hong kong": "HK", "macau": "MO", "uae": "AE",
		"north macedonia": "MK", "eswatini": "SZ", "ivory coast": "CI", "myanmar": "MM", "palestine": "PS", "bosnia": "BA",
	}
	for _, language := range locale.All() {
		addCountries(codes, language)
	}
	return codes
})

// addCountries leaves a name that is taken, so English comes first.
func addCountries(codes map[string]string, language *locale.Language) {
	const shortest = 3 // bytes: without its accents, Vietnamese has "y" for Italy
	for first := 'A'; first <= 'Z'; first++ {
		for second := 'A'; second <= 'Z'; second++ {
			code := string([]rune{first, second})
			if name := fold(language.Country(code)); len(name) >= shortest && codes[name] == "" {
				codes[name] = code
			}
		}
	}
}

// fold reduces text to its words, in lower case and without accents.
func fold(text string) string {
	letters := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r) || unicode.IsNumber(r):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFD.String(text))
	return strings.Join(strings.Fields(letters), " ")
}

// cutCountry takes the name of a country off the end or the start of some words.
// It prefers the longest name, so that Papua New Guinea is not Guinea.
func cutCountry(words []string) (code string, rest []string) {
	const longest = 5
	for count := min(longest, len(words)); count > 0; count-- {
		last := len(words) - count
		if code := countries()[fold(strings.Join(words[last:], " "))]; code != "" {
			return code, withoutPreposition(words[:last])
		}
		if code := countries()[fold(strings.Join(words[:count], " "))]; code != "" {
			return code, words[count:]
		}
	}
	return "", words
}

// withoutPreposition drops what leads up to the country in "jazz from the uk".
func withoutPreposition(words []string) []string {
	for len(words) > 0 && slices.Contains([]string{"in", "from", "the"}, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	return words
}

// completeCountry finishes the name of a country that the last word begins, as
// it does while somebody is still typing. It returns nil if it begins none.
func completeCountry(words []string) []string {
	const shortest = 3
	if len(words) == 0 {
		return nil
	}
	last := len(words) - 1
	begun := fold(words[last])
	for _, name := range slices.Sorted(maps.Keys(countries())) {
		if len(begun) >= shortest && strings.HasPrefix(name, begun) {
			return slices.Concat(words[:last], strings.Fields(name))
		}
	}
	return nil
}
