package e2e_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"segue/internal/locale"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/pseudolocale"
	"segue/internal/sim/radiosim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/text"
)

// wording is a script that gives all that the page says, seen or unseen. A language's own name is not its to translate.
const wording = `[document.title, ...[...document.body.querySelectorAll(":not(noscript, option[lang])")].flatMap((e) => [
	...[...e.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data),
	...["aria-label", "aria-valuetext", "title", "placeholder", "alt", "label"].map((name) => e.getAttribute(name) ?? ""),
	...["::before", "::after"].map((part) => getComputedStyle(e, part).content.match(/"(.*)"/)?.[1] ?? "")])]`

// overflowing is a script that gives the texts which leave the screen, or the box that is meant to hold them whole.
const overflowing = `[...document.querySelectorAll(".button, [role=tab], .knob, .control, .setting, .toolbar, .empty, .connection, .toast, .card")].filter((e) => {
	const box = e.getBoundingClientRect();
	return e.checkVisibility() && (box.left < 0 || box.right > innerWidth || e.scrollWidth > e.clientWidth + 1);
}).map((e) => e.className + ": " + e.textContent.slice(0, 60))`

// untranslatable matches the product's name, commands, settings, formats and the start of a link.
var untranslatable = regexp.MustCompile(`Segue|/(dashboard|playlist add|play)|[A-Z]+(_[A-Z]+)+|JSON|M3U|CSV|https://`)

// foreignPage is a page in the pseudo-language, which a test drives by the English.
type foreignPage struct {
	*page
	// data is the test's own text, which no catalogue has.
	data []string
}

// find waits until a script gives the translation of something, and returns that.
func (p *foreignPage) find(script string, matches func(english string) bool) (found string) {
	p.t.Helper()
	p.until("a translation is among "+script, func() bool {
		texts := eval[[]string](p.page, "%s", script)
		i := slices.IndexFunc(texts, func(text string) bool { return matches(pseudolocale.Restore(text)) })
		if i >= 0 {
			found = texts[i]
		}
		return i >= 0
	})
	return found
}

func (p *foreignPage) name(english string) string {
	p.t.Helper()
	return p.find(wording, func(text string) bool { return text == english })
}

func (p *foreignPage) choose(english string) {
	p.t.Helper()
	use[bool](p.page, p.name(english), "(e) => (e.click(), true)")
}

// reads waits for some words, and then checks the whole page.
func (p *foreignPage) reads(view, english string) {
	p.t.Helper()
	p.find("[document.body.textContent]", func(text string) bool { return strings.Contains(text, english) })
	slices.SortFunc(p.data, func(a, b string) int { return len(b) - len(a) })
	for _, text := range slices.Compact(slices.Sorted(slices.Values(eval[[]string](p.page, wording)))) {
		rest := text
		for _, own := range p.data {
			rest = strings.ReplaceAll(rest, own, "")
		}
		if regexp.MustCompile(`[A-Za-z]{2}`).MatchString(untranslatable.ReplaceAllString(rest, "")) {
			p.t.Errorf("%s says %q", view, text)
		}
	}
	p.resize(360, 780)
	if cut := eval[[]string](p.page, overflowing); len(cut) > 0 {
		p.t.Errorf("%s has no room for %q", view, cut)
	}
	p.inspect("translated-" + view)
}

func (p *foreignPage) readsDialog(opener, english string) {
	p.t.Helper()
	p.choose(opener)
	p.shows("dialog", "")
	p.reads(strings.ToLower(strings.Fields(opener)[0])+"-dialog", english)
	run(p.page, chromedp.KeyEvent(kb.Escape))
	p.closesDialog()
}

