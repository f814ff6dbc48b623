package folder

import (
	"encoding/hex"
	"slices"
	"strings"
	"unicode"

	"segue/internal/sources/spelling"
)

// keyOf returns a name as it is sorted and compared.
func keyOf(name string) string { return strings.Join(spelling.Split(name), " ") }

// termsOf returns the words that find a thing with some names.
func termsOf(names ...string) string {
	var terms []string
	for _, name := range names {
		for _, word := range spelling.Split(name) {
			terms = append(terms, phraseOf(word))
		}
		for field := range strings.FieldsSeq(name) { // people type "AC/DC" and "R.E.M." without the signs
			parts := spelling.Split(field)
			if joined := strings.Join(parts, ""); len(parts) > 1 && isPlain(joined) {
				terms = append(terms, joined)
			}
		}
	}
	return strings.Join(terms, " ")
}

// phraseOf returns a word's tokens, with spaces between them. In a script without
// spaces each character is a token, so that a phrase finds any part of a name.
func phraseOf(word string) string {
	if strings.ContainsFunc(word, spelling.IsSeparator) { // a name of signs alone, which the tokenizer would drop
		return "0x" + hex.EncodeToString([]byte(word))
	}
	var spaced strings.Builder
	for _, r := range word {
		if spelling.IsUnspaced(r) {
			spaced.WriteString(" " + string(r) + " ")
		} else {
			spaced.WriteRune(r)
		}
	}
	return strings.Join(strings.Fields(spaced.String()), " ")
}

// isPlain reports whether a word is its own single token.
func isPlain(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return spelling.IsUnspaced(r) || spelling.IsSeparator(r) })
}

// shortestCorrected is the length of the shortest word that a slip is taken for. Shorter ones differ by a letter too often.
const shortestCorrected = 4

// isCorrectable leaves out numbers, which with one digit changed are other numbers.
func isCorrectable(word string) bool {
	return isPlain(word) && !strings.ContainsFunc(word, unicode.IsDigit)
}

func backward(letters []rune) string {
	letters = slices.Clone(letters)
	slices.Reverse(letters)
	return string(letters)
}
