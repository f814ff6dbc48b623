// Package spelling compares the names of songs with what people type for them.
package spelling

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/runes"
	"golang.org/x/text/unicode/norm"
)

// plainLetters has the letters that Unicode does not split into a base and an accent.
var plainLetters = strings.NewReplacer(
	"ø", "o", "ł", "l", "đ", "d", "ð", "d", "ħ", "h", "ı", "i", "ß", "ss", "æ", "ae", "œ", "oe", "þ", "th", "ς", "σ",
)

// Fold drops case, accents, apostrophes and width, and writes katakana as hiragana.
func Fold(text string) string {
	const firstAccent, lastAccent = '\u0300', '\u036f'
	folded := strings.Map(func(r rune) rune {
		switch {
		case firstAccent <= r && r <= lastAccent, r == '\'', r == '’':
			return -1
		case 'ァ' <= r && r <= 'ヶ':
			return r - 'ァ' + 'ぁ'
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
	return norm.NFC.String(plainLetters.Replace(folded)) // which joins Hangul's syllables again
}

// Unaccented drops the marks of every script, and keeps the case and apostrophes that [Fold] drops.
func Unaccented(text string) string {
	return runes.Remove(runes.In(unicode.Mn)).String(norm.NFKD.String(text))
}

// IsSeparator reports whether a character is no part of a word.
func IsSeparator(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) }

// IsUnspaced reports whether a character is of a script in which words may follow each other without a space.
func IsUnspaced(r rune) bool {
	return r == 'ー' || r > unicode.MaxLatin1 && unicode.In(r,
		unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}

// IsFiller reports whether people type or leave out a word without meaning another song.
func IsFiller(word string) bool { return slices.Contains(fillers, word) }

var fillers = strings.Fields("the a by and feat ft")

// Words are the folded words of a name or a query.
type Words []string

// Split returns the words of some texts. A text of signs alone, such as "!!!", is its own word.
func Split(texts ...string) (all Words) {
	for _, text := range texts {
		text = Fold(text)
		some := strings.FieldsFunc(text, IsSeparator)
		if len(some) == 0 {
			some = strings.Fields(text)
		}
		all = append(all, some...)
	}
	return all
}

// Finds says whether a typed word begins one of the words, or in a script without spaces, is inside one.
func (w Words) Finds(typed string) bool {
	unspaced := strings.ContainsFunc(typed, IsUnspaced)
	return slices.ContainsFunc(w, func(word string) bool {
		return strings.HasPrefix(word, typed) || unspaced && strings.Contains(word, typed)
	})
}

// FindsAll says whether each word of a query is found.
func (w Words) FindsAll(query Words) bool {
	return !slices.ContainsFunc(query, func(typed string) bool { return !w.Finds(typed) })
}

// Without returns the words that others lack.
func (w Words) Without(others Words) Words {
	return slices.DeleteFunc(slices.Clone(w), func(word string) bool { return slices.Contains(others, word) })
}

// Spell says whether the words hold the whole of a name.
func (w Words) Spell(name string) bool {
	parts := Split(name)
	return len(parts) > 0 && len(parts.Without(w)) == 0
}

// Closeness is higher the better a name answers a query: first names that were
// typed whole, longest first, then those with the fewest other words.
func Closeness(query, name Words) int {
	const whole, partly = 2000, 1000
	untyped := len(name.Without(query))
	switch {
	case untyped == 0:
		return whole + len(name)
	case slices.ContainsFunc(query, name.Finds):
		return partly - untyped
	}
	return 0
}

// OneSlipApart reports whether at most a letter was left out, added or changed, or two were swapped.
func OneSlipApart(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