func TestEveryViewIsTranslatedAndFits(t *testing.T) {
	directory, stream := radiosim.NewDirectory(t), radiosim.NewStream(t)
	directory.Put(radiosim.Station{Name: "Ράδιο", URL: stream.URL, Tags: "τζαζ", CountryCode: "FR"})
	options := rig.WithLibraries(rig.MusicFolder(t))
	options.Env, options.Binary = append(options.Env, directory.Env()...), pseudoBinary()
	s, browser := startInBrowserReading(t, options, "is,"+pseudoCode+",en")
	s.Scanned()
	p := &foreignPage{browser, []string{"Test Guild", "ada", "owner", "general", "Lounge", "@everyone"}}

	p.open(s.Bot.URL + "/#signin=none")
	p.reads("gate", "That link has been used")
	equal(t, eval[string](p.page, "document.documentElement.lang"), pseudoCode)
	link, _ := s.link(s.Ada)
	p.open(link)
	p.reads("empty", "The queue is empty")
	p.choose("Undo")
	p.reads("refusal", "There is nothing to undo.")
	for _, walk := range []func(*site, *foreignPage){walkQueue, walkPlaylists, walkSources, walkSettings} {
		walk(s, p)
	}

	p.open(s.key.ok("POST /overlay", nil).at("url"))
	p.reads("stream", "Now playing")
	s.key.ok("DELETE /overlay", nil)
	p.reads("revoked", "no longer valid")
}

func walkQueue(s *site, p *foreignPage) {
	song := func(title string) nodesim.Track {
		return nodesim.Track{Title: title, Author: "Ω", Length: time.Hour, Lyrics: []nodesim.Line{{At: time.Second, Text: "Λα λα"}}}
	}
	doomed := s.Catalogue.Add(song("Β"))
	s.Do("/play " + s.Catalogue.Playlist("PLa", "Λ", s.Catalogue.Add(song("Α")), doomed, s.Catalogue.Add(song("Γ")), s.Catalogue.Add(song("Δ"))))
	p.reads("queue", "3 tracks")
	s.Catalogue.Remove(doomed)
	p.choose("Skip")
	p.reads("failure", "“Β” could not be played.")
	p.press(p.name("Search for a song, or paste a link"), "Δ"+kb.Enter)
	p.choose("Add “Δ” to the queue")
	p.reads("search", "Added “Δ” at position 2.")
	p.choose("Close the results")
	p.choose("Clear")
	p.reads("cleared", "Cleared 2 tracks.")
	p.choose("Undo")
	eval[chromedp.Void](p.page, `document.querySelector(".bell").click()`)
	p.reads("notifications", "Undid the clear.")
	run(p.page, chromedp.KeyEvent(kb.Escape))
	s.Do("/sleep 30m")
	p.readsDialog("Sleep timer", "Sleeps at")
	p.readsDialog("Erase my data", "Erase for good")
	p.data = append(p.data, s.key.ok("GET /lyrics", nil).at("provider"))
	for _, tab := range [][2]string{{"History", "skipped"}, {"Sound", "1,00×"}, {"Lyrics", "Lyrics from"}, {"Overlay", "OBS"}} {
		p.choose(tab[0])
		p.reads(strings.ToLower(tab[0]), tab[1])
	}
	p.choose("Make a link")
	p.reads("overlay-link", "Revoke")
}

func walkPlaylists(_ *site, p *foreignPage) {
	p.choose("Playlists")
	p.reads("no-playlists", "No playlists yet")
	p.readsDialog("Import", "Or a link")
	p.press(p.name("Name for a new playlist"), "Π"+kb.Enter)
	p.name("Open “Π”")
	p.reads("playlists", "Saved 3 tracks as “Π”.")
	p.press(p.name("Name for a new playlist"), "Π")
	p.readsDialog("Save the queue", "A playlist of 3 tracks")
	p.choose("Open “Π”")
	p.readsDialog("Rename", "Rename “Π”")
	p.readsDialog("Export", "For spreadsheets")
	p.readsDialog("Delete", "This cannot be undone.")
}

