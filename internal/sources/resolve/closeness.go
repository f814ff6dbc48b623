package resolve

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"segue/internal/sources/spelling"
	"segue/queue"
)

// distance says how nearly some words name a song. Less is nearer.
type distance int

const (
	exact distance = iota
	// withoutSubtitle is "Song" for "Song (2011 Remaster)".
	withoutSubtitle
	withSlip
	// far may still be a search's match, as an artist's name or half a title is.
	far
)

// typedWords has no word for a text of signs alone.
func typedWords(text string) []string {
	return strings.FieldsFunc(spelling.Fold(text), spelling.IsSeparator)
}

// distanceTo is less than far if text has all of a track's title, and beside that
// only words of its artist and album.
func distanceTo(text string, track queue.Track) distance {
	typed, title := typedWords(text), typedWords(track.Title)
	credits := typedWords(track.Author + " " + track.Album)
	main := typedWords(mainTitle(track.Title))
	switch joined := strings.Join(typed, ""); {
	case len(typed) == 0 || len(title) == 0: // as for a title of signs alone
		if strings.TrimSpace(text) == track.Title || len(typed) > 0 && slices.Equal(typed, typedWords(track.Author)) && strings.Contains(text, track.Title) {
			return exact
		}
		return far
	case slices.Contains(runTogether(title, typedWords(track.Author)), joined), covers(typed, title, credits):
		return exact
	case covers(typed, main, slices.Concat(title, credits)):
		return withoutSubtitle
	case covers(corrected(typed, slices.Concat(title, credits)), main, slices.Concat(title, credits)):
		return withSlip
	}
	return far
}

// runTogether returns a song's names as they are typed in scripts without spaces.
func runTogether(title, artist []string) []string {
	song, by := strings.Join(title, ""), strings.Join(artist, "")
	return []string{song, by + song, song + by}
}

// mainTitle returns a title without its subtitle, unless that marks another version of the song.
func mainTitle(title string) string {
	main := titleBreak.Split(title, 2)[0]
	isVersion := func(word string) bool { return slices.Contains(versionWords, word) }
	if len(words(main)) == 0 || slices.ContainsFunc(words(title[len(main):]), isVersion) {
		return title
	}
	return main
}

// covers reports whether typed has each needed word, and no others but those allowed.
func covers(typed, needed, allowed []string) bool {
	rest, anyFound := slices.Clone(typed), false
	for _, word := range needed {
		i := slices.Index(rest, word)
		switch {
		case i >= 0:
			rest, anyFound = slices.Delete(rest, i, i+1), true
		case !spelling.IsFiller(word):
			return false
		}
	}
	isForeign := func(word string) bool { return !slices.Contains(allowed, word) && !spelling.IsFiller(word) }
	return anyFound && !slices.ContainsFunc(rest, isForeign)
}

// corrected mends the first typed word that is one slip from a known one. A short
// word is left, as is a number: with one letter changed, those are other titles.
func corrected(typed, known []string) []string {
	const shortest = 5
	for i, word := range typed {
		if slices.Contains(known, word) || strings.ContainsFunc(word, unicode.IsDigit) {
			continue
		}
		for _, meant := range known {
			if letters := []rune(meant); len(letters) >= shortest && spelling.OneSlipApart([]rune(word), letters) {
				return slices.Concat(typed[:i], []string{meant}, typed[i+1:])
			}
		}
	}
	return typed
}

// byDistance divides tracks into those that text names, nearest first, and the rest.
func byDistance(text string, tracks []queue.Track) (near, others []queue.Track) {
	for _, track := range tracks {
		if distanceTo(text, track) < far {
			near = append(near, track)
		} else {
			others = append(others, track)
		}
	}
	slices.SortStableFunc(near, func(a, b queue.Track) int { return cmp.Compare(distanceTo(text, a), distanceTo(text, b)) })
	return near, others
}
