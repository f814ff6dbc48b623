package rig

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"segue/internal/sim/pseudolocale"
	"segue/queue"
)

// PseudoLocale says that people and guilds use the pseudo-language, and that any
// English which the bot shows them fails the test. Tests read its words as English.
var PseudoLocale = os.Getenv("SEGUE_TEST_PSEUDO_LOCALE") != ""

// untranslatedNames stay as they are in every language.
var untranslatedNames = []string{
	"Add to queue", "left-out.txt",
	// Brands.
	"Apple Music", "Bandcamp", "Deezer", "Jellyfin", "LRCLIB", "SoundCloud", "Spotify", "Subsonic", "Tidal", "Twitch", "YouTube Music", "YouTube",
	// Formats, as the reply to an import names them, and as /playlist export offers them.
	"CSV", "JSON", "M3U", "csv", "json", "m3u", "xspf",
	pseudolocale.Code,
}

// settingName is one of Segue's settings, or of Lavalink's.
const settingName = `\b[A-Z]+(\\?_[A-Z]+)+\b|\b(lavalink\.server|plugins)(\.\w+)+`

// untranslated matches those names, and those of settings, commands and filters' knobs.
func (r *Rig) untranslated() *regexp.Regexp {
	names := slices.Clone(untranslatedNames)
	for _, usage := range r.Guild.Usages() {
		command, _, _ := strings.Cut(usage.Path, " ")
		names = append(names, "/"+usage.Path, "/"+command)
	}
	for _, knob := range queue.Knobs() {
		filter, _, _ := strings.Cut(knob.Name, ".")
		names = append(names, knob.Name, filter)
	}
	slices.SortFunc(names, func(a, b string) int { return len(b) - len(a) }) // the first that matches is taken
	for i, name := range names {
		names[i] = regexp.QuoteMeta(name) + `\b`
		if !strings.HasPrefix(name, "/") {
			names[i] = `\b` + names[i]
		}
	}
	return regexp.MustCompile(settingName + "|" + strings.Join(names, "|"))
}

// audits holds one for each test, which may have data before it has a rig.
var audits sync.Map

func auditOf(t testing.TB) *pseudolocale.Audit {
	audit, known := audits.LoadOrStore(t, &pseudolocale.Audit{})
	if !known {
		t.Cleanup(func() { audits.Delete(t) })
	}
	return audit.(*pseudolocale.Audit)
}

// Supply names data that a test gives the bot by another way than Discord or a
// node, so that the pseudo-locale run does not take it for the bot's English.
func Supply(t testing.TB, data ...any) {
	if PseudoLocale {
		auditOf(t).Given(fmt.Sprintln(data...))
	}
}

// English lists the words that the bot has shown in the pseudo-locale run, and that no catalogue can change.
func (r *Rig) English() []pseudolocale.Leak {
	for _, track := range r.Catalogue.Tracks() {
		Supply(r.T, track.Title, track.Author, track.Lyrics)
	}
	return auditOf(r.T).Leaks(r.untranslated())
}
