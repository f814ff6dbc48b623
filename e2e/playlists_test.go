package e2e_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func allowingLoopback() rig.Options { return rig.Options{Env: []string{"SEGUE_ALLOW_HOSTS=127.0.0.1"}} }

func TestPlaylists(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r := rig.Start(t, options)
		tracks := r.Queue("A", "Dead", "C")
		r.Do("/playlist save Road Trip", "3 tracks", "your playlist **Road Trip**")
		r.Refused(r.Ada.Type("/playlist save road trip"), "replace")
		r.Do("/playlist add name: ROAD TRIP query: "+r.Song("D").URI, "now has 4 tracks")
		r.Do("/playlist add road trip", "Added **A**")
		r.Do("/playlist remove name: road trip position: 5", "Removed **A**")
		r.Do("/playlist rename name: road trip to: Drive", "**Drive**")
		r.Do("/playlist show drive", "`4.` **D**")
		r.Do("/stop")
		r.Gone()

		r.Bot.Stop()
		r.Start()
		r.Catalogue.Remove(tracks[1])
		suggested := rig.Await(t, r.Ada.Autocomplete("playlist load", "name", discordsim.Args{"name": "dri"})).Choices
		r.Expect(r.Ada.Run("playlist load", discordsim.Args{"name": suggested[0].Value}), "Drive", "4 tracks")
		r.Hears("A")
		r.Next("C")

		equal(t, len(r.Do("/playlist delete drive", "Deleted").Files), 1)
		r.Do("/playlist list", "no playlists yet")
	})
}

func TestWhoSeesAndChangesAPlaylist(t *testing.T) {
	r := start(t)
	bob, elsewhere := r.Guild.AddListener("bob"), r.AddRoom("Elsewhere")
	r.Queue("A")
	r.Do("/playlist save Mine")
	r.Do("/playlist save Ours scope: server", "server playlist")
	if listing := r.Expect(bob.Type("/playlist list"), "Ours").Text(); strings.Contains(listing, "Mine") {
		t.Fatal(listing)
	}
	r.Refused(bob.Type("/playlist load Mine"), "No playlist")
	r.Expect(bob.Type("/playlist load ours"), "Added to the queue")
	r.Refused(bob.Type("/playlist delete Ours"), "Only its creator")

	if listing := r.Expect(elsewhere.Guild.Admit(r.Ada).Type("/playlist list"), "Mine").Text(); strings.Contains(listing, "Ours") {
		t.Fatal(listing)
	}
	r.Manage("/playlist delete Ours", "Deleted")
}

func TestExportAndImport(t *testing.T) {
	r := start(t)
	tracks := r.Queue("A", "Dead", "=C")
	r.Do("/playlist save Source")
	var files []discordsim.File
	for _, format := range []string{"json", "m3u", "csv"} {
		exported := r.Do("/playlist export Source format: " + format).Files[0]
		files = append(files, r.Discord.Upload(exported.Name, "text/plain", exported.Data))
	}
	r.Catalogue.Remove(tracks[1])
	r.Bot.Stop() // or the cache would still know the dead track
	r.Start()
	for _, file := range files {
		r.Expect(r.Ada.Run("playlist import", discordsim.Args{"name": file.Name, "file": file}), "Added 2 tracks", "1 track had to be left out", "Dead")
		r.Expect(r.Ada.Run("playlist show", discordsim.Args{"name": file.Name}), "`1.` **A**", "`2.` **=C**")
	}
	r.Do("/playlist import name: Linked link: "+r.Catalogue.Playlist("PL1", "List", tracks[0], tracks[2]), "Added 2 tracks")

	huge := files[0]
	huge.Size = 11 << 20
	r.Refused(r.Ada.Run("playlist import", discordsim.Args{"name": "x", "file": huge}), "10 MB")
	r.Refused(r.Ada.Type("/playlist import x"), "either a file or a link")
	r.Refused(r.Ada.Run("playlist import", discordsim.Args{"name": "x", "link": files[0].URL}), "private network")
}

func TestAnImportedLinkIsVettedAtEveryHop(t *testing.T) {
	t.Parallel()
	inner := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a host that is not allowed was reached") }))
	defer inner.Close()
	allowed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if request.URL.Path == "/list.txt" {
			_, _ = w.Write([]byte("Found by title\n" + inner.URL + "/song.mp3\n"))
			return
		}
		http.Redirect(w, request, inner.URL, http.StatusFound)
	}))
	defer allowed.Close()
	r := rig.Start(t, rig.Options{Env: []string{"SEGUE_ALLOW_HOSTS=" + allowed.Listener.Addr().String()}})
	r.Song("Found by title")
	r.Do("/playlist import name: x link: "+allowed.URL+"/list.txt", "Added **Found by title**", "private network")
	r.Refused(r.Ada.Type("/playlist import name: x link: "+allowed.URL+"/moved"), "private network")
}

func TestHistoryAndRecentSuggestions(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Do("/playlist save Mine")
	r.Next("B")
	history := r.Do("/history", "`1.` **A**")
	r.Expect(r.Ada.Pick(history.Message, history.Menus()[0].Options[0].Value), "Added to the queue")

	empty := discordsim.Args{"query": ""}
	choices := rig.Await(t, r.Ada.Autocomplete("play", "query", empty)).Choices
	equal(t, []string{choices[0].Name[:9], choices[1].Name}, []string{"Recent: A", "Playlist: Mine (2 tracks)"})
	r.Expect(play(r, choices[1].Value.(string)), "2 tracks")
	r.Holds("B", "A", "A", "B")
	equal(t, len(rig.Await(t, r.Guild.Owner.Autocomplete("play", "query", empty)).Choices), 0)
}

func TestGrab(t *testing.T) {
	r := start(t)
	link := r.Catalogue.Add(nodesim.Track{Title: "Keeper"}).URI
	r.Do("/play " + link)
	equal(t, r.Do("/grab", "direct messages").Private, true)
	equal(t, r.Ada.DMs()[0].Embeds[0].URL, link)
	r.Ada.BlockDMs()
	equal(t, r.Do("/grab", "closed", "Keeper").Private, true)
}
