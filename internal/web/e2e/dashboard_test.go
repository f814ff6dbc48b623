package e2e_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/queue"
)

const (
	searchBox = "Search for a song, or paste a link"
	playing   = ".playing h2"
)

func TestSigningInAndOutInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	p.open(s.Bot.URL)
	p.shows("h1", "Sign in from Discord")
	link, _ := s.link(s.Ada)
	p.open(link)
	p.shows("h1", "Test Guild")
	p.shows(".empty", "The queue is empty")
	equal(t, eval[string](p, "location.hash + document.cookie"), "")

	p.open(link)
	p.shows(".toast", "That link has been used")
	p.click("Sign out")
	p.shows(".gate", "You are signed out")
	p.open(link)
	p.shows(".gate", "That link has been used")
}

func TestAddingAndControllingInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Song("Blue One")
	s.Song("Blue Two")
	p.signIn(s, s.Ada)
	p.press(searchBox, "blue"+kb.Enter)
	p.click("Add “Blue Two” to the queue")
	s.Hears("Blue Two")
	p.shows(playing, "Blue Two")
	p.click("Add “Blue One” to the queue")
	p.lists("Blue One")
	p.click("Close the results")
	p.press(searchBox, s.Song("Linked").URI+kb.Enter)
	p.lists("Blue One", "Linked")

	p.click("Position in the track")
	s.HearsAt("Blue Two", 290*time.Second)
	p.press("Volume", kb.End)
	s.Sounds("it loudly", func(sound nodesim.Sound) bool { return sound.Volume == 200 })
	p.click("Pause")
	s.Silent()
	p.click("Play")
	s.Hears("Blue Two") // or the skip could overtake it
	p.click("Skip")
	s.Hears("Blue One")

	p.click("Notifications: 1")
	p.shows(".notifications li", "“Linked” is next.")
	p.click("Dismiss all")
	p.shows(".notifications", "all caught up")
	run(p, chromedp.KeyEvent(kb.Escape))

	s.Guild.AddListener("bob")
	s.Ada.Leave()
	p.until("bob alone listens", func() bool { return slices.Equal(p.texts(".listeners li span + span"), []string{"bob"}) })
	p.click("Pause")
	p.shows(".toast.failure", "Join the voice channel that I am in")
}

func TestReorderingInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Queue("Now", "A", "B", "C", "D")
	p.signIn(s, s.Ada)
	x, from := p.centreOf("Move “A”")
	_, to := p.centreOf("Move “C”")
	run(p, chromedp.DragAndDropXY(x, from, x, to))
	s.Holds("Now", "B", "C", "A", "D")

	p.press("Move “D”", " "+kb.ArrowUp+kb.ArrowUp)
	p.lists("B", "D", "C", "A")
	s.Next("B") // the queue moves on under the held track
	p.lists("C", "D", "A")
	run(p, chromedp.KeyEvent(kb.Home+" "))
	s.Holds("B", "D", "C", "A")
	p.shows("[role=status]", "Moved to position 1.")
	equal(t, p.focused(), "Move “D”")
	p.press("Move “C”", " "+kb.End+kb.Escape)
	p.lists("D", "C", "A")

	p.press("Remove “C”", kb.Enter)
	p.lists("D", "A")
	equal(t, p.focused(), "Remove “A”")
	p.click("Undo")
	p.lists("D", "C", "A")
	p.click("Play “A” next")
	s.Holds("B", "A", "D", "C")
	p.lists("A", "D", "C")
	p.click("Skip to “D”")
	s.Holds("D", "C")
}

func TestThePageFollowsDiscordAndCatchesUp(t *testing.T) {
	s, p := startInBrowser(t)
	p.signIn(s, s.Ada)
	s.Do("/play " + s.playlist("S", 2))
	p.shows(".queue .track-note", "ada")
	s.Do("/stop")
	s.Gone()
	tracks := s.Queue("A", "B", "C", "D")
	p.shows(playing, "A")
	s.Do("/move 3 1")
	p.lists("D", "B", "C")
	s.Do("/volume 35")
	p.shows(".volume", "35%")

	s.Bot.Kill()
	p.shows(".connection", "Reconnecting")
	if output, err := s.Command("queue", "remove", "--guild", s.Guild.ID, "--position", "1").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	s.Start()
	p.shows(".connection", "Connected")
	p.lists("B", "C")

	s.Catalogue.Remove(tracks[1])
	s.Do("/skip")
	p.shows(playing, "C")
	p.shows(".alert", "“B” could not be played.")
}