func walkSources(s *site, p *foreignPage) {
	for line, paths := range map[string][]string{
		"/albums": {"items.*.name", "items.*.artist"}, "/genres": {"genres.*"}, "/songs?query=Handshake": {"tracks.*.title"},
	} {
		for _, path := range paths {
			p.data = append(p.data, strings.Split(s.key.ok("GET /library"+line, nil).at(path), ",")...)
		}
	}
	p.choose("Library")
	p.reads("library", "Handshake")
	p.readsDialog("Random", "How many")
	p.choose("Open “Handshake”")
	p.reads("album", "Carrier Lost")
	p.choose("Radio")
	p.reads("radio", "Γαλλία")
	p.readsDialog("Save “Ράδιο” in a playlist", "Playlist")
}

func walkSettings(s *site, p *foreignPage) {
	p.choose("Settings")
	p.reads("settings", "That needs the Manage Server permission.")
	link, _ := s.link(s.Guild.Owner)
	p.open(link)
	p.choose("Settings")
	language := p.name("Language")
	p.holds(language, "auto")
	use[bool](p.page, language, `(e) => (e.value = "el", e.dispatchEvent(new Event("change")))`)
	p.reads("manager", "Saved “Language”.")
	s.key.ok("GET /settings", nil, "language="+pseudoCode)
	p.press(p.name("Leave after"), "ξ"+kb.Enter)
	p.reads("mistyped", "“ξ” is not a whole number.")
}

func TestAnUntitledTrackIsNamedInThePagesLanguage(t *testing.T) {
	s, browser := startInBrowserReading(t, rig.Options{Binary: pseudoBinary()}, pseudoCode)
	p := &foreignPage{page: browser}
	link, _ := s.link(s.Ada)
	p.open(link)
	p.name("Connected")
	s.Do("/play " + s.Catalogue.Playlist("PLa", "A", s.Catalogue.Add(nodesim.Track{Title: "Unknown title", Unlinked: true, Length: time.Hour})))
	for range 2 { // from the feed, and then from a snapshot
		p.name("Untitled track")
		translated(t, p.texts(".playing h2")[0], "Untitled track")
		p.open(s.Bot.URL)
	}
	s.key.ok("GET /player", nil, "track.title=Untitled track", "track.untitled=true")
	s.signIn(s.Ada).with("Accept-Language", pseudoCode).ok("POST /player/grab", nil)
	translated(t, strings.Split(s.Ada.DMs()[0].Content, "**")[1], "Untitled track")
}

// The walk above finds English, and this one what a real language has no room for.
func TestEveryLanguageFitsAPhone(t *testing.T) {
	s, p := startInBrowserWith(t, rig.WithLibraries(rig.MusicFolder(t)))
	s.Scanned()
	stock(s)
	p.resize(360, 780)
	for _, language := range locale.All() {
		say := text.In(language).Say
		testkit.Must(chromedp.Call(p.ctx, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "test", AcceptLanguage: language.Code}))
		link, _ := s.link(s.Guild.AddMember(language.Code)) // one person would meet the limit on requests
		p.open(link)
		for _, tab := range [][2]string{
			{"history", say("page.history.outcome.skipped")}, {"library", "Handshake"}, {"playlists", "Friday Club"}, {"sound", say("page.sound.pitch")},
			{"lyrics", "otters"}, {"radio", say("page.radio.submit")}, {"overlay", "OBS"}, {"settings", say("settings.language")}, {"queue", "Umbrella"},
		} {
			use[bool](p, say("page.tabs."+tab[0]), "(e) => (e.click(), true)")
			p.shows("[role=tabpanel]", tab[1])
			if cut := eval[[]string](p, overflowing); len(cut) > 0 || eval[bool](p, "document.documentElement.scrollWidth > innerWidth") {
				t.Errorf("in %s, the %s tab is too wide for a phone: %q", language.Code, tab[0], cut)
			}
			if *screenshots != "" {
				p.photograph(language.Code + "-" + tab[0])
			}
		}
	}
}
