package folder

import (
	"context"
	"slices"
	"strings"

	"segue/internal/sources/spelling"
)

// matchSlips searches again for a query that found nothing. Fillers may be
// missing, and each word may be a slip.
func (s *search) matchSlips(ctx context.Context) error {
	var expressions []string
	for _, word := range s.typed {
		if spelling.IsFiller(word) {
			continue
		}
		meant, err := s.corrected(ctx, word)
		if err != nil {
			return err
		}
		s.corrections = append(s.corrections, meant...)
		choices := []string{quoted(word) + "*", inAnyOrder(word)}
		for _, other := range meant {
			choices = append(choices, quoted(other))
		}
		expressions = append(expressions, "("+strings.Join(choices, " OR ")+")")
	}
	if len(expressions) == 0 {
		return nil
	}
	return s.match(ctx, expressions)
}

// corrected returns the library's words that are one slip from a typed one.
//
// Wherever a slip is, it spares either the letters before the middle one or those
// after it. So only the words that begin or end as this one does are read.
func (s *search) corrected(ctx context.Context, word string) ([]string, error) {
	letters := []rune(word)
	if len(letters) < shortestCorrected-1 || !isCorrectable(word) {
		return nil, nil
	}
	middle := len(letters) / 2
	head, tail := string(letters[:middle]), backward(letters[middle+1:])
	near, err := collect(ctx, s.from, itself[string], `
		SELECT word FROM vocabulary WHERE letters IN (?1 - 1, ?1, ?1 + 1) AND word >= ?2 AND word < ?2 || ?4 UNION
		SELECT word FROM vocabulary WHERE letters IN (?1 - 1, ?1, ?1 + 1) AND backward >= ?3 AND backward < ?3 || ?4`,
		len(letters), head, tail, afterAll)
	return slices.DeleteFunc(near, func(known string) bool { return known == word || !spelling.OneSlipApart(letters, []rune(known)) }), err
}

// inAnyOrder returns the expression for a word of a script without spaces. Its characters
// may be those of a title and an artist run together, and one of them may be wrong.
func inAnyOrder(word string) string {
	const fewest, most = 4, 12
	var tokens []string
	for token := range strings.FieldsSeq(phraseOf(word)) {
		tokens = append(tokens, quoted(token))
	}
	if len(tokens) < fewest || len(tokens) > most {
		return "(" + strings.Join(tokens, " AND ") + ")"
	}
	var choices []string
	for wrong := range tokens {
		choices = append(choices, "("+strings.Join(slices.Concat(tokens[:wrong], tokens[wrong+1:]), " AND ")+")")
	}
	return strings.Join(choices, " OR ")
}