func TestAHostileTitleStaysText(t *testing.T) {
	s, p := startInBrowser(t)
	const title = `<img src=x onerror="window.owned=1"><script>window.owned=1</script><b>bold</b>`
	hostile := s.Catalogue.Add(nodesim.Track{
		Title: title, Author: title, URI: "javascript:window.owned=1", Artwork: "data:image/svg+xml,<svg onload='window.owned=1'/>",
		Length: time.Hour, Lyrics: []nodesim.Line{{Text: title}},
	})
	inert := func(selector string) {
		t.Helper()
		p.shows(selector, title)
		equal(t, eval[int](p, `document.querySelectorAll("main img, body script, b, a:not([href^='https://'], [download])").length`), 0)
		equal(t, eval[bool](p, `"owned" in window`), false)
	}
	s.Guild.AddListener(title)
	p.signIn(s, s.Ada)
	s.Do("/play " + s.Catalogue.Playlist("PLx", title, hostile, hostile, hostile))
	s.Do("/skip")
	s.key.ok("POST /playlist/save", object{"name": "<b>list</b>"})
	for _, selector := range []string{playing, ".artist", ".queue .track", ".listeners li"} {
		inert(selector)
	}
	p.click("History")
	inert(".tabs .track")
	p.click("Lyrics")
	inert(".lyrics")
	p.click("Playlists")
	p.click("Open “<b>list</b>”")
	inert(".tabs .long")
	p.press(searchBox, "bold"+kb.Enter)
	inert(".results")
	p.open(s.key.ok("POST /overlay", nil).at("url"))
	inert(".overlay h1")
}

func TestTenThousandTracksInABrowser(t *testing.T) {
	// On a machine that is busy with browsers, Redis's shorter time limit can end a write this large.
	s, p := startInBrowserWith(t, rig.Options{Embedded: true})
	s.Queue("Now")
	s.key.ok("POST /queue", object{"query": s.playlist("Song", queue.MaxTracks)})
	p.signIn(s, s.Ada)
	p.shows(".queue .toolbar", "10,000 tracks")
	showsTheEnd := func() {
		t.Helper()
		last := strings.Split(s.key.ok("GET /queue?offset=9990", nil).at("entries.*.title"), ",")
		p.until("the end of the queue shows", func() bool {
			shown := p.texts(".queue .track-title")
			return len(shown) < 50 && slices.Equal(shown[max(0, len(shown)-len(last)):], last)
		})
	}
	p.press("Move “Song 1”", " "+kb.End+" ")
	p.shows("[role=status]", "Moved to position 10,000.")
	showsTheEnd()
	eval[chromedp.Void](p, "document.activeElement.blur()")
	s.key.ok("POST /queue/shuffle", nil)
	showsTheEnd()
}

func TestTheOtherTabsInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Do("/play " + s.Catalogue.Add(nodesim.Track{
		Title: "Sung", Length: time.Hour, Lyrics: []nodesim.Line{{At: time.Second, Text: "First"}, {At: 30 * time.Minute, Text: "Second"}},
	}).URI)
	s.Queue("B")
	p.signIn(s, s.Ada)

	p.press("Queue", kb.End+kb.ArrowLeft+kb.ArrowLeft)
	s.Do("/seek 31:00")
	p.shows(".lyrics [aria-current]", "Second")

	p.click("Sound")
	p.click("Nightcore")
	p.press("25 Hz", kb.End)
	s.Sounds("the filters", func(sound nodesim.Sound) bool {
		return sound.Filters.Equalizer[0] == 1 && sound.Filters.Tempo() == 1.25
	})
	s.Do("/equalizer preset rock")
	p.shows(".chip[aria-pressed=true]", "Rock")
	p.shows(".band:first-child", "+0.15")

	p.click("Playlists")
	p.press("Name for a new playlist", "Mine"+kb.Enter)
	p.click("Open “Mine”")
	p.click("Remove “Sung”")
	p.lists("Mine", "B")
	p.click("All playlists")
	p.click("Add “Mine” to the queue")
	s.Holds("Sung", "B", "B")

	p.click("History")
	p.shows(".empty", "Nothing has played yet")
	s.Next("B")
	p.click("Play “Sung” next")
	s.Holds("B", "Sung", "B")

	p.click("Overlay")
	p.click("Make a link")
	p.open(use[string](p, "Your overlay link", "(e) => e.value"))
	p.shows(".overlay h1", "B")
	s.Next("Sung")
	p.shows(".overlay h1", "Sung")
	s.signIn(s.Ada).ok("DELETE /overlay", nil)
	p.shows(".overlay", "no longer valid")
}

func TestAReconnectionDuringAPressCostsNoClick(t *testing.T) {
	s, p := startInBrowser(t)
	p.signIn(s, s.Ada)
	p.click("Overlay")
	x, y := p.centreOf("Make a link")
	run(p, chromedp.MouseEvent(chromedp.MousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	eval[bool](p, `dispatchEvent(new Event("online"))`)
	p.until("the panel is fetched again", func() bool {
		return eval[int](p, `performance.getEntriesByType("resource").filter((e) => e.name.endsWith("/overlay")).length`) > 1
	})
	run(p, chromedp.MouseEvent(chromedp.MouseReleased, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	use[string](p, "Your overlay link", "(e) => e.value")
}
