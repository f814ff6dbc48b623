package remote

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// fold drops case, accents and apostrophes.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		const firstAccent, lastAccent = '\u0300', '\u036f'
		if firstAccent <= r && r <= lastAccent || r == '\'' || r == '’' {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

func isSeparator(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) }

// words are the folded words of a name or a query.
type words []string

// split returns the words of some texts. A text of signs alone, such as "!!!", is its own word.
func split(texts ...string) (all words) {
	for _, text := range texts {
		text = fold(text)
		some := strings.FieldsFunc(text, isSeparator)
		if len(some) == 0 {
			some = strings.Fields(text)
		}
		all = append(all, some...)
	}
	return all
}

// finds says whether a typed word begins one of the words, or in a script without spaces, is inside one.
func (w words) finds(typed string) bool {
	unspaced := strings.ContainsFunc(typed, func(r rune) bool {
		return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai)
	})
	return slices.ContainsFunc(w, func(word string) bool {
		return strings.HasPrefix(word, typed) || unspaced && strings.Contains(word, typed)
	})
}

// findsAll says whether each word of a query is found.
func (w words) findsAll(query words) bool {
	return !slices.ContainsFunc(query, func(typed string) bool { return !w.finds(typed) })
}

// without returns the words that others lack.
func (w words) without(others words) words {
	return slices.DeleteFunc(slices.Clone(w), func(word string) bool { return slices.Contains(others, word) })
}

// spell says whether the words hold the whole of a name.
func (w words) spell(name string) bool {
	parts := split(name)
	return len(parts) > 0 && len(parts.without(w)) == 0
}

// closeness is higher the better a name answers a query: first names that were
// typed whole, longest first, then those with the fewest other words.
func closeness(query words, name string) int {
	const whole, partly = 2000, 1000
	parts := split(name)
	untyped := len(parts.without(query))
	switch {
	case untyped == 0:
		return whole + len(parts)
	case slices.ContainsFunc(query, parts.finds):
		return partly - untyped
	}
	return 0
}
