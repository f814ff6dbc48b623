package e2e_test

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/musicfolder"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

const librarySearch = "Search the library"

func openLibrary(t *testing.T, libraries ...string) (*site, *page) {
	t.Helper()
	s, p := startInBrowserWith(t, rig.WithLibraries(libraries...))
	s.Scanned()
	p.signIn(s, s.Ada)
	p.click("Library")
	return s, p
}

// showsPictures waits until so many images have loaded.
func (p *page) showsPictures(selector string, count int) {
	p.t.Helper()
	p.until(fmt.Sprint(selector, " shows ", count, " pictures"), func() bool {
		return eval[int](p, `[...document.querySelectorAll(%q)].filter((e) => e.naturalWidth > 0).length`, selector+" img") == count
	})
}

func (p *page) focuses(selector string) {
	p.t.Helper()
	p.until("the focus is on "+selector, func() bool { return eval[bool](p, `document.activeElement.matches(%q)`, selector) })
}

func TestBrowsingTheLibraryInABrowser(t *testing.T) {
	s, p := openLibrary(t, rig.MusicFolder(t))
	p.lists("Café", "Café Imaginario", "Forecasts", "Handshake", "Re-entry", "Sticky Tape Sessions")
	p.showsPictures(".shelf", 6)
	p.click("Add “Handshake” to the queue")
	s.Holds("Dial Tone Gavotte", "Carrier Lost")
	p.shows(".player .artist", "Grandmother Modem · Handshake")
	p.showsPictures(".player", 1)
	p.inspect("library")

	p.click("Artists")
	p.lists("Grandmother Modem", "Señora Ejemplo", "The Cardboard Astronauts", "Unlikely Weather")
	p.inspect("library-artists")
	p.press("Open “The Cardboard Astronauts”", kb.Enter)
	p.lists("Sticky Tape Sessions", "Re-entry")
	p.press("Open “Sticky Tape Sessions”", kb.Enter)
	p.lists(laundry, moths, rocket)
	p.focuses(".library > [tabindex]")
	run(p, chromedp.KeyEvent(kb.Tab+kb.Tab+kb.Tab+kb.Enter)) // past "Go back" and shuffling, to playing it next
	s.Holds("Dial Tone Gavotte", laundry, moths, rocket, "Carrier Lost")
	p.inspect("library-album")
	p.press("Go back", kb.Enter)
	p.focuses(`[title="Open “Sticky Tape Sessions”"]`)

	s.Do("/clear")
	p.click("Lists")
	p.lists(musicfolder.Playlist)
	p.click("Songs")
	p.press(librarySearch, "splashdown")
	p.lists("Splashdown")
	p.click("Add “Splashdown” to the queue")
	s.Holds("Dial Tone Gavotte", "Splashdown")
	p.click("Albums")
	p.shows(".library .empty", "Nothing matches “splashdown”")

	p.inspectDialog("Random")
	p.click("Random")
	p.shows("dialog select", "Ambient")
	p.press("Genre", "A")
	p.press("How many", "1"+kb.Enter)
	p.closesDialog()
	equal(t, s.Stored().Queue[1].Track.Album, "Forecasts")

	p.open(s.key.ok("POST /overlay", nil).at("url"))
	p.until("the overlay draws the cover", func() bool {
		return eval[bool](p, `document.querySelector(".overlay canvas")?.getContext("2d").getImageData(0, 0, 1, 1).data[3] === 255`)
	})
	p.inspect("library-stream")
}

func TestTheLibrarysCoversAnswerTheArrowKeys(t *testing.T) {
	s, p := openLibrary(t, rig.MusicFolder(t))
	p.resize(360, 780) // two columns
	p.lists("Café", "Café Imaginario", "Forecasts", "Handshake", "Re-entry", "Sticky Tape Sessions")
	p.press("Random", kb.Tab)
	for _, step := range []struct{ key, album string }{
		{kb.ArrowLeft, "Café"}, {kb.ArrowRight, "Café Imaginario"}, {kb.ArrowUp, "Café Imaginario"}, {kb.ArrowDown, "Handshake"},
		{kb.End, "Sticky Tape Sessions"}, {kb.ArrowLeft, "Re-entry"}, {kb.ArrowDown, "Re-entry"}, {kb.Home, "Café"}, {kb.ArrowDown, "Forecasts"},
	} {
		run(p, chromedp.KeyEvent(step.key))
		p.focuses(`[title="Open “` + step.album + `”"]`)
	}
	run(p, chromedp.KeyEvent(kb.Tab+kb.Enter))
	s.Holds("Light Drizzle of Spoons", "Fog, Later Trombones")
	run(p, chromedp.KeyEvent(kb.Tab))
	p.focuses(":not(.shelf *)")
}

func TestPagingThroughALargeLibraryInABrowser(t *testing.T) {
	const markup = `<img src=x onerror="window.owned=1">`
	many := []musicfolder.Album{{Artist: markup, Name: markup, Titles: []string{markup}}}
	for number := range 120 {
		many = append(many, musicfolder.Album{Artist: "Prolific", Name: fmt.Sprintf("Volume %03d", number+1), Titles: []string{"Side A"}})
	}
	s, p := openLibrary(t, rig.MusicFolder(t, many...), "subsonic+http://ada:hunter2@"+testkit.FreeAddr(t))
	p.shows(".library-note", "The Subsonic music server is not answering.")
	p.shows(".shelf", markup)
	equal(t, eval[bool](p, `"owned" in window`), false)

	p.resize(360, 780)
	p.press(librarySearch, "prolific volume"+kb.Enter)
	p.until("only the volumes are listed", func() bool { return len(p.texts(`[title^="Open “Volume"]`)) == 60 })
	seen := map[string]bool{}
	note := func() {
		for _, name := range p.texts(".shelf .track-title") {
			seen[name] = true
		}
	}
	note()
	p.click("Next")
	p.shows(".pager", "Page 2")
	note()
	equal(t, len(seen), 120)
	equal(t, len(p.texts(".pager :disabled")), 1)

	last := p.texts(".shelf .track-title")[59]
	p.click("Open “" + last + "”")
	p.click("Add to queue")
	s.Holds("Side A")
	p.click("Go back")
	p.shows(".pager", "Page 2")
	p.focuses(`[title="Open “` + last + `”"]`)
}

func TestTheLibraryTabSaysThatThereIsNone(t *testing.T) {
	s, p := startInBrowser(t)
	s.key.refused("GET /library/albums", nil, 501, "SEGUE_LIBRARY")
	p.signIn(s, s.Ada)
	p.click("Library")
	p.shows(".library .empty", "SEGUE_LIBRARY")
	equal(t, len(p.texts(".library-controls")), 0)
}
