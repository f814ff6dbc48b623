package e2e_test

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/accessibility"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
)

var screenshots = flag.String("screenshots", "", "a folder in which to save a picture of each view")

// TestEveryViewFitsAndIsLabelled also takes the documentation's screenshot.
func TestEveryViewFitsAndIsLabelled(t *testing.T) {
	s, p := startInBrowser(t)
	p.open(s.Bot.URL)
	p.shows("h1", "Sign in")
	p.inspect("signed-out")
	p.signIn(s, s.Ada)
	p.inspect("empty")

	stock(s)
	p.shows(playing, "Paper Moons")
	p.until("the seek shows", func() bool { return !strings.HasPrefix(p.texts(".seek")[0], "0:") })
	p.inspect("queue")
	for tab, content := range map[string]string{
		"History": "Teapot", "Playlists": "Late Shift", "Sound": "Nightcore", "Lyrics": "otters", "Overlay": "OBS", "Settings": "Manage Server",
	} {
		p.click(tab)
		p.shows("[role=tabpanel]", content)
		p.inspect(strings.ToLower(tab))
	}
	p.click("Playlists")
	p.inspectDialog("Import")
	p.press("Open “Late Shift”", kb.Enter)
	p.shows("[role=tabpanel]", "Umbrella")
	s.Do("/sleep 30m")
	p.shows(".sleep", "Sleeps")
	p.inspect("playlist")
	for _, opener := range []string{"Rename", "Export", "Delete", "Sleep timer"} {
		p.inspectDialog(opener)
	}
	p.click("Queue")
	p.press(searchBox, "the"+kb.Enter)
	p.click("Add “The Penguin Files an Appeal” to the queue")
	p.shows(".toast", "Added")
	p.inspect("search")
	eval[chromedp.Void](p, `document.querySelector(".bell").click()`)
	p.inspect("notifications")
	s.Manage("/settings limits per_person: 25")
	s.Manage("/settings fair enabled: true")
	s.Guild.AddRole(strings.Repeat("Resident DJs ", 7), 0)
	s.key.ok("PATCH /settings", object{"dj_role": s.key.ok("GET /settings/choices", nil).at("roles.0.id")})
	p.signIn(s, s.Guild.Owner)
	p.click("Settings")
	p.holds("Tracks per person", "25")
	p.inspect("manager")
	p.open(s.key.ok("POST /overlay", nil).at("url"))
	p.shows(".overlay", "Now playing")
	p.inspect("stream")
}

func (p *page) inspectDialog(opener string) {
	p.t.Helper()
	p.click(opener)
	p.shows("dialog", "")
	p.inspect(strings.ToLower(strings.Fields(opener)[0]))
	run(p, chromedp.KeyEvent(kb.Escape))
	p.closesDialog()
}

// inspect checks the page at each size, and leaves it at the largest.
func (p *page) inspect(view string) {
	p.t.Helper()
	for _, screen := range []struct {
		name          string
		width, height int64
	}{{"phone", 360, 780}, {"tablet", 920, 700}, {"desktop", 1280, 800}} {
		p.resize(screen.width, screen.height)
		if eval[bool](p, `[...document.querySelectorAll("html, dialog, [role=tablist]")].some((e) => e.scrollWidth > e.clientWidth)`) {
			p.t.Errorf("%s is too wide for a %s", view, screen.name)
		}
		for _, node := range testkit.Must(chromedp.Call(p.ctx, accessibility.GetFullAXTree, accessibility.GetFullAXTreeParams{})).Nodes {
			operable := []string{`"button"`, `"link"`, `"slider"`, `"tab"`, `"textbox"`, `"searchbox"`, `"combobox"`, `"switch"`, `"dialog"`}
			if !node.Ignored && slices.Contains(operable, string(node.Role.Value)) && string(node.Name.Value) == `""` {
				p.t.Errorf("%s has a %s with no name on a %s", view, node.Role.Value, screen.name)
			}
		}
		if *screenshots != "" {
			p.photograph(view + "-" + screen.name)
		}
	}
}

func (p *page) photograph(name string) {
	for _, scheme := range []string{"light", "dark"} {
		p.prefer(scheme)
		picture := run(p, chromedp.FullScreenshot(100))
		if err := os.WriteFile(filepath.Join(*screenshots, name+"-"+scheme+".png"), picture, 0o644); err != nil {
			p.t.Fatal(err)
		}
	}
}

// stock gives the guild an evening's worth of made-up music.
func stock(s *site) {
	covers := httptest.NewServer(http.HandlerFunc(drawCover))
	s.T.Cleanup(covers.Close)
	var tracks []nodesim.Track
	for i, credit := range []string{
		"Teapot Orbit/Captain Placeholder", "Paper Moons over Nowhere/The Imaginary Otters", "Waltz for a Missing Semicolon/The Null Pointer Quartet",
		"Umbrella Stampede/DJ Nonexistent", "Marmalade Satellite/Madame Hypothetical", "Slow Train to Loopback/Captain Placeholder",
		"Lighthouse Made of Toast/The Imaginary Otters", "The Penguin Files an Appeal/Fictional Brass Society",
		"Seven Polite Volcanoes/The Null Pointer Quartet", "Last Tango in the Stationery Cupboard/Fictional Brass Society",
	} {
		title, author, _ := strings.Cut(credit, "/")
		tracks = append(tracks, s.Catalogue.Add(nodesim.Track{
			Title: title, Author: author, Length: time.Duration(170+i*67%130) * time.Second, Artwork: fmt.Sprint(covers.URL, "/", i),
			Lyrics: []nodesim.Line{
				{At: time.Second, Text: "We cut a moon from yesterday's news"}, {At: time.Minute, Text: "And hung it on a pin"},
				{At: 2 * time.Minute, Text: "It lit a town that isn't there"}, {At: 3 * time.Minute, Text: "And let the otters in"},
			},
		}))
	}
	grace, linus := s.Guild.AddListener("grace"), s.Guild.AddListener("linus")
	s.Expect(grace.Type("/play " + s.Catalogue.Playlist("PLa", "A", tracks[:4]...)))
	s.Do("/play " + s.Catalogue.Playlist("PLb", "B", tracks[4:7]...))
	s.Expect(linus.Type("/play " + s.Catalogue.Playlist("PLc", "C", tracks[7:]...)))
	for _, line := range []string{
		"/playlist save Late Shift", "/skip", "/playlist save Friday Club scope: server", "/equalizer preset rock", "/filter preset 8d", "/seek 1:20",
	} {
		s.Do(line)
	}
}

// drawCover draws a sun over hills, in colours that depend on the number in the path.
func drawCover(w http.ResponseWriter, r *http.Request) {
	var number int
	_, _ = fmt.Sscanf(r.URL.Path, "/%d", &number)
	hue := 175 + number*83
	w.Header().Set("Content-Type", "image/svg+xml")
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
		<path d="M0 0h100v100H0z" fill="hsl(%[1]d 55%% 42%%)"/>
		<g fill="hsl(%[2]d 95%% 82%%)"><circle cx="%[3]d" cy="40" r="36" opacity=".12"/><circle cx="%[3]d" cy="40" r="26" opacity=".18"/><circle cx="%[3]d" cy="40" r="17"/></g>
		<path d="M0 66q24-20 50 0t50-6v40H0z" fill="hsl(%[1]d 55%% 27%%)"/><path d="M0 84q34-4 56-10t44 8v18H0z" fill="hsl(%[1]d 55%% 16%%)"/>
	</svg>`, hue, hue+130, 35+number*27%35)
}
