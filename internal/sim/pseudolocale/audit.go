package pseudolocale

import (
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var (
	word = regexp.MustCompile(`[A-Za-z]+…?`)
	link = regexp.MustCompile(`https?\\?:[/…][^\s)>]*`)
	// markup is a mention of a command, or a time, whose letters nobody sees.
	markup = regexp.MustCompile(`</[a-z ]+:\d+>|<t:-?\d+:R>`)
)

// Leak is a word that a translation would leave in English.
type Leak struct {
	Word string
	// Text is one of those that showed it.
	Text string
}

// Audit finds the English in what a bot shows in the pseudo-language. Its zero
// value is ready, and any goroutine may use it.
type Audit struct {
	mu           sync.Mutex
	given, shown map[string]bool
}

// Given allows the words of a test's own data, in the letter case that they have there.
func (a *Audit) Given(text string) {
	// Links are passed over where they are shown, but a file's name may stand for its title.
	text = link.ReplaceAllStringFunc(text, func(address string) string {
		address, _, _ = strings.Cut(address, "?")
		name, _ := url.PathUnescape(path.Base(address))
		return name
	})
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.given == nil {
		a.given = map[string]bool{}
	}
	for _, each := range word.FindAllString(text, -1) {
		a.given[strings.TrimSuffix(each, "…")] = true
	}
}

// Shown keeps a text for [Audit.Leaks], and returns it with its letters restored.
func (a *Audit) Shown(text string) string {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.shown == nil {
		a.shown = map[string]bool{}
	}
	a.shown[text] = true
	return Restore(text)
}

// Leaks lists once each word in ASCII letters that was shown, and that is neither
// given nor within a match of untranslated.
func (a *Audit) Leaks(untranslated *regexp.Regexp) (leaks []Leak) {
	a.mu.Lock()
	defer a.mu.Unlock()
	seen := map[string]bool{}
	for _, text := range slices.Sorted(maps.Keys(a.shown)) {
		rest := text
		for _, allowed := range []*regexp.Regexp{link, markup, untranslated} {
			rest = allowed.ReplaceAllString(rest, " ")
		}
		for _, each := range word.FindAllString(rest, -1) {
			if !seen[each] && !a.wasGiven(each) {
				leaks = append(leaks, Leak{each, text})
			}
			seen[each] = true
		}
	}
	return leaks
}

func (a *Audit) wasGiven(shown string) bool {
	start, cutShort := strings.CutSuffix(shown, "…")
	if !cutShort {
		return a.given[shown]
	}
	for given := range a.given {
		if strings.HasPrefix(given, start) {
			return true
		}
	}
	return false
}
