package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/testkit"
	"segue/internal/sources/tracklist"
	"segue/queue"
	"segue/store"
)

// pick chooses a file in the open dialog.
func (p *page) pick(path string) {
	p.t.Helper()
	p.shows("dialog", "File")
	run(p, chromedp.SetUploadFiles("dialog[open] input[type=file]", []string{path}))
}

func (p *page) fileWith(name, content string) string {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		p.t.Fatal(err)
	}
	return path
}

func TestEveryExportImportsAgainInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	downloads := t.TempDir()
	testkit.Must(chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: downloads,
	}))
	s.Queue("A", "B")
	s.Do("/playlist save Rock & Roll")
	p.signIn(s, s.Ada)
	p.click("Playlists")
	p.click("Open “Rock & Roll”")
	for _, format := range tracklist.Formats() {
		p.click("Export")
		p.click(strings.ToUpper(format))
		p.closesDialog()
		p.until("the "+format+" file is saved", func() bool {
			content, _ := os.ReadFile(filepath.Join(downloads, "Rock & Roll."+format))
			return len(content) > 0
		})
	}

	p.click("All playlists")
	for _, format := range tracklist.Formats() {
		p.press("Import", kb.Enter)
		p.pick(filepath.Join(downloads, "Rock & Roll."+format))
		p.holds("Name", "Rock & Roll")
		p.press("Who can see it", "This")
		p.click("Import")
		p.closesDialog()
	}
	p.shows(".toast", "Imported 2 tracks into “Rock & Roll”.")
	p.shows(".tabs .track-note", "This server · 6 tracks")
	s.key.ok("GET /playlist?name=Rock+%26+Roll", nil, "tracks.*.title=A,B,A,B,A,B")
}

func TestAnImportSaysWhatIsWrongInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	p.signIn(s, s.Ada)
	p.click("Playlists")
	p.click("Import")
	p.press("Name", "Mix"+kb.Enter)
	p.shows("dialog [role=alert]", "either a file or a link")
	for content, reason := range map[string]string{
		"": "That file is empty", "<html>": "cannot read that file", strings.Repeat("x", tracklist.MaxSize+1): "the limit is 10 MB",
	} {
		p.pick(p.fileWith("bad.txt", content))
		p.press("Import", kb.Enter)
		p.shows("dialog [role=alert]", reason)
	}
	p.press("Or a link", s.playlist("S", 2)+kb.Enter)
	p.shows(".toast", "Imported 2 tracks into “Mix”.")

	p.press("Import", kb.Enter)
	p.pick(p.fileWith("mix.txt", s.Song("Known").URI+"\nno such <b>song</b>\n"))
	p.holds("Name", "mix")
	p.click("Import")
	p.shows("dialog li", "Line 2: no such <b>song</b>")
	p.shows("dialog", "Imported 1 track into “Mix”.")
	p.click("Close")
	p.shows(".tabs .track-note", "Only me · 3 tracks")
}

func TestRenamingReplacingAndDeletingInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Queue("A", "B", "C")
	s.Do("/playlist save Old")
	s.Do("/playlist save Taken")
	p.signIn(s, s.Ada)
	p.click("Playlists")
	p.click("Open “Old”")
	p.click("Rename")
	p.press("Name", "taken"+kb.Enter)
	p.shows("dialog [role=alert]", "already has that name")
	p.press("Name", "New"+kb.Enter)
	p.closesDialog()
	p.lists("New", "A", "B", "C")
	equal(t, p.focused(), "Rename")
	p.press("Remove “A”", kb.Enter)
	p.lists("New", "B", "C")
	equal(t, p.focused(), "Remove “B”")

	p.click("Delete")
	p.press("Cancel", kb.Escape)
	p.closesDialog()
	p.click("All playlists")
	p.lists("New", "Taken")
	p.press("Name for a new playlist", "new"+kb.Enter)
	p.shows("dialog", "A playlist of 2 tracks already has that name")
	p.click("Replace")
	p.closesDialog()
	p.until("the playlist is replaced", func() bool { return !strings.Contains(strings.Join(p.texts(".tabs .track-note"), ""), "2 tracks") })
	p.click("Open “New”")
	p.lists("New", "A", "B", "C")
	p.click("Delete")
	p.shows("dialog", "Delete “New”?")
	p.click("Delete")
	p.lists("Taken")
}

func TestAStalePlaylistLosesNoOtherTrackInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Do("/playlist add Mix query: " + s.playlist("S", 3))
	p.signIn(s, s.Ada)
	p.click("Playlists")
	p.click("Open “Mix”")
	p.lists("Mix", "S 1", "S 2", "S 3")
	// The page hears nothing of a write that goes straight to the store.
	equal(t, s.Store().EditPlaylist(t.Context(), store.UserOwner(queue.UserID(s.Ada.ID)), "Mix", func(list *store.Playlist) (*store.Playlist, error) {
		list.Tracks = list.Tracks[1:]
		return list, nil
	}), nil)

	p.press("Remove “S 2”", kb.Enter)
	p.shows(".toast.failure", "no longer at that place")
	p.lists("Mix", "S 2", "S 3")
	p.press("Remove “S 2”", kb.Enter)
	p.lists("Mix", "S 3")
}
